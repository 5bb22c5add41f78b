/* Finds a file's functions or arrays by name, without going through them all. */
#ifndef FORMATS_IMPORT_SOURCE_NAME_INDEX_H
#define FORMATS_IMPORT_SOURCE_NAME_INDEX_H

#include "formats/import/source/source.h"

struct indexed_name {
    const struct lexeme *name;
    size_t index;
};

/* `names` holds struct indexed_name. Sort it once, after the last has been added. */
void name_index_add(struct buffer *names, const struct lexeme *name, size_t index);
void name_index_sort(struct buffer *names);

/* Those of that spelling, in the order of their indexes. */
const struct indexed_name *name_index_find(const struct buffer *names, const struct lexeme *name,
                                           size_t *count);

#endif
