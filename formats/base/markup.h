/* Users' text inside HTML, SVG and XML. */
#ifndef FORMATS_BASE_MARKUP_H
#define FORMATS_BASE_MARKUP_H

#include "lutlib/base/buffer.h"

/*
 * Appends any bytes so that they are safe as content and in a quoted attribute. Control characters
 * and stray bytes, which XML cannot hold even as references, show as \xNN.
 */
void markup_put_text(struct buffer *out, const char *text);

#endif
