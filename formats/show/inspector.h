/* The part of the page that leads from a step to the bytes that encode it, and back. */
#ifndef FORMATS_SHOW_INSPECTOR_H
#define FORMATS_SHOW_INSPECTOR_H

#include "formats/show/chart.h"
#include "lutlib/base/buffer.h"

/* An <aside> with the LUT's bytes and a hidden card for each step. */
void inspector_put(struct buffer *out, const struct chart *chart);

/* Shows the card and marks the bytes of whichever data-step is pointed at. */
extern const char inspector_script[];

#endif
