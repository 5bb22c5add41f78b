/* What balancing changed, and what that costs in time and flashes. */
#ifndef FORMATS_SHOW_BALANCE_TEXT_H
#define FORMATS_SHOW_BALANCE_TEXT_H

#include "lutlib/model/document.h"

/* `now` is what balance_document() made of `old`. */
bool balance_put_changes(struct buffer *out, const struct document *old, const struct document *now,
                         struct error *error);

#endif
