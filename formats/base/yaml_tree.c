#include "formats/base/yaml_tree.h"

#include <ctype.h>
#include <string.h>
#include <yaml.h>

#include "formats/base/text.h"
#include "lutlib/base/names.h"

#define MAX_ANCHORS 256

struct anchor {
    const char *name;
    const struct node *node;
    size_t nodes;
    size_t bytes;
};

struct builder {
    yaml_parser_t parser;
    yaml_event_t event;
    struct arena *arena;
    struct error *error;
    const char *cursor; /* libyaml counts characters, so this follows it in bytes */
    size_t cursor_index;
    size_t nodes; /* both as if every alias were written out */
    size_t bytes;
    struct anchor anchors[MAX_ANCHORS];
    size_t anchor_count;
};

static struct place place_of(yaml_mark_t mark)
{
    return place_at_line(mark.line + 1, mark.column + 1);
}

static const char *source_at(struct builder *builder, yaml_mark_t mark)
{
    for (; builder->cursor_index < mark.index && *builder->cursor; builder->cursor_index++)
        do
            builder->cursor++;
        while (((unsigned char)*builder->cursor & 0xc0) == 0x80);
    return builder->cursor;
}

static bool advance(struct builder *builder)
{
    const yaml_parser_t *parser = &builder->parser;

    yaml_event_delete(&builder->event);
    if (yaml_parser_parse(&builder->parser, &builder->event))
        return true;
    if (!parser->problem)
        return FAIL_NO_MEMORY(builder->error);
    if (parser->error == YAML_READER_ERROR)
        return FAIL_AT(builder->error, place_at_offset(parser->problem_offset),
                       "not valid YAML: %s", parser->problem);

    error_set(builder->error, STATUS_INVALID, place_of(parser->problem_mark), "not valid YAML: %s",
              parser->problem);
    if (parser->context)
        error_append(builder->error, " %s from line %zu", parser->context,
                     parser->context_mark.line + 1);
    error_append(builder->error, *source_at(builder, parser->problem_mark) == '\t'
                                     ? "; indent with spaces, not tabs"
                                     : "; check the indentation, brackets and quotes here");
    return false;
}

static bool charge(struct builder *builder, size_t nodes, size_t bytes, struct place place)
{
    builder->nodes += nodes;
    builder->bytes += bytes;
    if (builder->nodes > YAML_MAX_NODES || builder->bytes > 4 * YAML_MAX_BYTES)
        return FAIL_AT(
            builder->error, place,
            "with its aliases expanded, the file passes the limit of %d values or %d MiB "
            "here; make it smaller",
            YAML_MAX_NODES, 4 * YAML_MAX_BYTES >> 20);
    return true;
}

static bool build_alias(struct builder *builder, struct node *node)
{
    const char *name = (const char *)builder->event.data.alias.anchor;

    for (size_t i = builder->anchor_count; i-- > 0;) {
        const struct anchor *anchor = &builder->anchors[i];

        if (strcmp(anchor->name, name) != 0)
            continue;
        if (!charge(builder, anchor->nodes, anchor->bytes, node->place))
            return false;
        *node = *anchor->node;
        node->key = NULL;
        node->next = NULL;
        return true;
    }
    return FAIL_AT(builder->error, node->place, "*%.80s has no finished &%.80s before it", name,
                   name);
}

/* YAML's ways to write "no value", which must not pass for a name or a reason. */
static bool is_null(const yaml_event_t *event)
{
    const char *text = (const char *)event->data.scalar.value;

    return event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
           (strcmp(text, "~") == 0 || names_equal(text, "null"));
}

static bool build_scalar(struct builder *builder, struct node *node)
{
    const char *text = (const char *)builder->event.data.scalar.value;
    size_t length = builder->event.data.scalar.length;

    if (strlen(text) != length)
        return FAIL_AT(builder->error, node->place, "the text has a NUL character; remove it");
    if (strstr(text, TEXT_REPLACEMENT))
        return FAIL_AT(builder->error, node->place,
                       "'%.80s' has a character in an unknown code page; save the file as UTF-8",
                       text);
    node->text = is_null(&builder->event) ? "" : arena_copy_text(builder->arena, text);
    if (!node->text)
        return FAIL_NO_MEMORY(builder->error);
    return charge(builder, 0, length, node->place);
}

static bool build(struct builder *builder, size_t depth, struct node **result);

static bool check_key(const struct node *mapping, const struct node *key, struct error *error)
{
    if (key->kind != NODE_SCALAR)
        return FAIL_AT(error, key->place, "a key must be a plain name");
    if (mapping->count == YAML_MAX_KEYS)
        return FAIL_AT(error, key->place, "a mapping may have at most %d keys", YAML_MAX_KEYS);

    /* In {vcom: -0,8V} YAML itself splits the value at the comma. */
    if (mapping->count > 0 && isdigit((unsigned char)key->source[0]) && key->source[-1] == ',' &&
        isdigit((unsigned char)key->source[-2]) && key->source[strlen(key->text)] != ':')
        return FAIL_AT(error, key->place, "',%.40s' follows a decimal comma; write a point instead",
                       key->text);

    const struct node *earlier = node_find(mapping, key->text);
    if (earlier)
        return FAIL_AT(error, key->place,
                       "duplicate key '%.80s', first given on line %u; remove one", key->text,
                       earlier->key_place.line);
    return true;
}

