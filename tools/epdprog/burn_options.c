/* The options of the commands that burn, and the request that they make. */
#include <stdio.h>
#include <string.h>

#include "lutlib/base/names.h"
#include "tools/epdprog/burning.h"
#include "tools/epdprog/sensing.h"

const struct cli_option option_vcom = {"vcom", .value = "VOLTS",
                                       .help = "this panel's VCOM, such as --vcom=-1.2V"};
const struct cli_option option_measured = {"measured", .help = "measure VCOM, and burn that"};
const struct cli_option option_hex = {"hex", .value = "DIGITS", .help = "the user ID, in hex"};
const struct cli_option option_text = {"text", .value = "TEXT", .help = "the user ID, as text"};
const struct cli_option option_backup = {
    "backup", .value = "FILE", .help = "save the present contents here, not in PANEL-DATE.otp"};
const struct cli_option option_assume_blank = {
    "assume-blank",
    .help = "believe a UC chip's all-ff OTP, though nothing shows that its read works"};
const struct cli_option option_no_readback = {
    "no-readback", .help = "accept an unverified burn on a chip that cannot be read"};
const struct cli_option option_bank_state = {
    "bank-state", .value = "STATE",
    .help = "of such a chip: fresh, default-used or spare-used; or waveform=STATE, vcom=STATE",
    .repeats = true, .choices = bank_state_names};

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

    if (cli_has(arguments, &option_sense) && !cli_has(arguments, &option_measured))
        return FAIL(error, STATUS_USAGE, "--sense goes with --measured");
    if (!volts)
        return true;
    if (cli_has(arguments, &option_measured))
        return FAIL(error, STATUS_USAGE, "give --vcom or --measured, not both");
    request->vcom = VCOM_GIVEN;
    return quantity_parse(volts, UNIT_VOLT, NO_PLACE, &request->vcom_mv, error) ||
           cli_blame(&option_vcom, error);
}

/* "fresh", or "vcom=fresh". */
static bool read_bank_state(const char *text, struct bank_states *states, struct error *error)
{
    const char *equals = strchr(text, '=');
    char name[32];
    int state;
    int part = 0;

    if (!names_choose(bank_state_names, "state", equals ? equals + 1 : text, NO_PLACE, &state,
                      error))
        return false;
    snprintf(name, sizeof(name), "%.*s", equals ? (int)(equals - text) : 0, text);
    if (equals && !names_choose(bank_part_names, "part", name, NO_PLACE, &part, error))
        return false;
    if (equals ? states->of[part] != BANK_STATE_UNKNOWN : bank_states_given(states))
        return FAIL(error, STATUS_USAGE, "give one STATE, or waveform=STATE and vcom=STATE");
    if (equals)
        bank_states_set(states, (enum bank_part)part, state);
    else
        bank_states_set_unnamed(states, state);
    return true;
}

bool burning_read_request(struct session *session, struct burn_request *request,
                          struct error *error)
{
    const struct cli_arguments *arguments = session->arguments;
    const char *text;

    *request = (struct burn_request){
        .payload = arguments->operand_count > 0 ? &session->payload : NULL,
        .assume_blank = cli_has(arguments, &option_assume_blank),
        .no_readback = cli_has(arguments, &option_no_readback),
    };
    for (size_t i = 0; (text = cli_value_at(arguments, &option_bank_state, i)); i++)
        if (!read_bank_state(text, &request->bank_states, error))
            return cli_blame(&option_bank_state, error);
    return read_vcom(arguments, request, error) && read_id(arguments, &request->id, error);
}
