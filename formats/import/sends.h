/* What the driver's calls say about a table: its opcode, and any zeros that follow it. */
#ifndef FORMATS_IMPORT_SENDS_H
#define FORMATS_IMPORT_SENDS_H

#include "formats/import/source/steps.h"
#include "formats/import/uc_names.h"
#include "lutlib/base/findings.h"

/*
 * Adds a note if the array is sent after `send_command(0x23)` or the like, but never after the
 * opcode of `table`. That goes by the look of the code, so it decides nothing.
 */
void sends_compare(const struct source *source, const struct array *array, enum uc_table table,
                   struct findings *notes);

/* The length that every call which sends the array fills it up to, or 0. */
size_t sends_padded_length(const struct source *source, const struct array *array);

#endif
