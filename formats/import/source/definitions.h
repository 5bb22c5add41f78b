/* Everything that the file says about each name, kept so that a use can be resolved later. */
#ifndef FORMATS_IMPORT_SOURCE_DEFINITIONS_H
#define FORMATS_IMPORT_SOURCE_DEFINITIONS_H

#include "formats/import/source/source.h"

enum definition_kind {
    DEFINITION_MACRO,
    DEFINITION_UNDEF,
    DEFINITION_CONSTANT,
    DEFINITION_VARIABLE, /* has a value only while the program runs */
    DEFINITION_CHANGE,   /* a statement that alters the name, or an element of it */
    DEFINITION_CLASS,
    DEFINITION_STRUCT, /* of an opcode and an array; the body is that array's size */
};

struct definition {
    enum definition_kind kind;
    struct lexeme name;
    struct site site;
    struct phrase body;
    struct phrase parameters; /* of a macro that takes some */
    bool takes_arguments;
    bool forced;     /* by --set, which outranks the file */
    bool used;       /* by some array */
    uint32_t offset; /* added to the body: an enumerator counts on from the last one with a value */
    const struct lexeme *type;       /* of a C constant, or NULL */
    const struct lexeme *written_in; /* the function that sets a Python attribute, or NULL */
    struct definition *older;
};

void definition_add(struct source *source, const struct definition *definition);

/* Where the names in its body are looked up, for a use at the site. */
struct site definition_body_site(const struct definition *definition, struct site use);

/* Walks the name's definitions, newest first. `after` is NULL at the start. */
struct definition *definition_next(struct source *source, const struct lexeme *name,
                                   const struct definition *after);

/*
 * The #define or #undef that is in force at the site, or NULL. It is also NULL where that depends
 * on an undecided #if, and then `*doubt` is that branch rather than 0.
 */
struct definition *definition_of_macro(struct source *source, const struct lexeme *name,
                                       struct site site, uint16_t *doubt);

/* A statement that alters the name as it is seen from the site, or NULL. */
const struct definition *definition_of_change(struct source *source, const struct lexeme *name,
                                              struct site site);

/*
 * The one constant that the name stands for at the site. Fails, with the cause, if it is unknown,
 * a variable, or written in two different ways.
 */
bool definition_of_constant(struct source *source, const struct lexeme *name, struct site site,
                            const struct definition **constant, struct error *error);

#endif
