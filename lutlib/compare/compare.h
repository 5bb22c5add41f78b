/* Compares two inputs by what they make a panel do, for `diff` and `check --against`. */
#ifndef LUTLIB_COMPARE_COMPARE_H
#define LUTLIB_COMPARE_COMPARE_H

#include "lutlib/model/document.h"

enum remark_kind {
    REMARK_DIFFERENCE, /* the panel would be driven differently */
    REMARK_PACKING,    /* other bytes for the same drive */
    REMARK_ROW,        /* spells out the row that the remarks before it are about */
    REMARK_NOTE,       /* what was left out of the comparison */
    REMARK_KINDS,
};

struct remark {
    struct remark *next;
    enum remark_kind kind;
    struct place place; /* in the new input */
    char text[];
};

/* Set the first three fields and zero the rest. */
struct comparison {
    const char *was;        /* the words before an old value: "was", "should be" */
    bool one_temperature;   /* compare only at temperature_mc, even if both have bands */
    int32_t temperature_mc; /* also picks the band to compare with a lone LUT */

    struct arena arena;
    struct remark *first;
    struct remark *last;
    size_t counts[REMARK_KINDS];
    bool failed;
};

/* Fails for lack of memory, or if an input has no waveform at the temperature. */
bool compare_documents(struct comparison *comparison, const struct document *old,
                       const struct document *now, struct error *error);

/* A line for each remark, as `diff` prints them. */
void comparison_put_remarks(struct buffer *out, const struct comparison *comparison);

void comparison_free(struct comparison *comparison);

#endif
