#include "formats/import/source/name_index.h"

#include <stdlib.h>
#include <string.h>

#define MOST_NAMESAKES 256

static int compare(const void *first, const void *second)
{
    const struct indexed_name *a = first;
    const struct indexed_name *b = second;

    if (a->name->length != b->name->length)
        return a->name->length < b->name->length ? -1 : 1;
    int order = memcmp(a->name->text, b->name->text, a->name->length);
    return order ? order : (a->index > b->index) - (a->index < b->index);
}

void name_index_add(struct buffer *names, const struct lexeme *name, size_t index)
{
    buffer_append(names, &(struct indexed_name){name, index}, sizeof(struct indexed_name));
}

void name_index_sort(struct buffer *names)
{
    if (names->length > 0)
        qsort(names->data, ITEM_COUNT(*names, struct indexed_name), sizeof(struct indexed_name),
              compare);
}

const struct indexed_name *name_index_find(const struct buffer *names, const struct lexeme *name,
                                           size_t *count)
{
    const struct indexed_name *all = ITEMS(*names, const struct indexed_name);
    size_t total = ITEM_COUNT(*names, struct indexed_name);
    size_t low = 0;

    for (size_t high = total; low < high;) {
        size_t middle = low + (high - low) / 2;

        if (compare(&all[middle], &(struct indexed_name){name, 0}) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    for (*count = 0; low + *count < total && *count < MOST_NAMESAKES &&
                     lexemes_equal(all[low + *count].name, name);)
        ++*count;
    return *count ? all + low : NULL;
}
