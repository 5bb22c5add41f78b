/* A second opinion on a table's name: the commands that the driver seems to send it with. */
#ifndef FORMATS_IMPORT_SENDS_H
#define FORMATS_IMPORT_SENDS_H

#include "formats/import/source/arrays.h"
#include "formats/import/uc_names.h"
#include "lutlib/base/findings.h"

/*
 * Adds a note if the array is used just after `send_command(0x23)` or the like, but never after
 * the opcode of `table`. That goes by the look of the code, so it decides nothing.
 */
void sends_compare(struct source *source, const struct array *array, enum uc_table table,
                   struct findings *notes);

#endif
