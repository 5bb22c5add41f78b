/* C, Python and Rust: an array for each command, and a table of them all in the order to send. */
#ifndef FORMATS_EMIT_LANGUAGES_H
#define FORMATS_EMIT_LANGUAGES_H

#include "formats/emit/listing.h"

struct output_language;

extern const struct output_language language_c;
extern const struct output_language language_python;
extern const struct output_language language_rust;

void language_put_file(struct buffer *out, const struct output_language *language,
                       const struct listing *listings, size_t count);

#endif
