/* `epdwave show`: draws a waveform. */
#include "formats/show/show.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "lutlib/checks/check.h"
#include "lutlib/otp/otp.h"
#include "tools/cli/console.h"
#include "tools/cli/input_options.h"
#include "tools/cli/messages.h"
#include "tools/epdwave/commands.h"
#include "tools/epdwave/output.h"

static const struct cli_option option_format = {
    .name = "format",
    .letter = 'f',
    .value = "FORMAT",
    .help = "text, svg, html or json",
    .choices = show_format_names,
};

static const struct cli_option option_one_band = {
    .name = "temperature",
    .value = "T",
    .help = "draw only the band for this temperature",
};

static const struct extension extensions[] = {
    {"txt", SHOW_TEXT}, {"svg", SHOW_SVG},   {"html", SHOW_HTML},
    {"htm", SHOW_HTML}, {"json", SHOW_JSON}, {0},
};

static bool is_set(const char *variable, const char *value)
{
    const char *actual = getenv(variable);

    return actual && (value ? strcmp(actual, value) == 0 : actual[0] != '\0');
}

static void suit_terminal(struct show *show, const char *output)
{
    bool is_terminal = strcmp(output, "-") == 0 && isatty(STDOUT_FILENO);
    const char *columns = getenv("COLUMNS");
    struct winsize size;
    struct error ignored;
    int64_t number;

    show->colour = is_terminal && !is_set("NO_COLOR", NULL) && !is_set("TERM", "dumb");
    show->columns = SHOW_USUAL_COLUMNS;
    if (columns && integer_parse(columns, 1, UINT16_MAX, NO_PLACE, &number, &ignored))
        show->columns = (unsigned)number;
    else if (is_terminal && ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0)
        show->columns = size.ws_col;
}

static bool put_out(const struct show *show, const char *path, const struct buffer *out,
                    struct error *error)
{
    if (!show->colour || out->failed)
        return file_write_buffer(path, out, error);
    console_draw(STDOUT_FILENO, buffer_text(out));
    return true;
}

static bool inspect_bands(const struct cli_arguments *arguments, struct show *show,
                          struct chosen_bands *bands, struct findings *findings,
                          struct error *error)
{
    if (!input_bands_for(arguments, show->document, bands, error))
        return false;
    show->only = bands->entries;
    show->only_count = bands->count;
    for (size_t i = 0; i < bands->count; i++)
        if (!check_entry(show->document, bands->entries[i], NULL, findings, error))
            return false;
    return true;
}

static bool inspect(const struct cli_arguments *arguments, struct show *show,
                    struct chosen_bands *bands, struct findings *findings, struct error *error)
{
    bool ok = cli_has(arguments, &option_one_band)
                  ? inspect_bands(arguments, show, bands, findings, error)
                  : otp_require_entries(show->document, error) &&
                        check_document(show->document, NULL, findings, error);

    if (!ok && error->status == STATUS_INVALID)
        error_name_file(error, show->path);
    return ok;
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    struct arena arena = {0};
    struct input_options options = {0};
    struct document document = {0};
    struct findings findings = {0};
    struct buffer out = {0};
    struct show show = {
        .path = arguments->operands[0], .document = &document, .findings = &findings};
    struct chosen_bands bands;
    int format = SHOW_TEXT;

    suit_terminal(&show, output_path(arguments));
    bool ok = output_choose_format(arguments, &option_format, extensions, &format, error) &&
              input_options_from(arguments, &arena, &options, error) &&
              input_read(show.path, &options, &document, &findings, error) &&
              inspect(arguments, &show, &bands, &findings, error) &&
              show_write(&out, &show, (enum show_format)format, error) &&
              put_out(&show, output_path(arguments), &out, error);
    if (!ok)
        report_findings(show.path, &findings); /* the reader's notes may explain the failure */
    buffer_free(&out);
    findings_free(&findings);
    document_free(&document);
    arena_free(&arena);
    return ok;
}

const struct cli_command command_show = {
    .name = "show",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "draw the timing diagram, with its figures and findings",
    .details = "Without -f the format follows the extension of OUT. On the HTML page, pointing at\n"
               "a step shows the bytes that encode it. Findings do not change the exit code:\n"
               "'check' is the gate.",
    .example = "epdwave show full.yaml\n"
               "epdwave show vendor.c --for ssd1681 -o vendor.html",
    .options =
        CLI_OPTIONS(&option_format, &option_output, &option_for, &option_mode, &option_one_band,
                    &option_otp, &option_symbol, &option_refresh, &option_channel, &option_set),
    .run = run,
};
