#include "formats/yaml/lets.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "lutlib/base/names.h"

struct quantity_text number_text(struct number number)
{
    struct quantity_text text;

    if (number.is_time)
        return quantity_text((int32_t)number.value, UNIT_MILLISECOND);
    snprintf(text.text, sizeof(text.text), "%" PRId64, number.value);
    return text;
}

size_t let_name_length(const char *text)
{
    size_t length = 0;

    if (isdigit((unsigned char)text[0]))
        return 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length;
}

static bool is_name(const char *text)
{
    return text[0] && let_name_length(text) == strlen(text) && strlen(text) <= LET_MAX_NAME;
}

struct let *lets_find(const struct lets *lets, const char *name)
{
    for (size_t i = 0; i < lets->count; i++)
        if (names_equal(lets->items[i].name, name))
            return &lets->items[i];
    return NULL;
}

struct let *lets_hidden_by(const struct lets *lets, const struct let *let)
{
    bool passed = false;

    for (; lets; lets = lets->below) {
        struct let *found = lets_find(lets, let->name);

        if (found && passed)
            return found;
        passed |= found == let;
    }
    return NULL;
}

void lets_start_band(struct lets *sets)
{
    for (size_t i = 0; i < sets->count; i++)
        sets->items[i].hides |= lets_hidden_by(sets, &sets->items[i]) != NULL;
    for (struct lets *layer = sets; layer; layer = layer->below)
        for (size_t i = 0; i < layer->count; i++)
            layer->items[i].has_number = false;
}

static bool is_bare_sum(const char *text)
{
    return text[0] && text[0] != '$' && strpbrk(text + 1, ARITHMETIC_SIGNS);
}

void let_blame(const struct let *let, struct error *error)
{
    if (let && is_bare_sum(let->text))
        error_append(error, "; write a sum as $(%.40s)", let->text);
    if (let && place_is_known(let->place))
        error_prefix(error, "$%s (line %u): ", let->name, let->place.line);
    else if (let)
        error_prefix(error, "--set %s: ", let->name);
}

bool lets_read(const struct node *mapping, struct arena *arena, struct lets *lets,
               struct error *error)
{
    if (!mapping)
        return true;
    if (!node_expect(mapping, NODE_MAPPING, error))
        return false;
    lets->items = arena_alloc(arena, mapping->count, sizeof(*lets->items));
    if (!lets->items)
        return FAIL_NO_MEMORY(error);
    NODE_EACH (node, mapping) {
        struct let *let = &lets->items[lets->count++];

        *let = (struct let){.name = node->key, .name_place = node->key_place, .place = node->place};
        if (!is_name(node->key))
            return FAIL_AT(error, node->key_place,
                           "'%.80s' cannot follow a $; use a letter and then letters, digits or _, "
                           "%d at most",
                           node->key, LET_MAX_NAME);
        if (!node_text(node, &let->text, error))
            return false;
    }
    return true;
}

bool lets_from_options(const char *const sets[], struct arena *arena, struct lets *lets,
                       struct error *error)
{
    size_t count = 0;

    while (sets[count])
        count++;
    lets->items = arena_alloc(arena, count, sizeof(*lets->items));
    if (!lets->items)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; i < count; i++) {
        char *name = arena_copy_text(arena, sets[i]);
        char *equals = name ? strchr(name, '=') : NULL;

        if (!name)
            return FAIL_NO_MEMORY(error);
        if (equals)
            *equals = '\0';
        if (!equals || !equals[1] || !is_name(name))
            return FAIL(error, STATUS_USAGE, "--set takes NAME=VALUE, as in push=12, not '%.80s'",
                        sets[i]);
        if (lets_find(lets, name))
            return FAIL(error, STATUS_USAGE, "--set gives '%s' twice; keep one", name);
        lets->items[lets->count++] = (struct let){.name = name, .text = equals + 1};
    }
    return true;
}

bool lets_suggest(const struct lets *lets, const char *name, struct error *error)
{
    for (; lets; lets = lets->below) {
        const char *names[YAML_MAX_KEYS + 1] = {NULL};

        for (size_t i = 0; i < MIN(lets->count, YAML_MAX_KEYS); i++)
            names[i] = lets->items[i].name;
        const char *nearest = names_nearest(names, name);
        if (nearest) {
            error_append(error, "; did you mean '%s'?", nearest);
            return true;
        }
    }
    return false;
}

bool lets_use(struct lets *lets, const char *name, struct place place, struct let **let,
              struct error *error)
{
    *let = NULL;
    for (struct lets *layer = lets; layer; layer = layer->below) {
        struct let *found = lets_find(layer, name);

        if (found)
            found->used = true;
        if (!*let)
            *let = found;
    }
    if (*let)
        return true;
    error_set(error, STATUS_INVALID, place, "$%s is not defined", name);
    if (!lets_suggest(lets, name, error))
        error_append(error, "; add it under 'let', as in let: {%s: 10}", name);
    return false;
}
