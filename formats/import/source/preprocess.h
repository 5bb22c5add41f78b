/* Follows #if, #define and #include "...", as far as the file itself decides them. */
#ifndef FORMATS_IMPORT_SOURCE_PREPROCESS_H
#define FORMATS_IMPORT_SOURCE_PREPROCESS_H

#include "formats/import/source/source.h"

/* Fills the source's lexemes, branches and macros. The arguments are those of source_read(). */
bool preprocess(struct source *source, const char *text, const char *path, const char *const sets[],
                struct error *error);

#endif
