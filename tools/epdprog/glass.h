/* Telling the user what the panel said of itself during an upload or a sweep. */
#ifndef TOOLS_EPDPROG_GLASS_H
#define TOOLS_EPDPROG_GLASS_H

#include "tools/epdprog/session.h"

/* After a refresh with this program: the notes, and the fields of the JSON result. */
void glass_report(struct session *session, const struct program *program);

#endif
