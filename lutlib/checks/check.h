/* The named checks that `check`, `compile`, `upload` and the burns all run. See docs/checks.md. */
#ifndef LUTLIB_CHECKS_CHECK_H
#define LUTLIB_CHECKS_CHECK_H

#include "lutlib/model/document.h"

/* The reason that a finding is given when the caller, not the file, waives it. */
#define WAIVED_BY_OPTION "--allow"

struct inspection;

struct check {
    const char *name;
    const char *summary;

    /* Either may be NULL. See checks/inspection.h. */
    void (*of_entry)(const struct inspection *inspection);
    void (*of_document)(const struct inspection *inspection);
};

/* Ends with a row whose name is NULL. */
extern const struct check checks[];

/* In any letter case. Fails with STATUS_USAGE and the nearest name. */
bool check_find(const char *name, const struct check **check, struct error *error);

/*
 * Runs every check and adds what they find. The document's waivers apply, and so do the names in
 * `allowed`, which ends with NULL or is NULL. Findings borrow their waivers' reasons from the
 * document. A waiver of an unknown check is an error among the findings; the call itself fails
 * only for an unknown name in `allowed`, or for lack of memory.
 */
bool check_document(const struct document *document, const char *const allowed[],
                    struct findings *findings, struct error *error);

/* The same for one of its entries, leaving out the checks of the document as a whole. */
bool check_entry(const struct document *document, const struct entry *entry,
                 const char *const allowed[], struct findings *findings, struct error *error);

/* Whether no error stands, and if `strict`, no warning either. */
bool check_passes(const struct findings *findings, bool strict);

#endif
