/* Settles on one candidate: the only one, or the one that --symbol names. Never the likeliest. */
#ifndef FORMATS_IMPORT_CHOICE_H
#define FORMATS_IMPORT_CHOICE_H

#include "formats/import/candidates.h"
#include "lutlib/base/findings.h"

/* `symbols` ends with NULL. A list that is too long for the message goes into the notes. */
bool choice_make(const struct search *search, const char *const symbols[], struct candidate *chosen,
                 struct findings *notes, struct error *error);

#endif
