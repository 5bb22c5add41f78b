/* Two entries side by side: what the files of the comparison share. */
#ifndef LUTLIB_COMPARE_PAIR_H
#define LUTLIB_COMPARE_PAIR_H

#include "lutlib/compare/compare.h"

struct side {
    const struct entry *entry;
    struct lut lut; /* in the other side's mode, if its own is a guess */
    bool from_otp;
};

struct pair {
    struct comparison *comparison;
    const char *label; /* "up to 10C: " in front of each remark, or "" */
    struct side old;
    struct side now;
};

void pair_remark(const struct pair *pair, enum remark_kind kind, struct place place,
                 const char *format, ...) PRINTF_LIKE(4, 5);

void compare_rows(const struct pair *pair);
void compare_settings(const struct pair *pair);

#endif
