#include "tools/epdprog/peek.h"

#include <stdio.h>
#include <string.h>

#include "formats/base/file.h"
#include "programmer/device/extract.h"
#include "tools/epdprog/holdings.h"

bool peek_serves(struct session *session, enum operation operation)
{
    struct error met_again; /* by the caller's own preparation */

    return session_prepare(session, OPERATION_UPLOAD, &met_again) &&
           panel_can_peek(session->target.panel, operation);
}

static bool take(struct session *session, enum operation operation, struct peek *peek,
                 struct error *error)
{
    return session_open(session, error) && device_peek(session->device, operation, peek, error);
}

bool peek_print_vcom(struct session *session, struct error *error)
{
    struct peek peek;

    if (!take(session, OPERATION_VCOM_READ, &peek, error))
        return false;

    struct otp_summary summary = {
        .has_vcom = peek.vcom.kind != VALUE_ABSENT, .vcom = peek.vcom, .vcom_code = peek.vcom_code};
    session_say(session, "%s\n",
                summary.has_vcom ? value_text(SETTING_VCOM, peek.vcom).text : "none");
    holdings_set_vcom(session, &summary);
    return true;
}

bool peek_print_id(struct session *session, struct error *error)
{
    struct peek peek;

    if (!take(session, OPERATION_ID_READ, &peek, error))
        return false;
    session_say(session, "%s\n", id_hex(peek.id.bytes, peek.id.length).text);
    holdings_set_id(session,
                    &(struct otp_summary){.has_id = !is_blank(peek.id.bytes, peek.id.length, 0),
                                          .id = peek.id});
    return true;
}

bool peek_save_otp(struct session *session, const char *path, struct error *error)
{
    struct peek peek;

    if (!take(session, OPERATION_OTP_READ, &peek, error) ||
        !file_write(path, peek.otp, peek.otp_length, error))
        return false;
    if (is_blank(peek.otp, peek.otp_length, peek.otp[0]))
        fputs("note: every byte is the same: the OTP is blank, or the chip does not answer\n",
              stderr);
    if (strcmp(path, "-") != 0)
        session_say(session, "read %zu bytes twice, and wrote them to %s\n", peek.otp_length, path);
    session_set(session, "file", json_from_text(path));
    session_set(session, "bytes", json_integer((json_int_t)peek.otp_length));
    return true;
}
