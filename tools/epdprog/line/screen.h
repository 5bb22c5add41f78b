/* The operator's dashboard for --loop. */
#ifndef TOOLS_EPDPROG_LINE_SCREEN_H
#define TOOLS_EPDPROG_LINE_SCREEN_H

#include "tools/epdprog/line/loop.h"

bool screen_is_available(void);

/* Does nothing if the line has no screen, or if nothing on it has changed. */
void screen_draw(struct line *line);

#endif
