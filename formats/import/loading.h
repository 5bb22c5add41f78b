/* What the loaders of each kind of candidate share: the commands that the chip is sent. */
#ifndef FORMATS_IMPORT_LOADING_H
#define FORMATS_IMPORT_LOADING_H

#include "formats/import/candidates.h"
#include "formats/import/stream.h"
#include "lutlib/base/findings.h"

struct loading {
    struct source *source;
    const struct controller *controller;
    const struct candidate *candidate;
    struct findings *notes;
    struct findings *usual_notes; /* on what went as usual; may be NULL where `notes` is not */
    bool is_lone_table;
    struct stream sent; /* what the chip is sent */
};

/* Fails for an array whose bytes are not known, and notes what was assumed. */
bool loading_admit(const struct loading *loading, const struct array *array, struct error *error);

bool loading_send(struct loading *loading, uint8_t opcode, struct piece piece, struct error *error);

/* NULL unless there is exactly one. */
const struct array *loading_only_array(const struct source *source, const char *name,
                                       const struct array *beside, size_t *count);

/* In load_border.c. What the driver sends as the border's table; notes one that is not read. */
struct piece loading_find_border(const struct loading *loading);

/* In load_sequence.c. */
bool loading_send_listed(struct loading *loading, struct error *error);

bool loading_send_stream(struct loading *loading, struct error *error);

#endif
