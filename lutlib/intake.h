/* Bytes as drivers send them, too many or too few, become what the chip would keep. */
#ifndef LUTLIB_INTAKE_H
#define LUTLIB_INTAKE_H

#include "lutlib/document.h"

/*
 * All three fill the entry's program and origin; its target must be set. With MODE_UNKNOWN the
 * mode comes from the settings or from lanes that are equal, and is otherwise differential.
 * Wrong lengths are no failure: they go into origin.tables.
 */
bool intake_commands(struct entry *entry, const struct command *commands, size_t count,
                     enum mode mode, struct findings *notes, struct error *error);

/* The tables joined, perhaps with the opcode in front or the settings behind. */
bool intake_bytes(struct entry *entry, const uint8_t *bytes, size_t length, struct place place,
                  enum mode mode, struct findings *notes, struct error *error);

/* For a reader that has filled the program's LUT and registers itself. */
bool intake_settle_mode(struct entry *entry, enum mode mode, struct error *error);

/* Whether the LUT can be read so: an absolute one's rows may not depend on the old image. */
bool intake_allows_mode(const struct program *program, enum mode mode);

/* Says what was dropped or padded, for commands that do not run the checks. */
void intake_describe(const struct entry *entry, struct findings *notes);

#endif
