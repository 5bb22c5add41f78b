#include "tools/epdwave/output.h"

#include "formats/base/file.h"
#include "lutlib/base/names.h"
#include "tools/cli/input_options.h"

const char *output_path(const struct cli_arguments *arguments)
{
    const char *path = cli_value(arguments, &option_output);

    return path ? path : "-";
}

bool output_choose_format(const struct cli_arguments *arguments, const struct cli_option *option,
                          const struct extension *extensions, int *format, struct error *error)
{
    const char *typed = path_extension(output_path(arguments));

    if (cli_has(arguments, option) || !typed[0])
        return cli_choice(arguments, option, option->choices, format, error);
    for (const struct extension *known = extensions; known->name; known++) {
        if (names_equal(known->name, typed)) {
            *format = known->format;
            return true;
        }
    }
    error_set(error, STATUS_USAGE, NO_PLACE,
              "'.%.40s' does not say which format to write; give -f, or use one of", typed);
    for (const struct extension *known = extensions; known->name; known++)
        error_append(error, " .%s", known->name);
    return false;
}
