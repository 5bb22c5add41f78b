/* The names that a row can use after `$`. */
#ifndef FORMATS_YAML_LETS_H
#define FORMATS_YAML_LETS_H

#include "formats/base/yaml_tree.h"

#define LET_MAX_NAME 63

struct let {
    const char *name;
    const char *text;
    struct place name_place; /* both unknown for --set */
    struct place place;
    bool used;
};

/* One layer of names over those of `below`. */
struct lets {
    struct let *items;
    size_t count;
    struct lets *below;
};

/* From a `let` mapping, which may be NULL. */
bool lets_read(const struct node *mapping, struct arena *arena, struct lets *lets,
               struct error *error);

/* From NAME=VALUE texts; the list ends with NULL. */
bool lets_from_options(const char *const sets[], struct arena *arena, struct lets *lets,
                       struct error *error);

/* The topmost definition. It and those that it hides count as used. */
bool lets_use(struct lets *lets, const char *name, struct place place, const struct let **let,
              struct error *error);

/* In this layer only; NULL if it is not there. */
struct let *lets_find(const struct lets *lets, const char *name);

/* Appends "; did you mean ...?" if any layer has a name near this one. */
bool lets_suggest(const struct lets *lets, const char *name, struct error *error);

/* The length of the name at the start of the text, or 0. */
size_t let_name_length(const char *text);

#endif
