/* All that is shown, measured once, and a writer for each format. */
#ifndef FORMATS_SHOW_SHEET_H
#define FORMATS_SHOW_SHEET_H

#include "formats/show/chart.h"
#include "formats/show/show.h"

struct sheet {
    const struct show *show;
    const struct chart *charts;
    size_t chart_count;
};

void sheet_put_text(struct buffer *out, const struct sheet *sheet);
void sheet_put_svg(struct buffer *out, const struct sheet *sheet);
void sheet_put_html(struct buffer *out, const struct sheet *sheet);
void sheet_put_json(struct buffer *out, const struct sheet *sheet);

#endif
