#include "tools/epdprog/holdings.h"

void holdings_set_vcom(struct session *session, const struct otp_summary *summary)
{
    bool known = summary->has_vcom && summary->vcom.kind == VALUE_PHYSICAL;

    session_set(session, "vcom_mv", known ? json_integer(summary->vcom.number) : json_null());
    session_set(session, "vcom_code",
                summary->has_vcom ? json_integer(summary->vcom_code) : json_null());
}

void holdings_set_id(struct session *session, const struct otp_summary *summary)
{
    const struct user_id *id = &summary->id;
    size_t characters = id_text_length(id->bytes, id->length);

    session_set(session, "id_hex",
                summary->has_id ? json_string(id_hex(id->bytes, id->length).text) : json_null());
    session_set(session, "id_text",
                characters ? json_stringn((const char *)id->bytes, characters) : json_null());
}
