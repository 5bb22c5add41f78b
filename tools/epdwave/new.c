/* `epdwave new`: writes a file to start from. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/base/file.h"
#include "formats/yaml/starter.h"
#include "formats/yaml/target.h"
#include "tools/cli/input_options.h"
#include "tools/cli/messages.h"
#include "tools/epdwave/commands.h"
#include "tools/epdwave/output.h"

static const struct cli_option option_style = {
    .name = "style",
    .value = "STYLE",
    .help = "full, fast, partial, grey4 or tricolour",
    .choices = style_names,
};

static const struct cli_option option_time = {
    .name = "time",
    .value = "TIME",
    .help = "how long the refresh is to take, as in 600ms",
};

static bool read_options(const struct cli_arguments *arguments, struct starter_request *request,
                         struct error *error)
{
    const char *time = cli_value(arguments, &option_time);
    int style = time ? STYLE_FULL : STYLE_PLAIN;

    if (!cli_choice(arguments, &option_style, style_names, &style, error))
        return false;
    request->style = (enum style)style;
    if (time && !quantity_parse(time, UNIT_MILLISECOND, NO_PLACE, &request->time_us, error))
        return cli_blame(&option_time, error);
    return !time || request->time_us > 0 ||
           FAIL(error, STATUS_USAGE, "--time must be above 0, as in 600ms");
}

static bool spare_existing(const char *output, struct error *error)
{
    struct stat existing;

    if (strcmp(output, "-") == 0 || stat(output, &existing) != 0 || !S_ISREG(existing.st_mode) ||
        existing.st_size == 0)
        return true;
    error_set(error, STATUS_USAGE, NO_PLACE, "the file exists; remove it or choose another name");
    error_name_file(error, output);
    return false;
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    const char *typed = arguments->operands[0];
    const char *output = output_path(arguments);
    /* A waveform's `panel` is relative to its own file, so a path is kept only beside the output.
     */
    char *absolute = path_basename(output) != output ? realpath(typed, NULL) : NULL;
    struct starter_request request = {.panel_path = absolute ? absolute : typed};
    struct findings notes = {0};
    struct arena arena = {0};
    struct buffer text = {0};

    bool ok = read_options(arguments, &request, error) && spare_existing(output, error) &&
              target_find(typed, NULL, &arena, &request.target, error) &&
              starter_write(&text, &request, &notes, error) &&
              file_write_buffer(output, &text, error);
    report_findings("epdwave", &notes);
    findings_free(&notes);
    buffer_free(&text);
    arena_free(&arena);
    free(absolute);
    return ok;
}

const struct cli_command command_new = {
    .name = "new",
    .operands = "PANEL",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "print a commented starter waveform",
    .details = "PANEL is a built-in panel, a panel file or a controller. With --style, the\n"
               "lengths follow vendors' tables for the chip. No starter has been tried on glass.",
    .example = "epdwave new GDEH0154D67 -o mine.yaml\n"
               "epdwave new GDEH0154D67 --style partial --time 300ms -o quick.yaml",
    .options = CLI_OPTIONS(&option_style, &option_time, &option_output),
    .run = run,
};
