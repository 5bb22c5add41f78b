/* Telling a table of greys or of three colours by its rows, where nothing gave the mode. */
#ifndef LUTLIB_DECODE_SUGGEST_MODE_H
#define LUTLIB_DECODE_SUGGEST_MODE_H

#include "lutlib/model/document.h"

/* Adds a note that names the --mode to try, if the mode is a guess and the rows belie it. */
void document_suggest_mode(const struct document *document, struct findings *notes);

#endif
