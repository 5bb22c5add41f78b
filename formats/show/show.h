/* Timing diagrams of a document, and the figures that go with them. See docs/show.md. */
#ifndef FORMATS_SHOW_SHOW_H
#define FORMATS_SHOW_SHOW_H

#include "lutlib/model/document.h"

enum show_format {
    SHOW_TEXT,
    SHOW_SVG,
    SHOW_HTML,
    SHOW_JSON,
};

/* Ends with NULL. */
extern const char *const show_format_names[];

#define SHOW_USUAL_COLUMNS 100

struct show {
    const char *path;
    const struct document *document;
    const struct entry *const *only; /* the entries to draw, or NULL for all */
    size_t only_count;
    const struct findings *findings;
    unsigned columns; /* for text, as is `colour` */
    bool colour;
};

bool show_write(struct buffer *out, const struct show *show, enum show_format format,
                struct error *error);

#endif
