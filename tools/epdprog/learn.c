/* `epdprog otp learn`: writes a panel file with the layout that a factory's panel shows. */
#include "programmer/device/learn.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "formats/base/wrap.h"
#include "formats/yaml/panel_file.h"
#include "formats/yaml/target.h"
#include "programmer/device/band_times.h"
#include "tools/cli/input_options.h"
#include "tools/epdprog/backup.h"
#include "tools/epdprog/commands.h"
#include "tools/epdprog/terminal.h"

#define ANSWER_BYTES 64
#define EVIDENCE_COLUMNS 84

static const struct cli_option option_meter = {
    "meter", .value = "VOLTS",
    .help = "VCOM, as a meter read it during 'otp show --temperature 25C'"};

static bool parse_reading(const char *text, int32_t *meter_mv, struct error *error)
{
    if (!quantity_parse(text, UNIT_VOLT, NO_PLACE, meter_mv, error))
        return false;
    return *meter_mv < 0 ||
           FAIL(error, STATUS_USAGE, "VCOM is below ground; give it with its sign, as in -1.2V");
}

static bool refresh_for_meter(struct session *session, struct error *error)
{
    uint64_t duration_us;

    return band_time_from_otp(session->device, ROOM_TEMPERATURE_MC, &duration_us, error);
}

/* A reading that proves nothing is no reason to time every band again, so the user may go on. */
static bool guide_meter(struct session *session, struct learning *learning, struct error *error)
{
    char answer[ANSWER_BYTES];
    struct error why;
    int32_t meter_mv;

    fprintf(stderr,
            "vcom: %s\nOnly a meter can prove it. Hold one between the panel's VCOM pin (24 on the "
            "GDEW0154M10)\nand ground, and read the steady value during a refresh.\n",
            learning_evidence(learning, "vcom"));
    while (
        terminal_ask("Enter refreshes; or type the reading, or 'skip': ", answer, sizeof(answer)) &&
        strcmp(answer, "skip") != 0) {
        if (answer[0] == '\0') {
            if (!refresh_for_meter(session, error))
                return false;
        } else if (parse_reading(answer, &meter_mv, &why) &&
                   learning_take_meter(learning, meter_mv, &why)) {
            return true;
        } else {
            fprintf(stderr, "%s\n", why.message);
        }
    }
    return !*terminal_stop_flag() || FAIL(error, STATUS_NO_DEVICE, "stopped; nothing was written");
}

static bool learn_all(struct session *session, int32_t meter_mv, struct learning *learning,
                      struct error *error)
{
    if (!device_learn(session->device, learning, error))
        return false;
    if (meter_mv != 0)
        return learning_take_meter(learning, meter_mv, error);
    if (isatty(STDIN_FILENO) && !cli_has(session->arguments, &option_yes))
        return guide_meter(session, learning, error);
    return true;
}

/* Returns false. The dump is what anybody would need to find out more. */
static bool save_refused(struct session *session, const struct learning *learning,
                         struct error *error)
{
    struct error why;

    if (error->status != STATUS_REFUSED || learning->contents.otp_length == 0)
        return false;
    error_prefix(error, "no panel file was written: ");
    if (!backup_save(session, NULL, &learning->contents, &why))
        error_append(error, ". The dump could not be saved either; use 'epdprog otp dump'");
    return false;
}

static bool write_file(const char *path, struct buffer *text, const struct learning *learning,
                       struct error *error)
{
    struct panel again;

    buffer_puts(text, "\n# Written by 'epdprog otp learn' from one panel, and good for its lot.\n");
    otp_learned_write(text, learning->target.controller, &learning->layout, learning->evidence,
                      learning->evidence_count);
    if (!buffer_check(text, error))
        return false;
    if (!panel_file_parse(text->data, text->length, &again, error))
        return FAIL(error, STATUS_INVALID,
                    "an otp_layout cannot be added to the end of this panel file; write it as "
                    "UTF-8, with one key a line");
    return file_write_buffer(path, text, error);
}

