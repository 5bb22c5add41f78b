/* Users' text gets into generated source only through here. */
#ifndef FORMATS_EMIT_IDENTIFIER_H
#define FORMATS_EMIT_IDENTIFIER_H

#include "lutlib/base/arena.h"
#include "lutlib/base/buffer.h"

struct identifier {
    const char *lower;
    const char *upper;
};

/*
 * The ASCII letters and digits of both texts, with an underscore for each run of anything else.
 * Either text may be NULL. The arena owns the result.
 */
bool identifier_make(struct identifier *identifier, const char *text, const char *suffix,
                     struct arena *arena, struct error *error);

/* Appends the text with '_' for whatever could end or extend a comment in any of the languages. */
void comment_put_text(struct buffer *out, const char *text);

#endif
