/* Passwords in text that is about to be shown or stored. */
#ifndef FORMATS_BASE_PASSWORD_H
#define FORMATS_BASE_PASSWORD_H

#include "lutlib/base/buffer.h"

/* The first that is written as in "://user:SECRET@" or "password=SECRET", or NULL. */
const char *password_find(const char *text, size_t *length);

/* Appends the text with *** for each. */
void password_put_hidden(struct buffer *out, const char *text);

#endif
