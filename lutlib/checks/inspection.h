/* What a check is given. A new check is a function declared here and a row in check.c. */
#ifndef LUTLIB_CHECKS_INSPECTION_H
#define LUTLIB_CHECKS_INSPECTION_H

#include "lutlib/check.h"
#include "lutlib/figures.h"

struct inspection {
    const struct document *document;

    /* NULL for a check of the document. */
    const struct entry *entry;
    const struct lut *lut;
    const struct figures *figures;

    /* For inspection_report(). */
    const struct check *check;
    const char *const *allowed;
    struct findings *findings;
};

/* Give the cause, then the mend. This adds the check's name, the band and any waiver. */
void inspection_report(const struct inspection *inspection, enum severity severity,
                       struct place place, const char *format, ...) PRINTF_LIKE(4, 5);

#endif
