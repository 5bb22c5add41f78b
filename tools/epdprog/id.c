/* `epdprog id`: reads and burns the user ID. */
#include "tools/epdprog/burning.h"
#include "tools/epdprog/commands.h"
#include "tools/epdprog/holdings.h"
#include "tools/epdprog/peek.h"

static bool read_id(struct session *session, struct error *error)
{
    struct otp_contents contents;
    struct otp_summary summary;

    if (peek_serves(session, OPERATION_ID_READ))
        return peek_print_id(session, error);
    if (!session_prepare(session, OPERATION_ID_READ, error) || !session_open(session, error) ||
        !device_read_cells(session->device, &contents, error))
        return false;
    if (otp_spare_id(session->target).length == 0 &&
        !contents_require_fit(&contents, session->target, error))
        return false;
    holdings_note_unproved(&contents);
    contents_summarise(&contents, session->target, &summary);
    session_say(session, "%s\n", id_hex(summary.id.bytes, summary.id.length).text);
    holdings_set_id(session, &summary);
    return true;
}

static bool burn_id(struct session *session, struct error *error)
{
    struct burn_request request;

    if (!burning_read_request(session, &request, error))
        return false;
    if (request.id.length == 0)
        return FAIL(error, STATUS_USAGE, "which ID? Give --hex DIGITS or --text TEXT");
    return session_prepare(session, OPERATION_ID_BURN, error) &&
           burning_run(session, &request, NULL, error);
}

const struct cli_command id_read_command = {
    .name = "id read",
    .summary = "print the user ID in hex",
    .details = "The whole area is printed. Blank bytes are 00 on SSD chips and ff on UC chips.",
    .example = "epdprog id read --panel GDEW0102I4F",
    .options = CLI_OPTIONS(&option_trust_panel, DEVICE_OPTIONS),
    SESSION_COMMAND(read_id),
};

const struct cli_command id_burn_command = {
    .name = "id burn",
    .summary = "burn a user ID",
    .details = "An ID that is shorter than the chip's area is followed by blank bytes.",
    .example = "epdprog id burn --text LOT7-00042 --panel GDEW0102I4F --fixture bench.yaml",
    .options = CLI_OPTIONS(&option_hex, &option_text, BURN_OPTIONS),
    SESSION_COMMAND(burn_id),
};
