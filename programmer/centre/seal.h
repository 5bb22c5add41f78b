/*
 * Tells a ledger from its copies and backups, with no server. Whenever a serial is taken, a small
 * file beside the ledger is written, and the ledger notes that file's inode and change time, which
 * no copying keeps. An image of the whole disk does keep them, so the kernel's boot counts too.
 */
#ifndef PROGRAMMER_CENTRE_SEAL_H
#define PROGRAMMER_CENTRE_SEAL_H

#include "programmer/ledger/ledger.h"

struct seal {
    int64_t turn; /* how often the file has been written */
    char file[48];
    char changed[48];
    char boot[48];
};

enum seal_state {
    SEAL_INTACT,
    SEAL_LAPSED, /* by a reboot, or a kill between the file's write and the ledger's */
    SEAL_BROKEN,
};

/* Opens the file, or makes it. Runs hold a shared flock() on it. -1 on failure. */
int seal_open(struct ledger *ledger, struct error *error);

/* These two need ledger_begin(). */
bool seal_read(struct ledger *ledger, struct seal *seal, struct error *error);
bool seal_renew(struct ledger *ledger, struct seal *seal, struct error *error);

enum seal_state seal_compare(const struct seal *noted, const struct seal *found);

#endif
