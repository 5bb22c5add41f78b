/* The names that a row can use after `$`. */
#ifndef FORMATS_YAML_LETS_H
#define FORMATS_YAML_LETS_H

#include "formats/base/yaml_tree.h"

#define LET_MAX_NAME 63
#define ARITHMETIC_SIGNS "+-*/"

/* A count, or a time in microseconds. */
struct number {
    int64_t value;
    bool is_time;
};

/* "12" or "320ms". */
struct quantity_text number_text(struct number number);

struct let {
    const char *name;
    const char *text;
    struct place name_place; /* both unknown for --set */
    struct place place;
    bool used;
    bool hides;      /* a --set whose name the file has under 'let' */
    bool has_number; /* its text has been worked out, for the band that is being read */
    struct number number;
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
bool lets_use(struct lets *lets, const char *name, struct place place, struct let **let,
              struct error *error);

/* The next definition of the same name below this one, or NULL. */
struct let *lets_hidden_by(const struct lets *lets, const struct let *let);

/* Readies all layers for a band, whose own names can change what the others come to. */
void lets_start_band(struct lets *sets);

/* Puts "$push (line 4): " or "--set push: " in front of the message. The let may be NULL. */
void let_blame(const struct let *let, struct error *error);

/* In this layer only; NULL if it is not there. */
struct let *lets_find(const struct lets *lets, const char *name);

/* Appends "; did you mean ...?" if any layer has a name near this one. */
bool lets_suggest(const struct lets *lets, const char *name, struct error *error);

/* The length of the name at the start of the text, or 0. */
size_t let_name_length(const char *text);

#endif
