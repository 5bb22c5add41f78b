/* What a panel holds, as fields of the JSON result. */
#ifndef TOOLS_EPDPROG_HOLDINGS_H
#define TOOLS_EPDPROG_HOLDINGS_H

#include "tools/epdprog/session.h"

/* "vcom_mv" and "vcom_code"; "id_hex" and "id_text". Each is null where there is none. */
void holdings_set_vcom(struct session *session, const struct otp_summary *summary);
void holdings_set_id(struct session *session, const struct otp_summary *summary);

void holdings_note_unproved(const struct otp_contents *contents);

#endif
