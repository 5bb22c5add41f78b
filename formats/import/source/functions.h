/* Where a file's functions start and end, by their braces or their indentation. */
#ifndef FORMATS_IMPORT_SOURCE_FUNCTIONS_H
#define FORMATS_IMPORT_SOURCE_FUNCTIONS_H

#include "formats/import/source/source.h"

struct function {
    const struct lexeme *name;
    const struct lexeme *owner; /* its class, or NULL */
    struct phrase body;
};

/* Appends a struct function for each outermost one. */
void functions_find(struct source *source, struct buffer *functions);

bool language_indents(enum language language);

/* The end of the line that `first` starts, and of all lines after it that are indented further. */
const struct lexeme *end_of_indented(struct source *source, const struct lexeme *first,
                                     const struct lexeme *end);

#endif
