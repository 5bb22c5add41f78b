/* What the page may do to a panel. No command that burns is among them, and it can name no other.
 */
#ifndef TOOLS_WORKBENCH_TRIAL_H
#define TOOLS_WORKBENCH_TRIAL_H

#include "tools/workbench/child.h"
#include "tools/workbench/draft.h"

/* It starts zeroed but for its request, and is always freed. The caller holds panel_lock. */
struct trial {
    struct request *request;
    struct draft draft;
    struct child child;
    struct buffer label;  /* "upload checker, group 2 muted" */
    bool gives_text;      /* its output is a waveform, not a result in JSON */
    bool draws;           /* on the glass */
    struct subject drawn; /* what it then leaves there */
};

/* Makes the command line for the request's "kind". */
bool trial_prepare(struct trial *trial, struct error *error);
void trial_free(struct trial *trial);

#endif
