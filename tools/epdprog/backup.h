/* The copy of a panel's OTP that precedes a burn. */
#ifndef TOOLS_EPDPROG_BACKUP_H
#define TOOLS_EPDPROG_BACKUP_H

#include "tools/epdprog/session.h"

/* Saves a panel's contents before a burn, and never over an earlier file. `path` may be NULL. */
bool backup_save(struct session *session, const char *path, const struct otp_contents *contents,
                 struct error *error);

#endif