static void report(struct session *session, const char *path, const struct learning *learning)
{
    const struct otp_layout *layout = &learning->layout;
    struct buffer line = {0};
    json_t *evidence = json_object();

    session_say(session, "%u block%s from 0x%03x, %u bytes apart\n", layout->slot_count,
                PLURAL(layout->slot_count), layout->start, layout->stride);
    for (size_t i = 0; i < learning->evidence_count; i++) {
        const char *field = learning->evidence[i].field;
        const char *text = learning->evidence[i].text;

        json_object_set_new(evidence, field, json_string(text));
        for (; wrap_next_line(&text, EVIDENCE_COLUMNS, &line); field = "")
            session_say(session, "%-12s %s\n", field, buffer_text(&line));
    }
    buffer_free(&line);

    const struct panel learned = {.controller = learning->target.controller, .otp_layout = *layout};
    bool has_vcom = otp_is_proved((struct target){learned.controller, &learned}, SETTING_VCOM);
    if (!has_vcom)
        session_say(session,
                    "VCOM can be kept but not changed. To prove its place, read it with a meter "
                    "during\n'epdprog otp show --temperature 25C', and learn a new file with "
                    "--meter=VOLTS.\n");
    session_say(session, "wrote %s; nothing was burned\n", path);
    session_set(session, "file", json_from_text(path));
    session_set(session, "start", json_integer(layout->start));
    session_set(session, "stride", json_integer(layout->stride));
    session_set(session, "bands", json_integer(layout->slot_count));
    session_set(session, "vcom_proved", json_boolean(has_vcom));
    session_set(session, "evidence", evidence);
}

static bool learn_into(struct session *session, const char *path, struct buffer *text,
                       int32_t meter_mv, struct error *error)
{
    struct learning learning = {0};

    if (!target_panel_text(cli_value(session->arguments, &option_panel), text, error))
        return false;
    if (cli_has(session->arguments, &option_dry_run)) {
        session_say(session, "dry run: nothing was sent\n");
        return true;
    }
    if (!session_open(session, error))
        return false;
    if (!learn_all(session, meter_mv, &learning, error))
        return save_refused(session, &learning, error);
    if (!write_file(path, text, &learning, error))
        return false;
    report(session, path, &learning);
    return true;
}

static bool learn(struct session *session, struct error *error)
{
    const char *path = cli_value(session->arguments, &option_output);
    const char *reading = cli_value(session->arguments, &option_meter);
    struct buffer text = {0};
    int32_t meter_mv = 0;

    if (!path || strcmp(path, "-") == 0)
        return FAIL(error, STATUS_USAGE, "where to? Give -o FILE for the lot's panel file");
    if (!cli_has(session->arguments, &option_panel))
        return FAIL(error, STATUS_USAGE, "which panel? Give --panel");
    if (reading && !parse_reading(reading, &meter_mv, error))
        return cli_blame(&option_meter, error);
    if (!session_prepare(session, OPERATION_OTP_READ, error) ||
        !learning_admit(session->target, error))
        return false;

    bool ok = learn_into(session, path, &text, meter_mv, error);
    buffer_free(&text);
    return ok;
}

const struct cli_command otp_learn_command = {
    .name = "otp learn",
    .summary = "find an unpublished OTP layout on a factory's panel",
    .details =
        "Burns nothing. It reads the OTP, times every band, and writes a panel file for the\n"
        "lot. On a terminal it then guides the meter reading that proves where VCOM is,\n"
        "unless --meter or --yes is given. A refusal saves the dump and exits with 4.",
    .example = "epdprog otp learn --panel GDEW0154M10 -o lot.yaml --meter=-1.2V",
    .options = CLI_OPTIONS(&option_output, &option_meter, DEVICE_OPTIONS),
    SESSION_COMMAND(learn),
};
