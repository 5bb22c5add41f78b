/* Plots in box-drawing characters. Each line has its label in a margin. */
#ifndef FORMATS_SHOW_TEXT_PLOT_H
#define FORMATS_SHOW_TEXT_PLOT_H

#include "formats/show/chart.h"
#include "lutlib/base/buffer.h"

#define TEXT_MARGIN 9

/* Parameters of the terminal's Select Graphic Rendition. */
#define PEN_BOLD "1"
#define PEN_FAINT "2"
#define PEN_RED "31"
#define PEN_YELLOW "33"
#define PEN_MAGENTA "35"
#define PEN_CYAN "36"

struct text_pen {
    struct buffer *out;
    unsigned columns; /* of a plot, without the margin */
    bool colour;
    const char *ink; /* NULL for the terminal's own */
};

/* Keeps the width of a whole line between 40 and 400 columns. */
struct text_pen text_pen_for(struct buffer *out, unsigned line_columns, bool colour);

void text_pen_dip(struct text_pen *pen, const char *ink);
void text_pen_end_line(struct text_pen *pen);

void text_plot_voltage(struct text_pen *pen, const struct chart *chart, const struct chart_row *row,
                       enum curve_kind kind);
void text_plot_charge(struct text_pen *pen, const struct chart *chart, const struct chart_row *row);
void text_plot_time_axis(struct text_pen *pen, const struct chart *chart);

#endif
