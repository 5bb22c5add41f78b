/* How much of an array a loop or a slice takes, counted from its first byte. 0 is unknown. */
#ifndef FORMATS_IMPORT_SOURCE_EXTENT_H
#define FORMATS_IMPORT_SOURCE_EXTENT_H

#include "formats/import/source/calls.h"

/* `keyword` starts the loop, and `index` is what stands in the array's brackets. */
size_t extent_of_loop(const struct caller *caller, const struct lexeme *keyword,
                      struct phrase index);

/* For `:36`, `0:36`, `..36` and `0..36`. */
size_t extent_of_slice(const struct caller *caller, struct phrase index);

#endif
