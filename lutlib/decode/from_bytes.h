/* Bytes as drivers send them, too many or too few, become what the chip would keep. */
#ifndef LUTLIB_DECODE_FROM_BYTES_H
#define LUTLIB_DECODE_FROM_BYTES_H

#include "lutlib/model/document.h"

/*
 * All three fill the entry's program and origin; its target must be set. With MODE_UNKNOWN the
 * mode comes from the settings or from lanes that are equal, and is otherwise differential.
 * Wrong lengths are no failure: they go into origin.tables.
 */
bool entry_from_commands(struct entry *entry, const struct command *commands, size_t count,
                         enum mode mode, struct findings *notes, struct error *error);

/* The tables joined, perhaps with the opcode in front or the settings behind. */
bool entry_from_bytes(struct entry *entry, const uint8_t *bytes, size_t length, struct place place,
                      enum mode mode, struct findings *notes, struct error *error);

/* For a reader that has filled the program's LUT and registers itself. */
bool entry_settle_mode(struct entry *entry, enum mode mode, struct error *error);

/* Whether the LUT can be read so: an absolute one's rows may not depend on the old image. */
bool program_allows_mode(const struct program *program, enum mode mode);

/* Says what was dropped or padded, for commands that do not run the checks. */
void entry_describe_lengths(const struct entry *entry, struct findings *notes);

#endif
