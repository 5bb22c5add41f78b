/* Mending DC drift. docs/tuning.md says what is kept and what it costs. */
#ifndef LUTLIB_BALANCE_BALANCE_H
#define LUTLIB_BALANCE_BALANCE_H

#include "lutlib/model/document.h"

enum balance_form {
    BALANCE_AS_IT_IS,
    BALANCE_DIFFERENTIAL, /* absolute rows first become those of the pixels that change */
};

/*
 * Fills a zeroed document with the same bands, each within the dc-balance check's limit, or fails
 * with the limit that stops it. The result borrows from `document`; free it either way.
 */
bool balance_document(const struct document *document, enum balance_form form,
                      struct document *balanced, struct findings *notes, struct error *error);

#endif
