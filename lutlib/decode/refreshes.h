/* Lists the refreshes of a replay, and makes a document of those that the user wants. */
#ifndef LUTLIB_DECODE_REFRESHES_H
#define LUTLIB_DECODE_REFRESHES_H

#include "lutlib/decode/replay.h"

/* Zeroed, it asks for the input's only waveform, and fails if there are several. */
struct refresh_choice {
    size_t number; /* counted from 1 */
    bool all;      /* unless there is a number */
};

/* After replay_end(). The list goes to `notes`. The document's target must be set. */
bool document_from_replay(struct document *document, const struct replay *replay,
                          struct refresh_choice choice, enum mode mode, struct findings *notes,
                          struct error *error);

/* Adds a note for each refresh. Fails if one has commands that the target cannot take. */
bool refreshes_list(const struct replay *replay, struct target target, struct findings *notes,
                    struct error *error);

/* What the refresh runs, if that is no LUT of the input's. */
const char *refresh_kind_text(enum refresh_kind kind);

#endif
