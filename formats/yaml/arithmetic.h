/* `$(total - dark)`: exact arithmetic on counts and times, in rows and in the values of lets. */
#ifndef FORMATS_YAML_ARITHMETIC_H
#define FORMATS_YAML_ARITHMETIC_H

#include "formats/yaml/lets.h"

#define ARITHMETIC_MAX_DEPTH 64 /* of brackets and names within each other */

/* Reads the `$name` or `$(...)` at `*text` and moves past it. Errors are given `place`. */
bool arithmetic_read(const char **text, struct lets *lets, struct place place,
                     struct number *result, struct error *error);

/* The length of the number at the start of the text, with its unit if it is a time. */
size_t literal_length(const char *text);

/* Whether the text is meant as a time rather than a count. */
bool literal_is_time(const char *text);

#endif
