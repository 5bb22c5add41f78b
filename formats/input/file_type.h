/* Which type an input has, by its name and then by its text. */
#ifndef FORMATS_INPUT_FILE_TYPE_H
#define FORMATS_INPUT_FILE_TYPE_H

#include "lutlib/base/buffer.h"
#include "formats/import/source/lexer.h"

enum file_type {
    FILE_TYPE_UNKNOWN,
    FILE_TYPE_BINARY,
    FILE_TYPE_YAML,
    FILE_TYPE_COMMANDS,
    FILE_TYPE_PLAIN_HEX,
    FILE_TYPE_DUMP,
    FILE_TYPE_INTEL_HEX,
    FILE_TYPE_C, /* from here on, source code */
    FILE_TYPE_PYTHON,
    FILE_TYPE_RUST,
    FILE_TYPE_DEVICETREE,
    FILE_TYPE_GENERIC,
    FILE_TYPE_LUA,
};

/* Only for extensions that leave no doubt. */
enum file_type file_type_of_path(const char *path);

/* `text` comes from text_decode(). */
enum file_type file_type_of_text(const char *text);

/* By the path if that tells, and else by the contents. */
enum file_type file_type_of_file(const char *path, const struct buffer *contents);

bool file_type_is_source(enum file_type type);

/* Only for source code. */
enum language file_type_language(enum file_type type);

#endif
