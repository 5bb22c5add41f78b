/* The bytes that an initialiser, a list expression or a byte string stands for. */
#ifndef FORMATS_IMPORT_SOURCE_LIST_H
#define FORMATS_IMPORT_SOURCE_LIST_H

#include "formats/import/source/source.h"

/* Room for a whole OTP dump. Longer lists are pictures. */
#define LIST_MAX_BYTES 16384

/* The sign that stands in a list for an included file that was not read. */
#define LIST_MISSING_INCLUDE "#include"

/* Appends the bytes. The phrase's macros are expanded already. */
bool list_read(struct source *source, struct phrase value, struct site site, struct buffer *bytes,
               struct error *error);

/* Narrows the phrase to the items of the list, if it is one list in brackets. */
bool list_open(struct source *source, struct phrase *value);

/* Adds zeros up to the length. */
bool list_pad(struct buffer *bytes, int64_t length, struct place place, struct error *error);

bool list_put_value(struct source *source, struct phrase item, struct site site,
                    struct buffer *bytes, struct error *error);

bool list_read_devicetree(struct source *source, struct phrase value, struct site site,
                          struct buffer *bytes, struct error *error);

#endif
