/* A chart's rows above their time axis, as SVG elements for a file or for the page. */
#ifndef FORMATS_SHOW_SVG_DIAGRAM_H
#define FORMATS_SHOW_SVG_DIAGRAM_H

#include "formats/show/svg_strip.h"

/* The rules for the classes that the elements have. */
extern const char svg_diagram_style[];

/* 0 if the chart takes no time, and so has no diagram. */
unsigned svg_diagram_height(const struct chart *chart);

void svg_put_diagram(struct buffer *out, const struct chart *chart, double top, bool with_targets);

#endif
