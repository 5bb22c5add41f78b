/* Long waits, on standard error: one line that changes on a terminal, otherwise a line for each. */
#ifndef TOOLS_EPDPROG_PROGRESS_H
#define TOOLS_EPDPROG_PROGRESS_H

#include "programmer/device/device.h"

/* A zeroed one is ready. */
struct progress_line {
    uint64_t last_us;
    bool on_screen;
};

struct progress progress_to(struct progress_line *line);

/* Off a terminal, only the first and each tenth of the way get a line. */
void progress_count(struct progress_line *line, const char *activity, size_t done, size_t total);

void progress_clear(struct progress_line *line);

#endif
