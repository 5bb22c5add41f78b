/* A literal list in any language: items in brackets, after whatever names their type. */
#ifndef FORMATS_IMPORT_SOURCE_LIST_GENERIC_H
#define FORMATS_IMPORT_SOURCE_LIST_GENERIC_H

#include "formats/import/source/source.h"

struct generic_list {
    struct phrase items;
    struct phrase size; /* empty if it is left open */
    struct phrase row_size;
};

/*
 * Steps over `[1, 2]`, `{1, 2}`, `[30]uint8{1, 2}`, `new byte[] {1, 2}`, `Buffer.from([1, 2])`,
 * `byteArrayOf(1, 2)` and the like. False, and no step, for anything else.
 */
bool generic_list_take(struct source *source, struct phrase *phrase, struct generic_list *list);

#endif
