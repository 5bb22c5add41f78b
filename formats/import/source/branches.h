/*
 * The arms of each #if that the file alone does not decide. All of them are read, and each lexeme
 * remembers its arm. Branch 0 is the code that is always compiled.
 */
#ifndef FORMATS_IMPORT_SOURCE_BRANCHES_H
#define FORMATS_IMPORT_SOURCE_BRANCHES_H

#include "formats/import/source/source.h"

struct branch {
    uint16_t parent;
    uint16_t first_arm;    /* the same for all arms of one #if */
    uint32_t line;         /* of the #if, or of the #include that led to it */
    struct lexeme subject; /* the first name in it that the file does not decide, or NAME */
};

/* `first_arm` is 0 for an #if's first. */
bool branch_add(struct source *source, struct branch branch, uint16_t *id, struct error *error);

/* Whether `outer` is compiled whenever `inner` is. */
bool branch_encloses(const struct source *source, uint16_t outer, uint16_t inner);

/* Whether the two are never compiled together. */
bool branches_exclude(const struct source *source, uint16_t a, uint16_t b);

/* Appends "the #if at line 3, which the file does not decide; ..." and how to decide it. */
void branch_explain(const struct source *source, uint16_t id, struct error *error);

/* Says that `what` depends on the branch, and how to decide it. Returns false. */
bool branch_blame(const struct source *source, uint16_t id, const struct lexeme *what,
                  struct error *error);

#endif
