/* YAML to model: each input is tried as a waveform file and as a panel file. */
#include "formats/yaml/panel_file.h"
#include "formats/yaml/waveform_file.h"
#include "tests/fuzz/fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const no_sets[] = {NULL};
    struct document document = {0};
    struct error error = {0};
    struct panel panel;

    if (waveform_file_compile("fuzzed.yaml", data, size, no_sets, &document, NULL, &error))
        fuzz_check_document(&document);
    else
        fuzz_check_refusal(&error);
    document_free(&document);

    error = (struct error){0};
    if (!panel_file_parse(data, size, &panel, &error))
        fuzz_check_refusal(&error);
    return 0;
}
