/* `epdprog otp`: dumps, burns, verifies and shows the waveforms in OTP. */
#include <stdio.h>
#include <string.h>

#include "programmer/device/bank_times.h"
#include "programmer/otp/dump.h"
#include "programmer/otp/verify.h"
#include "tools/epdprog/burning.h"
#include "tools/epdprog/commands.h"
#include "tools/epdprog/holdings.h"
#include "tools/epdprog/peek.h"
#include "tools/epdprog/inputs.h"
#include "tools/epdprog/pictures.h"
#include "tools/epdprog/sensing.h"

/* Where no burn was asked for, a RAM window that fails is a chip that cannot be read. */
static bool read_otp(struct session *session, struct otp_contents *contents, struct error *error)
{
    if (!session_prepare(session, OPERATION_OTP_READ, error) || !session_open(session, error))
        return false;
    if (device_read_otp(session->device, contents, error))
        return true;
    error->status = STATUS_NO_DEVICE;
    return false;
}

static bool dump(struct session *session, struct error *error)
{
    struct otp_contents contents;
    const char *path;
    bool with_cells;

    if (!session_output_path(session, &path, error))
        return false;
    if (peek_serves(session, OPERATION_OTP_READ))
        return peek_save_otp(session, path, error);
    if (!read_otp(session, &contents, error) || !dump_write(path, &contents, &with_cells, error))
        return false;
    holdings_note_unproved(&contents);
    if (contents_lack_option(&contents, session->target.controller->otp))
        fputs("warning: the display option reads blank beside two waveforms that need it, so the "
              "cells may not be the panel's\n",
              stderr);
    if (strcmp(path, "-") != 0)
        session_say(session, "read %zu bytes twice, and wrote them to %s\n", contents.otp_length,
                    path);
    if (with_cells)
        session_say(session,
                    "the display option, user ID and VCOM are in %s" DUMP_CELLS_SUFFIX "\n", path);
    session_set(session, "file", json_from_text(path));
    session_set(session, "bytes", json_integer((json_int_t)contents.otp_length));
    return true;
}

static bool burn(struct session *session, struct error *error)
{
    struct burn_request request;

    return burning_read_request(session, &request, error) &&
           (!cli_has(session->arguments, &option_panel) ||
            session_prepare(session, OPERATION_OTP_BURN, error)) &&
           files_read_payload(session, error) &&
           session_prepare(session, OPERATION_OTP_BURN, error) &&
           burning_run(session, &request, payload_usual_program(&session->payload), error);
}

static bool verify(struct session *session, struct error *error)
{
    struct burn_request request;
    struct otp_contents contents;
    size_t band_count;

    if (!burning_read_request(session, &request, error) || !files_read_payload(session, error) ||
        !read_otp(session, &contents, error) ||
        !verify_contents(session->target.panel, &request, &contents, error))
        return false;
    if (!device_time_bank(session->device, &contents, &band_count, error))
        return false;
    session_say(session, "verified: read back twice and equal\n");
    if (band_count > 0)
        session_say(session, "%zu band%s timed from OTP\n", band_count, PLURAL(band_count));
    session_set(session, "result", json_string("verified"));
    return true;
}

static bool show(struct session *session, struct error *error)
{
    struct picture picture = {0};
    struct refresh refresh = {.picture = &picture,
                              .has_temperature = cli_has(session->arguments, &option_temperature)};
    uint64_t duration_us;

    bool ok = input_temperature_from(session->arguments, &refresh.temperature_mc, error) &&
              session_prepare(session, OPERATION_UPLOAD, error) &&
              pictures_read_new(session, MODE_ABSOLUTE, &picture, error);
    if (ok && cli_has(session->arguments, &option_dry_run)) {
        session_say(session, "dry run: nothing was sent\n");
    } else if (ok) {
        ok = session_open(session, error) &&
             device_refresh(session->device, &refresh, &duration_us, error);
        if (ok) {
            session_say(session, "refreshed from OTP in %.0f ms\n", (double)duration_us / 1000);
            session_set(session, "measured_us", json_integer((json_int_t)duration_us));
        }
    }
    picture_free(&picture);
    return ok;
}

const struct cli_command otp_dump_command = {
    .name = "otp dump",
    .summary = "save every bank of the OTP to a file",
    .details = "'epdwave decode --otp' reads the file, and 'otp burn' copies it to another panel.",
    .example = "epdprog otp dump --panel GDEW0154M10 -o golden.otp",
    .options = CLI_OPTIONS(&option_output, &option_trust_panel, DEVICE_OPTIONS),
    SESSION_COMMAND(dump),
};

const struct cli_command otp_burn_command = {
    .name = "otp burn",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = PAYLOAD_MAX_FILES,
    .summary = "burn waveforms, an image or a golden panel's dump",
    .details =
        "Prints a plan, asks for the word BURN, saves the present contents, burns, and reads\n"
        "back. A check's errors and warnings are refused unless they are waived. A VCOM and\n"
        "a user ID can go into the same burn.",
    .example = "epdprog otp burn full.yaml --measured --dry-run\n"
               "epdprog otp burn full.yaml partial.yaml --vcom=-1.2V --fixture bench.yaml",
    .options = CLI_OPTIONS(&option_vcom, &option_measured, &option_sense, &option_hex, &option_text,
                           FILE_OPTIONS, BURN_OPTIONS),
    SESSION_COMMAND(burn),
};

const struct cli_command otp_verify_command = {
    .name = "otp verify",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = PAYLOAD_MAX_FILES,
    .summary = "compare the bank in use with waveforms, an image or a dump",
    .details = "Exits 1 if they differ. A VCOM or user ID that neither the files nor the options\n"
               "give is not compared. A uc8151d also refreshes, to show that it runs the bank.",
    .example = "epdprog otp verify full.yaml --vcom=-1.2V",
    .options = CLI_OPTIONS(&option_vcom, &option_hex, &option_text, FILE_OPTIONS, DEVICE_OPTIONS),
    SESSION_COMMAND(verify),
};

const struct cli_command otp_show_command = {
    .name = "otp show",
    .summary = "refresh with the waveform that is in OTP",
    .details = "--temperature takes the sensor's place, so every band can be tried on the bench.",
    .example = "epdprog otp show --panel GDEH0154D67 --pattern checker --temperature 5C",
    .options = CLI_OPTIONS(&option_image, &option_pattern, &option_temperature, &option_trust_panel,
                           DEVICE_OPTIONS),
    SESSION_COMMAND(show),
};