static bool build_children(struct builder *builder, size_t depth, struct node *parent)
{
    const struct node **link = &parent->first;

    if (depth == YAML_MAX_DEPTH)
        return FAIL_AT(builder->error, parent->place,
                       "the YAML nests deeper than the limit of %d levels", YAML_MAX_DEPTH);
    while (advance(builder)) {
        struct node *key = NULL;
        struct node *child;

        if (builder->event.type == YAML_SEQUENCE_END_EVENT ||
            builder->event.type == YAML_MAPPING_END_EVENT)
            return true;
        if (parent->kind == NODE_MAPPING &&
            !(build(builder, depth + 1, &key) && check_key(parent, key, builder->error) &&
              advance(builder)))
            return false;
        if (!build(builder, depth + 1, &child))
            return false;
        if (key) {
            child->key = key->text;
            child->key_place = key->place;
        }
        *link = child;
        link = &child->next;
        parent->count++;
    }
    return false;
}

static const char *anchor_name(const yaml_event_t *event)
{
    if (event->type == YAML_SCALAR_EVENT)
        return (const char *)event->data.scalar.anchor;
    if (event->type == YAML_SEQUENCE_START_EVENT)
        return (const char *)event->data.sequence_start.anchor;
    return (const char *)event->data.mapping_start.anchor;
}

/* Builds the node that the current event starts. */
static bool build(struct builder *builder, size_t depth, struct node **result)
{
    const yaml_event_t *event = &builder->event;
    struct node *node = *result = arena_alloc(builder->arena, 1, sizeof(*node));
    struct anchor anchor = {.node = node, .nodes = builder->nodes, .bytes = builder->bytes};

    if (!node)
        return FAIL_NO_MEMORY(builder->error);
    node->place = place_of(event->start_mark);
    node->source = source_at(builder, event->start_mark);
    node->text = "";
    if (event->type == YAML_ALIAS_EVENT)
        return build_alias(builder, node);

    if (anchor_name(event) && !(anchor.name = arena_copy_text(builder->arena, anchor_name(event))))
        return FAIL_NO_MEMORY(builder->error);
    if (event->type != YAML_SCALAR_EVENT)
        node->kind = event->type == YAML_SEQUENCE_START_EVENT ? NODE_LIST : NODE_MAPPING;
    if (!charge(builder, 1, 0, node->place) ||
        !(node->kind == NODE_SCALAR ? build_scalar(builder, node)
                                    : build_children(builder, depth, node)))
        return false;
    if (!anchor.name)
        return true;

    if (builder->anchor_count == MAX_ANCHORS)
        return FAIL_AT(builder->error, node->place, "a file may have at most %d anchors",
                       MAX_ANCHORS);
    anchor.nodes = builder->nodes - anchor.nodes;
    anchor.bytes = builder->bytes - anchor.bytes;
    builder->anchors[builder->anchor_count++] = anchor;
    return true;
}

static bool build_documents(struct builder *builder, struct node *documents)
{
    const struct node **link = &documents->first;

    while (advance(builder)) {
        struct node *root;

        if (builder->event.type == YAML_STREAM_END_EVENT)
            return documents->count > 0 ||
                   FAIL_AT(builder->error, NO_PLACE, "the file is empty, or holds only comments");
        if (builder->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        if (!advance(builder) || !build(builder, 0, &root))
            return false;
        if (root->kind == NODE_SCALAR && !root->text[0])
            continue;
        *link = root;
        link = &root->next;
        documents->count++;
    }
    return false;
}

static const char *decode_into(struct arena *arena, const uint8_t *bytes, size_t length,
                               struct error *error)
{
    struct buffer decoded = {0};
    const char *text = NULL;

    if (length > YAML_MAX_BYTES)
        error_set(error, STATUS_INVALID, NO_PLACE, "a YAML file may have at most %d KiB",
                  YAML_MAX_BYTES / 1024);
    else if (text_decode(bytes, length, &decoded, error) &&
             !(text = arena_copy_text(arena, buffer_text(&decoded))))
        (void)FAIL_NO_MEMORY(error);
    buffer_free(&decoded);
    return text;
}

bool yaml_parse_all(struct arena *arena, const uint8_t *bytes, size_t length,
                    const struct node **documents, struct error *error)
{
    struct builder builder = {.arena = arena, .error = error};

    builder.cursor = decode_into(arena, bytes, length, error);
    if (!builder.cursor)
        return false;
    struct node *list = arena_alloc(arena, 1, sizeof(*list));
    if (!list || !yaml_parser_initialize(&builder.parser))
        return FAIL_NO_MEMORY(error);
    *list = (struct node){.kind = NODE_LIST, .text = ""};
    *documents = list;

    yaml_parser_set_encoding(&builder.parser, YAML_UTF8_ENCODING);
    yaml_parser_set_input_string(&builder.parser, (const unsigned char *)builder.cursor,
                                 strlen(builder.cursor));
    bool ok = build_documents(&builder, list);
    yaml_event_delete(&builder.event);
    yaml_parser_delete(&builder.parser);
    return ok;
}

bool yaml_parse(struct arena *arena, const uint8_t *bytes, size_t length, const struct node **root,
                struct error *error)
{
    const struct node *documents;

    if (!yaml_parse_all(arena, bytes, length, &documents, error))
        return false;
    *root = documents->first;
    if ((*root)->next)
        return FAIL_AT(error, (*root)->next->place,
                       "a second YAML document starts here; this kind of file holds one");
    return true;
}
