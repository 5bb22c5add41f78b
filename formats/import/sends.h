/* What the driver's calls say about a table: its opcode, its length and any zeros after it. */
#ifndef FORMATS_IMPORT_SENDS_H
#define FORMATS_IMPORT_SENDS_H

#include "formats/import/source/steps.h"

/* Whether some call sends the array after `send_command(opcode)` or the like. */
bool sends_with(const struct source *source, const struct array *array, uint8_t opcode);

/* The length that every call which sends the array fills it up to, or 0. */
size_t sends_padded_length(const struct source *source, const struct array *array);

/* The fewest and the most bytes of the array that calls send with the opcode; 0 if none says. */
void sends_lengths(const struct source *source, const struct array *array, uint8_t opcode,
                   size_t *fewest, size_t *most);

/*
 * A call that sends the array with the opcode, as one of several pieces of its data, or NULL.
 * `*is_known` says whether the file gives all that data, and the same for each such call.
 */
const struct step *sends_among_pieces(const struct source *source, const struct array *array,
                                      uint8_t opcode, bool *is_known);

/* Whether the functions mention the array only to send its first `length` bytes with the opcode. */
bool sends_only_start(const struct source *source, const struct array *array, uint8_t opcode,
                      size_t length);

#endif
