/* `vcom read`, `id read` and `otp dump` on the chips that are read but not burned. */
#ifndef TOOLS_EPDPROG_PEEK_H
#define TOOLS_EPDPROG_PEEK_H

#include "tools/epdprog/session.h"

/* Whether the session's panel is one of them, for this read. It may prepare the session. */
bool peek_serves(struct session *session, enum operation operation);

bool peek_print_vcom(struct session *session, struct error *error);
bool peek_print_id(struct session *session, struct error *error);
bool peek_save_otp(struct session *session, const char *path, struct error *error);

#endif
