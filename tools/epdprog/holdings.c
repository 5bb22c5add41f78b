#include "tools/epdprog/holdings.h"

void holdings_set_vcom(struct session *session, const struct otp_summary *summary)
{
    bool known = summary->has_vcom && summary->vcom.kind == VALUE_PHYSICAL;

    session_set(session, "vcom_mv", known ? json_integer(summary->vcom.number) : json_null());
    session_set(session, "vcom_code",
                summary->has_vcom ? json_integer(summary->vcom_code) : json_null());
    if (otp_is_learned(session->target))
        session_set(
            session, "vcom_proved",
            json_boolean(!summary->is_misfit && otp_is_proved(session->target, SETTING_VCOM)));
}

void holdings_set_id(struct session *session, const struct otp_summary *summary)
{
    struct id_spelling id = id_spell(&summary->id);

    session_set(session, "id_hex", summary->has_id ? json_string(id.hex) : json_null());
    session_set(session, "id_text", id.text[0] ? json_string(id.text) : json_null());
}

void holdings_note_unproved(const struct otp_contents *contents)
{
    if (contents->is_unproved)
        fputs("note: the OTP reads as having no waveform, as it would if the chip did not answer "
              "as documented\n",
              stderr);
}
