#include "tools/epdwave/output.h"

#include <string.h>

#include "formats/base/file.h"
#include "formats/input/file_type.h"
#include "formats/input/glance.h"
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

static bool spares(const char *output, const char *input, struct error *error)
{
    return !input || strcmp(input, "-") == 0 || !file_is_same(output, input) ||
           FAIL(error, STATUS_USAGE, "the output would replace the input %s; give -o another name",
                input);
}

/* No command writes one, and an input may have named it. */
static bool is_panel_file(const char *path)
{
    struct buffer contents = {0};
    struct error missing;
    bool is_panel = file_type_of_path(path) == FILE_TYPE_YAML &&
                    file_read(path, FILE_MAX_BYTES, &contents, &missing) &&
                    file_glance(path, &contents, NULL) == GLANCE_PANEL;

    buffer_free(&contents);
    return is_panel;
}

bool output_spares_inputs(const struct cli_arguments *arguments, struct error *error)
{
    static const struct cli_option option_against = {.name = "against"};
    const char *output = output_path(arguments);

    if (strcmp(output, "-") == 0)
        return true;
    for (size_t i = 0; i < arguments->operand_count; i++)
        if (!spares(output, arguments->operands[i], error))
            return false;
    return spares(output, cli_value(arguments, &option_for), error) &&
           spares(output, cli_value(arguments, &option_against), error) &&
           (!is_panel_file(output) ||
            FAIL(error, STATUS_USAGE,
                 "the output would replace the panel file %s; give -o another name", output));
}
