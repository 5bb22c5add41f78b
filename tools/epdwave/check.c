/* `epdwave check`: turns its options into a check job. */
#include <string.h>

#include "tools/cli/input_options.h"
#include "tools/epdwave/check_job.h"
#include "tools/epdwave/commands.h"
#include "tools/epdwave/output.h"
#include "tools/epdwave/check_init.h"

static const struct cli_option option_strict = {.name = "strict", .help = "fail on warnings too"};
static const struct cli_option option_against = {
    .name = "against", .value = "YAML", .help = "fail unless each file is what YAML compiles to"};
static const struct cli_option option_against_band = {
    .name = "temperature",
    .value = "T",
    .help = "with --against, the band to compare (default 25C)"};
static const struct cli_option option_format = {.name = "format",
                                                .letter = 'f',
                                                .value = "FORMAT",
                                                .help = "text, json, sarif or junit",
                                                .choices = report_format_names};

static const struct cli_option option_sources = {
    .name = "sources", .help = "check source code in folders too, as epdwave.yaml says"};
static const struct cli_option option_init = {
    .name = "init", .help = "with --sources, draft the folder's epdwave.yaml instead"};

static bool choose_reports(struct check_job *job, const struct cli_arguments *arguments,
                           struct error *error)
{
    static const struct extension extensions[] = {
        {"txt", REPORT_TEXT},    {"log", REPORT_TEXT},  {"json", REPORT_JSON},
        {"sarif", REPORT_SARIF}, {"xml", REPORT_JUNIT}, {0},
    };
    const char *output = output_path(arguments);
    int format = REPORT_TEXT;

    if (!output_choose_format(arguments, &option_format, extensions, &format, error))
        return false;
    job->output = strcmp(output, "-") == 0 ? NULL : output;
    job->saved.format = (enum report_format)format;
    job->shown.format = job->output ? REPORT_TEXT : job->saved.format;
    job->shown.strict = job->saved.strict = cli_has(arguments, &option_strict);
    return true;
}

static bool prepare(struct check_job *job, const struct cli_arguments *arguments,
                    struct error *error)
{
    job->sources = cli_has(arguments, &option_sources);
    if (job->sources && (cli_has(arguments, &option_against) ||
                         cli_has(arguments, &option_symbol) || cli_has(arguments, &option_otp)))
        return FAIL(
            error, STATUS_USAGE,
            "--sources checks every LUT, so it cannot go with --against, --symbol or --otp");
    job->against.path = cli_value(arguments, &option_against);
    job->against.blank.one_temperature = cli_has(arguments, &option_against_band);
    if (!job->against.path && job->against.blank.one_temperature)
        return FAIL(
            error, STATUS_USAGE,
            "--temperature picks the band for --against; without that, every band is checked");
    if (!choose_reports(job, arguments, error) ||
        !input_allowed_from(arguments, &job->arena, &job->allowed, error) ||
        !input_options_from(arguments, &job->arena, &job->options, error))
        return false;
    job->options.refresh.all = !job->against.path;
    return input_temperature_from(arguments, &job->against.blank.temperature_mc, error) &&
           (!job->against.path || against_read(&job->against, &job->options, error));
}

static bool run_init(const struct cli_arguments *arguments, struct error *error)
{
    const char *output = cli_value(arguments, &option_output);

    if (!cli_has(arguments, &option_sources) || arguments->operand_count != 1 ||
        arguments->given_count != (output ? 3 : 2))
        return FAIL(error, STATUS_USAGE,
                    "--init goes with --sources and one folder, and takes no other option but -o");
    return check_init(arguments->operands[0], output, error);
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    struct check_job job = {0};

    if (cli_has(arguments, &option_init))
        return run_init(arguments, error);
    bool ok = prepare(&job, arguments, error) &&
              check_job_run(&job, arguments->operands, arguments->operand_count, error) &&
              (job.status == STATUS_OK || FAIL_QUIETLY(error, job.status));

    check_job_free(&job);
    return ok;
}

const struct cli_command command_check = {
    .name = "check",
    .operands = "PATH...",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .summary = "validate waveforms, LUT binaries and OTP images, or whole folders of them",
    .details =
        "`epdwave list checks` names the checks. With -o, the report goes to that file, in\n"
        "the format of its extension unless -f is given, and the findings are still printed.\n"
        "\n"
        "Exits with 1 if a file fails or is not a waveform, and with 2 if a path cannot be\n"
        "opened or has nothing to check.",
    .example = "epdwave check --strict waveforms/\n"
               "epdwave check luts/ --for ssd1681 -o report.sarif\n"
               "epdwave check --sources drivers/\n"
               "epdwave check full.bin --against full.yaml",
    .options = CLI_OPTIONS(&option_for, &option_mode, &option_strict, &option_allow,
                           &option_sources, &option_init, &option_against, &option_against_band,
                           &option_otp, &option_symbol, &option_refresh, &option_channel,
                           &option_set, &option_format, &option_output),
    .run = run,
};
