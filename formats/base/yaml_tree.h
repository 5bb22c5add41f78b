/*
 * YAML as a tree whose nodes know their place. Every kind of YAML file is read through here, so
 * all share the encodings, the limits and the rule that no key is ignored or given twice.
 * Keys match in any letter case.
 */
#ifndef FORMATS_BASE_YAML_TREE_H
#define FORMATS_BASE_YAML_TREE_H

#include "lutlib/base/arena.h"
#include "lutlib/base/quantity.h"

#define YAML_MAX_BYTES (1024 * 1024)
#define YAML_MAX_DEPTH 16
#define YAML_MAX_NODES 50000 /* with aliases expanded */
#define YAML_MAX_KEYS 256    /* in one mapping */

enum node_kind {
    NODE_SCALAR,
    NODE_LIST,
    NODE_MAPPING,
};

struct node {
    enum node_kind kind;
    struct place place;
    const char *key; /* within a mapping; otherwise NULL */
    struct place key_place;
    const char *text;   /* of a scalar; otherwise "" */
    const char *source; /* the file's text from `place` on */
    const struct node *first;
    const struct node *next;
    size_t count; /* of children */
};

#define NODE_EACH(child, parent)                                                                   \
    for (const struct node *(child) = (parent)->first; (child); (child) = (child)->next)

/* `*documents` lists the root of each document, and is never empty. The arena owns the tree. */
bool yaml_parse_all(struct arena *arena, const uint8_t *bytes, size_t length,
                    const struct node **documents, struct error *error);

/* For files of one document. */
bool yaml_parse(struct arena *arena, const uint8_t *bytes, size_t length, const struct node **root,
                struct error *error);

/* Finds the places of a scalar's characters, through quotes and folded lines. */
struct node_cursor {
    const char *text;   /* the next character of the scalar to find */
    const char *source; /* where to look for it */
    struct place place; /* of `source` */
};

struct node_cursor node_cursor(const struct node *scalar);

/* `character` points into the scalar's text, no earlier than in the call before. */
struct place node_cursor_place(struct node_cursor *cursor, const char *character);

/* NULL if the key, or the mapping itself, is absent. */
const struct node *node_find(const struct node *mapping, const char *key);
bool node_require(const struct node *mapping, const char *key, const struct node **value,
                  struct error *error);

/* Checks that the file says `<key>: 1`, the only format version so far. */
bool node_expect_version(const struct node *root, const char *key, struct error *error);

/* These accept a NULL node and then leave the result alone, so optional keys need no `if`. */
bool node_expect(const struct node *node, enum node_kind kind, struct error *error);
bool node_expect_keys(const struct node *node, const char *const keys[], struct error *error);
bool node_text(const struct node *node, const char **text, struct error *error);
bool node_boolean(const struct node *node, bool *value, struct error *error);
bool node_integer(const struct node *node, int64_t least, int64_t most, int64_t *value,
                  struct error *error);
bool node_quantity(const struct node *node, enum unit unit, int32_t *value, struct error *error);
bool node_choice(const struct node *node, const char *const names[], int *index,
                 struct error *error);

/* `[least, most]` */
bool node_range(const struct node *node, enum unit unit, int32_t *least, int32_t *most,
                struct error *error);

#endif
