/* One plot against time, across the width of a diagram. Lengths are in pixels. */
#ifndef FORMATS_SHOW_SVG_STRIP_H
#define FORMATS_SHOW_SVG_STRIP_H

#include "formats/show/chart.h"
#include "lutlib/base/buffer.h"

#define SVG_WIDTH 960
#define SVG_MARGIN 20
#define PLOT_LEFT 196
#define PLOT_WIDTH (SVG_WIDTH - SVG_MARGIN - PLOT_LEFT)

struct strip {
    struct buffer *out;
    const struct chart *chart;
    const struct chart_row *row;
    const struct curve_piece *pieces; /* kept, since a row can have millions of steps to walk */
    size_t piece_count;
    double top;
    double height;
};

/* Sets the strip's pieces, and keeps them in `storage` in place of what that held. */
void strip_curve(struct strip *strip, enum curve_kind kind, struct buffer *storage);

double svg_x_at(const struct chart *chart, double seconds);

/* Escapes the text, and draws nothing if it is empty. */
void svg_put_text(struct buffer *out, const char *classes, double x, double y, const char *text);

void strip_put_voltage(const struct strip *strip, enum curve_kind kind);
void strip_put_charge(const struct strip *strip);

/* A bracket for each group, with its count and what else is its own. */
void strip_put_groups(const struct strip *strip);

/* An invisible rectangle to point at for each step, named by its data-step attribute. */
void strip_put_targets(const struct strip *strip);

/* data-step="LANE.GROUP.PHASE", with a space in front. */
void svg_put_step_attribute(struct buffer *out, struct lut_field step);

#endif
