/* A repository's epdwave.yaml, and its rules applied to one LUT. */
#include "formats/yaml/source_rules.h"
#include "tests/fuzz/fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"lut_full", "luts[red]", NULL};
    struct source_rules rules = {0};
    struct ruling ruling = {0};
    struct error error = {0};

    if (source_rules_parse(SOURCE_RULES_FILE, data, size, &rules, &error))
        source_rules_apply(&rules, "src/epd.c", names, &ruling);
    else
        fuzz_check_refusal(&error);
    source_rules_free(&rules);
    return 0;
}
