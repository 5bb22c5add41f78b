/* A comparison in the words of `diff`. */
#ifndef FORMATS_REPORT_COMPARISON_H
#define FORMATS_REPORT_COMPARISON_H

#include "lutlib/compare/compare.h"

/* A line for each remark. */
void comparison_put_remarks(struct buffer *out, const struct comparison *comparison);

#endif
