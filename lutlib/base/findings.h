/* What is worth telling the user but does not stop the work: checks' findings and plain notes. */
#ifndef LUTLIB_BASE_FINDINGS_H
#define LUTLIB_BASE_FINDINGS_H

#include "lutlib/base/error.h"

enum severity {
    SEVERITY_NOTE,
    SEVERITY_WARNING,
    SEVERITY_ERROR,
};

struct finding {
    enum severity severity;
    struct place place;
    const char *check;  /* NULL for a reader's or the compiler's note */
    const char *waiver; /* the reason, borrowed from whoever waived it; NULL if it stands */
    char message[512];
};

/* A zeroed list is empty and ready. */
struct findings {
    struct finding *items;
    size_t count;
    size_t capacity;
    bool failed; /* memory ran out, so the list is incomplete and must not count as a pass */
};

/* Both ignore a NULL list, and a finding that the list already has. */
void findings_add(struct findings *findings, const struct finding *finding);
void findings_note(struct findings *findings, struct place place, const char *format, ...)
    PRINTF_LIKE(3, 4);

bool findings_has(const struct findings *findings, const struct finding *finding);

/* Counts the findings of this severity that are not waived. */
size_t findings_count(const struct findings *findings, enum severity severity);
void findings_free(struct findings *findings);

const char *severity_name(enum severity severity);

#endif
