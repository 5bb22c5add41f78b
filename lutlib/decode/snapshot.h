/* A LUT with the settings that the chip held beside it, as the commands that sent them. */
#ifndef LUTLIB_DECODE_SNAPSHOT_H
#define LUTLIB_DECODE_SNAPSHOT_H

#include "lutlib/model/document.h"

struct snapshot {
    const struct command *commands; /* each opcode at most once */
    size_t count;
    struct lut_fate fate;
};

/* Whether both have the same data, or both are NULL. */
bool commands_agree(const struct command *a, const struct command *b);

/* NULL if it has none. */
const struct command *snapshot_find(const struct snapshot *snapshot, uint8_t opcode);

/* Where its LUT was sent. */
struct place snapshot_place(const struct layout *layout, const struct snapshot *snapshot);

/* Fills an entry that has only its target, as entry_from_commands() does. */
bool snapshot_read(const struct snapshot *snapshot, size_t refresh, struct entry *entry,
                   enum mode mode, struct findings *notes, struct error *error);

bool snapshots_share_lut(const struct layout *layout, const struct snapshot *a,
                         const struct snapshot *b);
bool snapshots_equal(const struct snapshot *a, const struct snapshot *b);

#endif
