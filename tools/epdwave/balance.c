/* `epdwave balance`: writes a waveform with its DC drift paid back, and says what that changed. */
#include "lutlib/balance/balance.h"

#include <stdio.h>
#include <string.h>

#include "formats/base/file.h"
#include "formats/input/file_type.h"
#include "formats/show/balance_text.h"
#include "lutlib/otp/otp.h"
#include "tools/cli/input_options.h"
#include "tools/cli/messages.h"
#include "tools/epdwave/commands.h"
#include "tools/epdwave/output.h"

static const struct cli_option option_differential = {
    .name = "differential",
    .help = "let unchanged pixels rest, so that a one-way waveform pays itself back",
};

static bool write_result(const char *output, const struct document *old, const struct document *now,
                         struct error *error)
{
    struct buffer changes = {0};
    struct buffer yaml = {0};
    bool ok = balance_put_changes(&changes, old, now, error) &&
              waveform_file_write(&yaml, now, error) && file_write_buffer(output, &yaml, error);

    if (ok)
        fputs(buffer_text(&changes), strcmp(output, "-") == 0 ? stderr : stdout);
    buffer_free(&changes);
    buffer_free(&yaml);
    return ok;
}

static bool balance(const struct cli_arguments *arguments, const struct document *document,
                    struct document *balanced, struct error *error)
{
    enum balance_form form =
        cli_has(arguments, &option_differential) ? BALANCE_DIFFERENTIAL : BALANCE_AS_IT_IS;
    struct findings notes = {0};
    bool ok = otp_require_entries(document, error) &&
              balance_document(document, form, balanced, &notes, error);

    if (ok && document->otp)
        otp_note_losses(document, &notes);
    report_findings(arguments->operands[0], &notes);
    findings_free(&notes);
    if (!ok)
        error_name_file(error, arguments->operands[0]);
    return ok;
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    const char *output = output_path(arguments);
    enum file_type type = file_type_of_path(output);
    struct document document = {0};
    struct document balanced = {0};
    struct input_options options;

    if (type != FILE_TYPE_YAML && type != FILE_TYPE_UNKNOWN)
        return FAIL(error, STATUS_USAGE,
                    "the result is a waveform file; name it .yaml, and compile that");
    bool ok = input_options_from(arguments, &document.arena, &options, error) &&
              input_read_operands_aloud(arguments, &options, &document, error) &&
              balance(arguments, &document, &balanced, error) &&
              write_result(output, &document, &balanced, error);
    document_free(&balanced);
    document_free(&document);
    return ok;
}

const struct cli_command command_balance = {
    .name = "balance",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .summary = "pay back a waveform's DC drift, and say what that costs",
    .details = "Keeps each row's final drive and pays the charge back before it, in idle frames\n"
               "first. Reads what decode reads, and writes YAML as decode does. Exits with 1 if\n"
               "the controller cannot hold the result.",
    .example = "epdwave balance vendor.c --for ssd1681 -o mended.yaml\n"
               "epdwave balance quick.yaml --differential -o partial.yaml",
    .options =
        CLI_OPTIONS(&option_for, &option_mode, &option_symbol, &option_refresh, &option_channel,
                    &option_otp, &option_set, &option_differential, &option_output),
    .run = run,
};
