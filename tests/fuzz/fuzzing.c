#include "tests/fuzz/fuzzing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/show.h"
#include "formats/waveform_file.h"
#include "lutlib/check.h"

#define DRAWN_BYTE 0x5c /* and the three that differ from it in the last two bits */

void fuzz_fail(const char *what, const char *detail)
{
    fprintf(stderr, "%s:\n%s\n", what, detail);
    abort();
}

const struct controller *fuzz_controller(uint8_t choice)
{
    size_t count = 1;

    while (controllers[count])
        count++;
    return controllers[choice % count];
}

void fuzz_check_refusal(const struct error *error)
{
    if (!error->message[0] || (error->status != STATUS_INVALID && error->status != STATUS_USAGE))
        fuzz_fail("a refusal without its cause", error->message);
    if (strstr(error->message, "please report"))
        fuzz_fail("the compiler caught its own mistake", error->message);
}

static bool programs_equal(const struct program *a, const struct program *b)
{
    for (size_t i = 0; i < a->registers.count; i++) {
        const struct register_write *ours = &a->registers.writes[i];
        const struct register_write *theirs = registers_find(&b->registers, ours->opcode);

        if (!theirs || ours->length != theirs->length ||
            memcmp(ours->data, theirs->data, ours->length) != 0)
            return false;
    }
    return a->mode == b->mode && a->registers.count == b->registers.count &&
           memcmp(a->lut, b->lut, layout_size(a->target.controller->layout)) == 0;
}

static void check_round_trip(const struct document *document)
{
    static const char *const no_sets[] = {NULL};
    struct document again = {.target = document->target};
    struct buffer yaml = {0};
    struct error error;

    if (!waveform_file_write(&yaml, document, &error))
        fuzz_fail("cannot be decoded", error.message);
    if (!waveform_file_compile("-", yaml.data, yaml.length, no_sets, &again, NULL, &error))
        fuzz_fail(error.message, buffer_text(&yaml));
    if (again.entry_count != document->entry_count)
        fuzz_fail("compiles to other bands", buffer_text(&yaml));
    for (size_t i = 0; i < again.entry_count; i++)
        if (!programs_equal(&document->entries[i].program, &again.entries[i].program))
            fuzz_fail("compiles to other bytes", buffer_text(&yaml));
    document_free(&again);
    buffer_free(&yaml);
}

void fuzz_check_document(const struct document *document)
{
    struct findings findings = {0};
    struct buffer drawing = {0};
    struct show show = {"-", document, document->entries, &findings, SHOW_USUAL_COLUMNS, false};
    struct error error;

    if (document->entry_count == 0)
        return;
    check_round_trip(document);

    /* Drawing takes far longer than reading, so only some inputs are drawn, each in one format. */
    enum show_format format = document->entries->program.lut[1] ^ DRAWN_BYTE;
    if (!check_document(document, NULL, &findings, &error))
        fuzz_fail("cannot be checked", error.message);
    if (format <= SHOW_JSON && !show_write(&drawing, &show, format, &error))
        fuzz_check_refusal(&error);
    buffer_free(&drawing);
    findings_free(&findings);
}
