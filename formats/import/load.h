/* Takes the chosen candidate into a document, and says what was read. */
#ifndef FORMATS_IMPORT_LOAD_H
#define FORMATS_IMPORT_LOAD_H

#include "formats/import/candidates.h"
#include "lutlib/model/document.h"

/* The document's target must be set. `mode` may be MODE_UNKNOWN. */
bool load_candidate(struct source *source, const struct candidate *candidate, enum mode mode,
                    struct document *document, struct findings *notes, struct error *error);

#endif
