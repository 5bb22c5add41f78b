/* Turning the steps that are written as times into frames. */
#ifndef LUTLIB_COMPILE_ROW_TIMES_H
#define LUTLIB_COMPILE_ROW_TIMES_H

#include "lutlib/compile/in_step.h"
#include "lutlib/compile/lane_plan.h"

/* Copies the row that `counted` names to the plan's arena, each time at its own group's rate. */
bool row_count_times(struct lane_plan *plan, const struct band *band, const struct program *program,
                     struct counted_row *counted, struct findings *notes, struct error *error);

#endif
