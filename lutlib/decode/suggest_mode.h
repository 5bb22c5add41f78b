/* Telling a table of greys or of three colours by its rows, where nothing gave the mode. */
#ifndef LUTLIB_DECODE_SUGGEST_MODE_H
#define LUTLIB_DECODE_SUGGEST_MODE_H

#include "lutlib/model/document.h"

/* The program's own mode, unless that is a guess and the rows belie it. */
enum mode entry_likely_mode(const struct entry *entry);

/* Adds a note that names the --mode to try, where the likely mode is another. */
void document_suggest_mode(const struct document *document, struct findings *notes);

#endif
