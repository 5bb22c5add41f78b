/* `epdprog probe`: says whether the panel answers, and what its OTP holds. */
#include <inttypes.h>

#include "programmer/device/extract.h"
#include "tools/epdprog/commands.h"
#include "tools/epdprog/holdings.h"
#include "programmer/otp/versions.h"
#include "programmer/device/sense.h"

static void show_identity(struct session *session, const struct identity *identity)
{
    session_say(session, "adapter      %s\npanel        %s\ncontroller   %s: %s\n",
                device_adapter_name(session->device), session->target.panel->name,
                session->target.controller->name, identity->evidence);
    if (identity->has_temperature)
        session_say(session, "temperature  %s\n",
                    quantity_text(identity->temperature_mc, UNIT_CELSIUS).text);
    session_set(session, "evidence", json_string(identity->evidence));
    session_set(session, "temperature_mc",
                identity->has_temperature ? json_integer(identity->temperature_mc) : json_null());
}

static bool show_self_tests(struct session *session, struct error *error)
{
    static const char *const labels[SELF_TEST_COUNT] = {"supply", "booster", "glass"};
    static const char *const keys[SELF_TEST_COUNT] = {"supply_ok", "high_voltage_ok",
                                                      "glass_trace_seen"};
    struct self_tests tests;

    if (!device_test_self(session->device, &tests, error))
        return false;
    for (enum self_test test = 0; test < SELF_TEST_COUNT; test++) {
        bool was_run = tests.of[test] != SELF_TEST_NOT_RUN;

        if (was_run)
            session_say(session, "%-12s %s\n", labels[test], self_test_text(test, tests.of[test]));
        session_set(session, keys[test],
                    was_run ? json_boolean(tests.of[test] == SELF_TEST_GOOD) : json_null());
    }
    return true;
}

static void show_banks(struct session *session, const struct otp_contents *contents,
                       const struct otp_summary *summary)
{
    const struct otp_map *map = session->target.controller->otp;
    json_t *states = json_array();

    for (size_t bank = 0; bank * map->bank_size < contents->otp_length; bank++) {
        const uint8_t *bytes = contents->otp + bank * map->bank_size;
        size_t own = map->maker.length ? map->maker.offset : map->bank_size;
        const char *state = is_blank(bytes, own, map->blank) ? "blank" : "programmed";

        if (summary->has_waveform && bytes == contents_main_bank(contents, map))
            state = "in-use";
        session_say(session, "OTP bank %zu   %s\n", bank, state);
        json_array_append_new(states, json_string(state));
    }
    session_set(session, "banks", states);
}

static void show_version(struct session *session, const struct otp_contents *contents)
{
    struct waveform_version version = contents_version(contents, session->target);

    if (version.given)
        session_say(session, "version      %" PRIu32 "\n", version.number);
    else
        session_say(session, "version      none\n");
    session_set(session, "waveform_version",
                version.given ? json_integer(version.number) : json_null());
}

static void show_cells(struct session *session, const struct otp_summary *summary, bool places_vcom)
{
    if (places_vcom)
        session_say(session, "VCOM         %s\n",
                    summary->has_vcom ? value_text(SETTING_VCOM, summary->vcom).text : "none");
    if (summary->id.length > 0 && (summary->has_id || !summary->is_misfit))
        session_say(session, "user ID      %s\n",
                    summary->has_id ? id_text(summary->id.bytes, summary->id.length).text : "none");
    holdings_set_vcom(session, summary);
    holdings_set_id(session, summary);
}

static void show_contents(struct session *session, const struct otp_contents *contents)
{
    bool is_unproved =
        otp_is_learned(session->target) && !otp_is_proved(session->target, SETTING_VCOM);
    struct otp_summary summary;
    struct error misfit;

    holdings_note_unproved(contents);
    contents_summarise(contents, session->target, &summary);
    show_banks(session, contents, &summary);
    show_version(session, contents);
    if (!contents_require_fit(contents, session->target, &misfit))
        fprintf(stderr, "warning: %s\n", misfit.message);
    if (summary.is_misfit)
        session_say(session, "VCOM         unknown: the bank does not fit the layout\n");
    else if (is_unproved)
        session_say(session, "VCOM         its place is not proved\n");
    show_cells(session, &summary,
               !summary.is_misfit && !is_unproved && otp_layout_of(session->target));
}

static void show_no_banks(struct session *session, const char *why)
{
    session_say(session, "OTP          %s\n", why);
    session_set(session, "banks", json_null());
    session_set(session, "waveform_version", json_null());
}

/* For a chip that is read but not burned. */
static bool show_peeked(struct session *session, struct error *error)
{
    struct otp_summary summary = {0};
    struct peek peek;

    if (panel_can_peek(session->target.panel, OPERATION_ID_READ)) {
        if (!device_peek(session->device, OPERATION_ID_READ, &peek, error))
            return false;
        summary.id = peek.id;
        summary.has_id = !is_blank(peek.id.bytes, peek.id.length, 0);
    }
    if (!device_peek(session->device, OPERATION_VCOM_READ, &peek, error))
        return false;
    summary.has_vcom = peek.vcom.kind != VALUE_ABSENT;
    summary.vcom = peek.vcom;
    summary.vcom_code = peek.vcom_code;
    show_no_banks(session, "epdprog reads it but does not burn it; 'otp dump' saves it");
    show_cells(session, &summary, true);
    return true;
}

static bool probe(struct session *session, struct error *error)
{
    struct identity identity;
    struct otp_contents contents;
    struct error why;

    if (!session_prepare(session, OPERATION_UPLOAD, error) || !session_open(session, error) ||
        !device_identify(session->device, &identity, error))
        return false;
    show_identity(session, &identity);
    if (!show_self_tests(session, error))
        return false;

    bool peeks = panel_can_peek(session->target.panel, OPERATION_VCOM_READ);
    bool readable = peeks || panel_supports(session->target.panel, OPERATION_OTP_READ, &why);
    if (readable && device_why_no_reads(session->device))
        readable = FAIL(&why, STATUS_NO_DEVICE, "it cannot be read on this board");
    if (readable && peeks)
        return show_peeked(session, error);
    if (readable && device_read_otp(session->device, &contents, &why)) {
        show_contents(session, &contents);
    } else if (readable && why.status != STATUS_REFUSED) {
        *error = why;
        return false;
    } else {
        show_no_banks(session, why.message);
        show_cells(session, &(struct otp_summary){0}, false);
    }
    return true;
}

const struct cli_command probe_command = {
    .name = "probe",
    .summary = "check that the panel answers, and say what its OTP holds",
    .example = "epdprog probe --panel GDEH0154D67",
    .options = CLI_OPTIONS(&option_trust_panel, DEVICE_OPTIONS),
    SESSION_COMMAND(probe),
};
