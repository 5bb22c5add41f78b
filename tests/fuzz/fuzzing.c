#include "tests/fuzz/fuzzing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/show/show.h"
#include "formats/yaml/waveform_file.h"
#include "lutlib/checks/check.h"

/* Drawing takes far longer than reading, and walks every step of up to three million. */
#define DRAWN_ONE_IN 16
#define MOST_FRAMES_DRAWN 20000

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
    /* The fuzzer soon learns to put these words in its input, but then a mend follows them. */
    const char *plea = strstr(error->message, "please report this");
    if (plea &&
        (strcmp(plea, "please report this") == 0 || strcmp(plea, "please report this fault") == 0))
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

static void check_drawing(const struct document *document, const struct findings *findings)
{
    const struct entry *first = document->entries;
    struct show show = {"-", document, &first, 1, findings, SHOW_USUAL_COLUMNS, false};
    struct buffer drawing = {0};
    struct error error;
    struct lut lut;
    uint64_t frames = 0;

    program_decode_lut(&document->entries->program, &lut);
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        frames += lut_lane_frames(&lut.lanes[lane]);
    if (frames > MOST_FRAMES_DRAWN || frames % DRAWN_ONE_IN != 0)
        return;
    if (!show_write(&drawing, &show, frames / DRAWN_ONE_IN % (SHOW_JSON + 1), &error))
        fuzz_check_refusal(&error);
    buffer_free(&drawing);
}

void fuzz_check_document(const struct document *document)
{
    struct findings findings = {0};
    struct error error;

    if (document->entry_count == 0)
        return;
    check_round_trip(document);
    if (!check_document(document, NULL, &findings, &error))
        fuzz_fail("cannot be checked", error.message);
    check_drawing(document, &findings);
    findings_free(&findings);
}
