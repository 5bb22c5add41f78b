/*
 * The hex forms and lists of commands, by way of the recogniser that standard input meets. The
 * input is a controller and the file. Any bytes must also come back from Intel HEX.
 */
#include <string.h>

#include "formats/bytes/hex.h"
#include "formats/bytes/hex_intel_write.h"
#include "formats/input/file_type.h"
#include "formats/input/input.h"
#include "tests/fuzz/fuzzing.h"

static void check_intel_round_trip(const uint8_t *data, size_t size)
{
    struct buffer text = {0};
    struct buffer bytes = {0};
    struct error error;

    output_ihex(&text, data, size);
    if (!hex_read_intel(buffer_text(&text), &bytes, NULL, &error))
        fuzz_fail(error.message, buffer_text(&text));
    if (bytes.length != size || memcmp(buffer_text(&bytes), data, size) != 0)
        fuzz_fail("reads back as other bytes", buffer_text(&text));
    buffer_free(&bytes);
    buffer_free(&text);
}

/* YAML and source code are slow to read, and would take most of the time. */
static bool has_a_target_of_its_own(const uint8_t *data, size_t size)
{
    struct buffer contents = {0};

    buffer_append(&contents, data, size);
    enum file_type form = file_type_of_file("-", &contents);
    buffer_free(&contents);
    return form == FILE_TYPE_YAML || file_type_is_source(form);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct document document = {0};
    struct findings notes = {0};
    struct error error = {0};

    if (size == 0 || has_a_target_of_its_own(data + 1, size - 1))
        return 0;
    struct input_options options = {.target.controller = fuzz_controller(data[0])};
    if (!input_parse("-", data + 1, size - 1, &options, &document, &notes, &error))
        fuzz_check_refusal(&error);
    check_intel_round_trip(data + 1, MIN(size - 1, 300));
    document_free(&document);
    findings_free(&notes);
    return 0;
}
