/* Typed access to the nodes of formats/base/yaml_tree.h. */
#include <ctype.h>
#include <string.h>

#include "formats/base/yaml_tree.h"
#include "lutlib/base/names.h"

static const char *label(const struct node *node)
{
    return node->key ? node->key : "this";
}

static void advance(struct node_cursor *cursor)
{
    if (*cursor->source++ == '\n')
        cursor->place = place_at_line(cursor->place.line + 1, 1);
    else if (((unsigned char)*cursor->source & 0xc0) != 0x80)
        cursor->place.column++;
}

struct node_cursor node_cursor(const struct node *scalar)
{
    struct node_cursor cursor = {scalar->text, scalar->source, scalar->place};
    const char *header_ends = *scalar->source == '&' ? " \n" : "\n";

    if (*scalar->source && strchr("|>&", *scalar->source))
        while (!strchr(header_ends, *cursor.source))
            advance(&cursor);
    return cursor;
}

/*
 * Folding and quoting change only white space and add only punctuation, so the scalar's visible
 * characters appear in the source in order. Escapes do not, and then the place is only near.
 */
struct place node_cursor_place(struct node_cursor *cursor, const char *character)
{
    for (; *cursor->text; cursor->text++) {
        if (isspace((unsigned char)*cursor->text) && cursor->text < character)
            continue;
        while (*cursor->source && *cursor->source != *cursor->text &&
               strchr(" \t\n\"'\\", *cursor->source))
            advance(cursor);
        if (cursor->text >= character)
            break;
        if (*cursor->source == *cursor->text)
            advance(cursor);
    }
    return cursor->place;
}

const struct node *node_find(const struct node *mapping, const char *key)
{
    if (!mapping || mapping->kind != NODE_MAPPING)
        return NULL;
    NODE_EACH (child, mapping)
        if (names_equal(child->key, key))
            return child;
    return NULL;
}

bool node_require(const struct node *mapping, const char *key, const struct node **value,
                  struct error *error)
{
    *value = node_find(mapping, key);
    return *value || FAIL_AT(error, mapping->place, "'%s' is missing; add it here", key);
}

bool node_expect_version(const struct node *root, const char *key, struct error *error)
{
    const struct node *version = node_find(root, key);

    if (!version)
        return FAIL_AT(error, root->place, "the format version is missing; start with '%s: 1'",
                       key);
    if (strcmp(version->text, "1") != 0)
        return FAIL_AT(error, version->place,
                       "this release reads format version 1, not '%.40s'; write '%s: 1', or get a "
                       "newer release",
                       version->text, key);
    return true;
}

bool node_expect(const struct node *node, enum node_kind kind, struct error *error)
{
    static const char *const shapes[] = {
        [NODE_SCALAR] = "a single value",
        [NODE_LIST] = "a list, as in [a, b]",
        [NODE_MAPPING] = "a mapping, as in {key: value}",
    };

    if (node && node->kind != kind)
        return FAIL_AT(error, node->place, "%.80s must be %s", label(node), shapes[kind]);
    return true;
}

bool node_expect_keys(const struct node *node, const char *const keys[], struct error *error)
{
    int index;

    if (!node)
        return true;
    if (!node_expect(node, NODE_MAPPING, error))
        return false;
    NODE_EACH (child, node)
        if (!names_choose(keys, "key", child->key, child->key_place, &index, error))
            return false;
    return true;
}

bool node_text(const struct node *node, const char **text, struct error *error)
{
    if (!node)
        return true;
    if (!node_expect(node, NODE_SCALAR, error))
        return false;
    if (!node->text[0])
        return FAIL_AT(error, node->place, "%.80s has no value; give one or remove it",
                       label(node));
    *text = node->text;
    return true;
}

bool node_boolean(const struct node *node, bool *value, struct error *error)
{
    static const char *const names[] = {"false", "true", "no", "yes", NULL};
    int index = 0;

    if (!node_choice(node, names, &index, error))
        return false;
    if (node)
        *value = index % 2;
    return true;
}

bool node_integer(const struct node *node, int64_t least, int64_t most, int64_t *value,
                  struct error *error)
{
    const char *text;

    return !node || (node_text(node, &text, error) &&
                     integer_parse(text, least, most, node->place, value, error));
}

bool node_quantity(const struct node *node, enum unit unit, int32_t *value, struct error *error)
{
    const char *text;

    return !node ||
           (node_text(node, &text, error) && quantity_parse(text, unit, node->place, value, error));
}

bool node_choice(const struct node *node, const char *const names[], int *index,
                 struct error *error)
{
    const char *text;

    return !node ||
           (node_text(node, &text, error) &&
            names_choose(names, node->key ? node->key : "value", text, node->place, index, error));
}

bool node_range(const struct node *node, enum unit unit, int32_t *least, int32_t *most,
                struct error *error)
{
    if (!node)
        return true;
    if (node->kind != NODE_LIST || node->count != 2)
        return FAIL_AT(error, node->place, "%.80s must be two values, as in [least, most]%s",
                       label(node), node->count > 2 ? "; write a decimal comma as a point" : "");
    if (!node_quantity(node->first, unit, least, error) ||
        !node_quantity(node->first->next, unit, most, error))
        return false;
    if (*least > *most)
        return FAIL_AT(error, node->place, "%.80s runs backwards; put %s first", label(node),
                       quantity_text(*most, unit).text);
    return true;
}
