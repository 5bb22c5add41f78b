#include <string.h>

#include "tools/epdprog/burning.h"

const struct cli_option option_vcom = {"vcom", .value = "VOLTS",
                                       .help = "this panel's VCOM, such as --vcom=-1.2V"};
const struct cli_option option_measured = {"measured", .help = "measure VCOM, and burn that"};
const struct cli_option option_hex = {"hex", .value = "DIGITS", .help = "the user ID, in hex"};
const struct cli_option option_text = {"text", .value = "TEXT", .help = "the user ID, as text"};
const struct cli_option option_backup = {
    "backup", .value = "FILE", .help = "save the present contents here, not in PANEL-DATE.otp"};
const struct cli_option option_no_readback = {
    "no-readback", .help = "accept an unverified burn on a chip that cannot be read"};
const struct cli_option option_bank_state = {
    "bank-state", .value = "STATE", .help = "of such a chip: fresh, default-used or spare-used",
    .choices = CLI_CHOICES("fresh", "default-used", "spare-used")};

static bool read_id(const struct cli_arguments *arguments, struct user_id *id, struct error *error)
{
    const char *digits = cli_value(arguments, &option_hex);
    const char *text = cli_value(arguments, &option_text);

    if (digits && text)
        return FAIL(error, STATUS_USAGE, "give --hex or --text, not both");
    if (digits && !hex_parse(digits, NO_PLACE, id->bytes, sizeof(id->bytes), &id->length, error))
        return cli_blame(&option_hex, error);
    if (text) {
        id->length = strlen(text);
        if (id->length > sizeof(id->bytes))
            return FAIL(error, STATUS_REFUSED,
                        "the ID takes %zu bytes, more than any chip has room for", id->length);
        memcpy(id->bytes, text, id->length);
    }
    return (!digits && !text) || id->length > 0 || FAIL(error, STATUS_USAGE, "the ID is empty");
}

static bool read_vcom(const struct cli_arguments *arguments, struct burn_request *request,
                      struct error *error)
{
    const char *volts = cli_value(arguments, &option_vcom);

    if (!volts)
        return true;
    if (cli_has(arguments, &option_measured))
        return FAIL(error, STATUS_USAGE, "give --vcom or --measured, not both");
    request->vcom = VCOM_GIVEN;
    return quantity_parse(volts, UNIT_VOLT, NO_PLACE, &request->vcom_mv, error) ||
           cli_blame(&option_vcom, error);
}

bool burning_read_request(struct session *session, struct burn_request *request,
                          struct error *error)
{
    static const char *const states[] = {"fresh", "default-used", "spare-used", NULL};
    const struct cli_arguments *arguments = session->arguments;
    int state = -1;

    *request = (struct burn_request){
        .payload = arguments->operand_count > 0 ? &session->payload : NULL,
        .no_readback = cli_has(arguments, &option_no_readback),
    };
    if (!cli_choice(arguments, &option_bank_state, states, &state, error))
        return false;
    request->bank_state = (enum bank_state)(BANK_STATE_FRESH + state);
    return read_vcom(arguments, request, error) && read_id(arguments, &request->id, error);
}
