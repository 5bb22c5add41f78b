/* Captures in all three forms. The input is a controller, the refresh to pick, and the file. */
#include "formats/capture/capture.h"
#include "tests/fuzz/fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct document document = {0};
    struct findings notes = {0};
    struct error error = {0};

    if (size < 3)
        return 0;
    struct input_options options = {.refresh = {.number = data[1] % 4, .all = true}};
    document.target.controller = fuzz_controller(data[0]);
    if (capture_read("-", data + 2, size - 2, &options, &document, &notes, &error))
        fuzz_check_document(&(struct document){
            .target = document.target, .entries = document.entries, .entry_count = 1});
    else
        fuzz_check_refusal(&error);
    document_free(&document);
    findings_free(&notes);
    return 0;
}
