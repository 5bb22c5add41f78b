/* The nest of #if, #elif, #else and #endif that the preprocessor is in. */
#ifndef FORMATS_IMPORT_SOURCE_CONDITIONALS_H
#define FORMATS_IMPORT_SOURCE_CONDITIONALS_H

#include "formats/import/source/branches.h"

struct conditional {
    struct branch arms; /* what its undecided arms share */
    uint16_t branch;    /* of the present arm */
    bool skipping;      /* the present arm */
    bool settled;       /* no later arm can be compiled */
};

/* Zeroed, it is outside any #if. */
struct conditionals {
    struct conditional open[SOURCE_MAX_DEPTH + 1];
    size_t depth;
};

bool conditionals_skipping(const struct conditionals *nest);
uint16_t conditionals_branch(const struct conditionals *nest);

/*
 * Follows a directive, given without its #, and ignores those of other kinds. `ahead` stands at
 * the line after it.
 */
bool conditionals_follow(struct conditionals *nest, struct source *source, struct phrase directive,
                         struct lexer ahead, struct error *error);

#endif
