/* `epdprog vcom`: reads, measures and burns VCOM. */
#include <stdio.h>

#include "lutlib/otp/kept.h"
#include "tools/epdprog/burning.h"
#include "tools/epdprog/commands.h"
#include "tools/epdprog/holdings.h"
#include "tools/epdprog/peek.h"
#include "tools/epdprog/inputs.h"
#include "tools/epdprog/sensing.h"

static const struct cli_option option_waveform = {
    "waveform", .value = "FILE",
    .help = "sense with this waveform's voltages, not the panel file's"};

static void note_other_vcoms(struct session *session, const struct otp_contents *contents,
                             const struct otp_summary *summary)
{
    const struct controller *controller = session->target.controller;
    uint8_t code;

    if (summary->vcom_is_built_in)
        fputs("note: this is for the built-in waveform; the OTP holds no other\n", stderr);
    if (summary->has_vcom && otp_is_learned(session->target) &&
        !otp_is_proved(session->target, SETTING_VCOM))
        fputs("note: the place of this byte is only a candidate; 'epdprog otp learn --meter' "
              "proves it\n",
              stderr);
    if (summary->vcom_varies)
        fputs("note: this is the first band's; 'epdprog otp dump' has the others, which differ\n",
              stderr);
    if (contents->otp_length > 0 && contents->vcom_cell &&
        bank_vcom(session->target, contents->otp, &code) && code != contents->vcom_cell)
        fprintf(stderr, "note: this is the VCOM cell's; the waveform's slots hold %s\n",
                value_text(SETTING_VCOM, vcom_of_code(controller, code)).text);
}

/* What needs a status pin is tried, since only the chip can say whether that is wired. */
static bool prepare(struct session *session, enum operation operation, struct error *error)
{
    return session_prepare(session, OPERATION_UPLOAD, error) &&
           panel_may_support(session->target.panel, operation, error);
}

static bool read_vcom(struct session *session, struct error *error)
{
    struct otp_contents contents;
    struct otp_summary summary;

    if (peek_serves(session, OPERATION_VCOM_READ))
        return peek_print_vcom(session, error);
    if (!prepare(session, OPERATION_VCOM_READ, error) || !session_open(session, error) ||
        !device_read_vcom(session->device, &contents, error))
        return false;
    if (!contents_require_fit(&contents, session->target, error))
        return false;
    holdings_note_unproved(&contents);
    contents_summarise(&contents, session->target, &summary);
    session_say(session, "%s\n",
                summary.has_vcom ? value_text(SETTING_VCOM, summary.vcom).text : "none");
    note_other_vcoms(session, &contents, &summary);
    holdings_set_vcom(session, &summary);
    return true;
}

static bool read_conditions(struct session *session, struct program *storage,
                            const struct program **conditions, struct error *error)
{
    const char *path = cli_value(session->arguments, &option_waveform);

    *conditions = path ? storage : NULL;
    return !path || files_read_program(session, path, storage, error);
}

static bool measure_vcom(struct session *session, struct error *error)
{
    bool studies = cli_has(session->arguments, &option_study);
    struct sensing sensing;
    struct program storage;
    int32_t vcom_mv;

    if (studies && cli_has(session->arguments, &option_sense))
        return FAIL(error, STATUS_USAGE, "--study tries every time; leave out --sense");
    if (!studies && cli_has(session->arguments, &option_readings))
        return FAIL(error, STATUS_USAGE, "--readings goes with --study");
    if (!read_conditions(session, &storage, &sensing.conditions, error) ||
        !prepare(session, OPERATION_VCOM_MEASURE, error))
        return false;
    if (studies)
        return sensing_study(session, sensing.conditions, error);
    if (!sensing_read_time(session, &sensing.time_us, error) || !session_open(session, error) ||
        !device_sense_vcom(session->device, sensing, &vcom_mv, &(size_t){1}, error))
        return false;
    session_say(session, "%s\n", quantity_text(vcom_mv, UNIT_VOLT).text);
    session_set(session, "vcom_mv", json_integer(vcom_mv));
    return true;
}

static bool burn_vcom(struct session *session, struct error *error)
{
    const struct cli_arguments *arguments = session->arguments;
    const struct program *conditions;
    struct burn_request request;
    struct program storage;

    if (!cli_has(arguments, &option_vcom) && !cli_has(arguments, &option_measured))
        return FAIL(error, STATUS_USAGE,
                    "VCOM is never burned from a default; give --vcom=VOLTS or --measured");
    return burning_read_request(session, &request, error) &&
           read_conditions(session, &storage, &conditions, error) &&
           session_prepare(session, OPERATION_VCOM_BURN, error) &&
           burning_run(session, &request, conditions, error);
}

const struct cli_command vcom_read_command = {
    .name = "vcom read",
    .summary = "print the VCOM that is in OTP",
    .example = "epdprog vcom read --panel GDEH0154D67",
    .options = CLI_OPTIONS(&option_trust_panel, DEVICE_OPTIONS),
    SESSION_COMMAND(read_vcom),
};

const struct cli_command vcom_measure_command = {
    .name = "vcom measure",
    .summary = "have the chip sense the glass's VCOM",
    .details = "This takes 5 or 10 seconds unless --sense is given, and burns nothing. A study "
               "takes minutes.",
    .example = "epdprog vcom measure --waveform full.yaml",
    .options = CLI_OPTIONS(&option_waveform, &option_sense, &option_study, &option_readings,
                           &option_mode, &option_allow, &option_trust_panel, DEVICE_OPTIONS),
    SESSION_COMMAND(measure_vcom),
};

const struct cli_command vcom_burn_command = {
    .name = "vcom burn",
    .summary = "burn a given or a measured VCOM",
    .details = "On UC chips VCOM is part of the waveform, so changing it uses up the spare bank.",
    .example = "epdprog vcom burn --measured --panel GDEH0154D67 --fixture bench.yaml",
    .options = CLI_OPTIONS(&option_vcom, &option_measured, &option_sense, &option_waveform,
                           &option_mode, &option_allow, BURN_OPTIONS),
    SESSION_COMMAND(burn_vcom),
};
