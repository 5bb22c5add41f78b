/* `check --against`: the source that every checked file must have been compiled from. */
#ifndef TOOLS_EPDWAVE_AGAINST_H
#define TOOLS_EPDWAVE_AGAINST_H

#include "formats/input/input.h"
#include "lutlib/compare/compare.h"

struct against {
    const char *path;
    struct document source;
    bool lends_mode;
    struct comparison blank; /* each comparison starts as a copy of it */
};

/* Reads the source with the --set values of `options`, and lends them its target and mode. */
bool against_read(struct against *against, struct input_options *options, struct error *error);

/* Adds an error for each difference. */
void against_compare(const struct against *against, const struct document *document,
                     struct findings *findings);

#endif
