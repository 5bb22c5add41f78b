/* One panel, from loading to PASS or FAIL. */
#ifndef PROGRAMMER_LINE_UNIT_H
#define PROGRAMMER_LINE_UNIT_H

#include "programmer/line/nest.h"

/* A zeroed outcome is empty and ready, and one may serve unit after unit. */
struct outcome {
    struct record record;
    struct buffer plan; /* as lines of text; empty if there was none */
    bool stops_line;    /* no other panel could pass either */
    bool stops_adapter; /* nor could any on this adapter be trusted */
    bool golden_is_due;
};

/*
 * `scan` is the barcode, if the job takes one. A panel that fails is an outcome, and is recorded;
 * the call itself fails only if the adapter cannot be opened, so that no panel was seen.
 */
bool unit_run(struct nest *nest, const char *scan, struct outcome *outcome, struct error *error);

#endif
