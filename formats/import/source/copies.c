#include "formats/import/source/copies.h"

#include <string.h>

#include "formats/import/source/arrays.h"
#include "formats/import/source/name_index.h"
#include "formats/import/source/phrase.h"
#include "formats/import/source/scan.h"

/* CircuitPython's drivers copy their start sequence, and then patch its voltages. */
static void mark_originals(struct source *source, const struct buffer *names, struct phrase value,
                           struct array *copy)
{
    for (const struct lexeme *at = value.at; at < value.end; at++) {
        size_t count;
        const struct indexed_name *found = name_index_find(names, at, &count);

        for (size_t i = 0; i < count && source_spend(source, 1); i++) {
            struct array *original = ITEMS(source->arrays, struct array) + found[i].index;

            if (original == copy || lexeme_is(at + 1, "[") || lexeme_is(at - 2, "len") ||
                (*original->scope && strcmp(original->scope, copy->scope) != 0))
                continue;
            original->copy_changed_at = copy->changed_at;
            copy->is_copy |= !original->problem && original->length == copy->length;
        }
    }
}

/* The first statement after this mention that alters the name, or NULL. */
static const struct definition *next_change(struct source *source, const struct lexeme *name)
{
    size_t position = scan_site(source, name, NULL).position;
    const struct definition *first = NULL;

    for (struct definition *each = NULL; (each = definition_next(source, name, each));)
        if (each->kind == DEFINITION_CHANGE && each->site.position > position)
            first = each;
    return first;
}

/* `memcpy(copy, original, size)`, where the copy is changed too. Either may have a cast. */
static void mark_copied(struct source *source, const struct buffer *names,
                        const struct lexeme *call)
{
    struct phrase rest = scan_from(source, call + 1);
    struct phrase arguments;
    size_t count;

    if (!phrase_take_group(source, &rest, "(", &arguments))
        return;
    struct phrase to = phrase_split(source, &arguments, ",");
    struct phrase from = phrase_split(source, &arguments, ",");
    if (phrase_is_empty(to) || phrase_is_empty(from))
        return;
    const struct definition *change = next_change(source, to.end - 1);
    const struct indexed_name *found = name_index_find(names, from.end - 1, &count);
    for (size_t i = 0; change && i < count && source_spend(source, 1); i++)
        ITEMS(source->arrays, struct array)[found[i].index].copy_changed_at = change->name.line;
}

void copies_follow(struct source *source)
{
    const struct declaration *declarations = ITEMS(source->declarations, const struct declaration);
    size_t count = ITEM_COUNT(source->declarations, struct declaration);
    struct array *first = ITEMS(source->arrays, struct array);
    struct array *array = first;
    struct buffer names = {0};

    for (size_t i = 0; i < count; i++, array += 1 + array->row_count)
        name_index_add(&names, array->declared, (size_t)(array - first));
    name_index_sort(&names);
    source->out_of_memory |= names.failed;
    array = first;
    for (size_t i = 0; i < count && source_spend(source, 1); i++, array += 1 + array->row_count)
        if (array->changed_at && source->language != LANGUAGE_C)
            mark_originals(source, &names, declarations[i].value, array);

    struct phrase all = phrase_of_source(source);
    for (const struct lexeme *at = all.at; source->language == LANGUAGE_C && at < all.end; at++)
        if (at->kind == LEXEME_NAME && lexeme_is_among(at, "memcpy memcpy_P memmove"))
            mark_copied(source, &names, at);
    buffer_free(&names);
}
