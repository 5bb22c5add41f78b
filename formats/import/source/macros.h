/* Defining macros, from the file and from --set. */
#ifndef FORMATS_IMPORT_SOURCE_MACROS_H
#define FORMATS_IMPORT_SOURCE_MACROS_H

#include "formats/import/source/source.h"

/* Follows `define NAME ...` and `undef NAME`, and ignores other directives. */
void macro_define(struct source *source, struct phrase directive, struct site site);

/* --set NAME=VALUE, or NAME=undefined. In a language without macros it makes a constant. */
bool macro_force(struct source *source, const char *assignment, struct error *error);

/* Whether the file made any use of such an assignment. */
bool macro_force_was_used(struct source *source, const char *assignment);

#endif
