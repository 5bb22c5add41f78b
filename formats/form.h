/* Which form an input has, by its name and then by its text. */
#ifndef FORMATS_FORM_H
#define FORMATS_FORM_H

#include "lutlib/buffer.h"

enum form {
    FORM_UNKNOWN,
    FORM_BINARY,
    FORM_YAML,
    FORM_COMMANDS,
    FORM_PLAIN_HEX,
    FORM_DUMP,
    FORM_INTEL_HEX,
    FORM_C, /* from here on, source code */
    FORM_PYTHON,
    FORM_RUST,
    FORM_DEVICETREE,
};

/* Only for extensions that leave no doubt. */
enum form form_of_path(const char *path);

/* `text` comes from text_decode(). */
enum form form_of_text(const char *text);

/* By the path if that tells, and else by the contents. */
enum form form_of_file(const char *path, const struct buffer *contents);

bool form_is_source(enum form form);

#endif
