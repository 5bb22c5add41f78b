/* Takes the chosen candidate into a document, and says what was read. */
#ifndef FORMATS_IMPORT_LOAD_H
#define FORMATS_IMPORT_LOAD_H

#include "formats/import/candidates.h"
#include "lutlib/model/document.h"
#include "formats/import/setup.h"

/* The document's target must be set. `mode` may be MODE_UNKNOWN. */
bool load_candidate(const struct search *search, const struct candidate *candidate, enum mode mode,
                    struct setup_choice *setup, struct document *document, struct findings *notes,
                    struct error *error);

#endif
