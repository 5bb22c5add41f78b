/* Finds the names that a file defines and the lists that it declares, without parsing all of it. */
#ifndef FORMATS_IMPORT_SOURCE_SCAN_H
#define FORMATS_IMPORT_SOURCE_SCAN_H

#include "formats/import/source/definitions.h"

/* Something that may turn out to be bytes. */
struct declaration {
    const struct lexeme *name;
    struct site site;
    struct phrase value;
    struct phrase size;      /* empty if it is left open */
    struct phrase row_size;  /* of a table of two dimensions */
    struct phrase data_size; /* of the array in each row, if the rows are structs */
    struct phrase opcode;    /* what stands before the list in a call or a struct */
    bool is_macro;
    bool is_in_call;
    bool is_alias;     /* the value is a name, which may be that of a list */
    bool lacks_braces; /* or may lack them */
};

void scan_c(struct source *source);
void scan_python(struct source *source);
void scan_rust(struct source *source);
void scan_devicetree(struct source *source);
void scan_generic(struct source *source);

/* Whether the file is nothing but a list, or its values, cut out of a program. */
bool scan_bare_list(struct source *source);

/* The rest is for the scanners. Their lexemes are the source's own. */

#define ASSIGNMENTS "= += -= *= /= //= %= |= &= ^= <<= >>="

#define LIST_CHANGERS                                                                              \
    "append extend insert pop remove reverse sort clear update fill swap push splice shift "       \
    "unshift set"

/* Follows braces to know which function the scanner is in. Zeroed, it is in none. */
struct enclosure {
    const struct lexeme *function;
    size_t depth; /* of braces within it */
};

void enclosure_follow(struct enclosure *enclosure, const struct lexeme *lexeme);

struct site scan_site(const struct source *source, const struct lexeme *at,
                      const struct lexeme *scope);

/* From the lexeme to the end of the file. */
struct phrase scan_from(const struct source *source, const struct lexeme *at);

void declare(struct source *source, const struct declaration *declaration);

/* Defines the enumerators, as C and Rust write them. Returns the last lexeme that it has dealt
 * with. */
const struct lexeme *scan_enum(struct source *source, const struct lexeme *keyword,
                               const struct lexeme *scope);

/* Declares the fields of `{key: LIST, ...}`, with the record's name as their scope. */
void scan_record(struct source *source, const struct lexeme *name, struct phrase fields,
                 size_t depth);

/* A name for `key`, without any quotes, or for `owner[key]`. NULL only if memory has run out. */
const struct lexeme *scan_key_name(struct source *source, const struct lexeme *owner,
                                   const struct lexeme *key);

/* The same for `owner[key] =`, from its last sign. NULL if something else stands there. */
const struct lexeme *scan_subscript_name(struct source *source, const struct lexeme *equals);

/* Whether the value is `NAME` or `OWNER.NAME` and no more. */
bool scan_is_alias(struct phrase value);

/* Declares the list in `name(OPCODE, LIST)`. `openers` are what a list can start with. */
void scan_call(struct source *source, const struct lexeme *name, const struct lexeme *scope,
               const char *openers);

/* Each name that is followed by one of `followers` is a variable of the function. */
void scan_parameters(struct source *source, struct phrase parameters, const char *followers,
                     const struct lexeme *function);

/* What follows `name[i][j]` or `name.at(i)`. */
const struct lexeme *scan_past_indexes(struct source *source, const struct lexeme *name);

/* Records `name = value` as a change if the value is made from the name's old one. */
void scan_rebinding(struct source *source, const struct lexeme *name, const struct lexeme *scope,
                    struct phrase value);

/* Records `name = ...`, `name[i] += ...` and the like as a change. */
void scan_change(struct source *source, const struct lexeme *name, const struct lexeme *scope);

void scan_define(struct source *source, enum definition_kind kind, const struct lexeme *name,
                 const struct lexeme *scope, struct phrase body);

#endif
