/* Keeping rows in step: the lengths of `G*`, and a note where bars do not line up. */
#ifndef LUTLIB_COMPILE_IN_STEP_H
#define LUTLIB_COMPILE_IN_STEP_H

#include "lutlib/model/document.h"

/* A row whose times are counted in frames. */
struct counted_row {
    enum row_name name;
    struct token *tokens;
    size_t count;
};

/*
 * Gives each `G*` its frames. A group that a bar ends lasts until that bar falls in the latest
 * row, and a row's last group until the longest row ends:
 *
 *     L20   | H5 L5 | H20          L20    | H5 L5  | H20
 *     L7 G* | G* L4 | H7 G*   ->   L7 G13 | G6 L4  | H7 G13
 */
bool rows_bring_in_step(const struct counted_row rows[LANE_COUNT], struct findings *notes,
                        struct error *error);

#endif
