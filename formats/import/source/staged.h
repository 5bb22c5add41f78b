/* Data that is put into a buffer just before it is sent: `data[0] = 0x36; send(data, 1);`. */
#ifndef FORMATS_IMPORT_SOURCE_STAGED_H
#define FORMATS_IMPORT_SOURCE_STAGED_H

#include "formats/import/source/calls.h"

/*
 * Appends the bytes, if `arguments` are a buffer and a count, and the statements right before the
 * call `name` give each of those bytes a constant.
 */
bool staged_take(const struct caller *caller, const struct lexeme *name, struct phrase arguments,
                 struct buffer *data);

#endif
