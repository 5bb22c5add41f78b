#include "tools/epdprog/line/ledger_options.h"

#include <string.h>

#include "formats/base/file.h"
#include "lutlib/base/names.h"

const struct cli_option ledger_output_option = {
    .name = "output", .letter = 'o', .value = "FILE", .help = "write here, not to standard output"};
const struct cli_option ledger_json_option = {.name = "json", .help = "the same as -f json"};

bool ledger_choose_format(const struct cli_arguments *arguments, const struct cli_option *option,
                          const char *const names[], int *format, struct error *error)
{
    const char *output = cli_value(arguments, &ledger_output_option);
    const char *extension = output ? path_extension(output) : "";
    bool wants_json = cli_has(arguments, &ledger_json_option);

    if (names_equal(extension, "htm"))
        extension = "html";
    *format = names_find(names, wants_json ? "json" : extension);
    *format = MAX(*format, 0);
    if (!cli_choice(arguments, option, names, format, error))
        return false;
    if (wants_json && strcmp(names[*format], "json") != 0)
        return FAIL(error, STATUS_USAGE, "--json and -f %s disagree; keep one", names[*format]);
    return true;
}

const char *ledger_output_path(const struct cli_arguments *arguments)
{
    const char *output = cli_value(arguments, &ledger_output_option);

    return output ? output : "-";
}
