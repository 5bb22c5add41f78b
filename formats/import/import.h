/* Waveforms from drivers' source files. */
#ifndef FORMATS_IMPORT_IMPORT_H
#define FORMATS_IMPORT_IMPORT_H

#include "formats/base/input_options.h"
#include "formats/import/source/lexer.h"

/*
 * Fills a document whose target is set, or has no controller. Headers are looked for beside
 * `path` unless that is NULL.
 */
bool import_source(const char *text, enum language language, const char *path,
                   const struct input_options *options, struct document *document,
                   struct findings *notes, struct error *error);

#endif
