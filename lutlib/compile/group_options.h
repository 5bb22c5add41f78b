/* The frame rate and `all_gates_on` of each written group, as the controller can hold them. */
#ifndef LUTLIB_COMPILE_GROUP_OPTIONS_H
#define LUTLIB_COMPILE_GROUP_OPTIONS_H

#include "lutlib/compile/lane_plan.h"

/* Sets the options of a plan that has its controller, mode and count of groups. */
bool group_options_plan(struct lane_plan *plan, const struct band *band,
                        const struct program *program, struct findings *notes, struct error *error);

/* In millihertz; 0 if unknown. A rate within 2% counts as met, so this is the one asked for. */
int32_t group_rate_for_times(const struct lane_plan *plan, const struct band *band,
                             const struct program *program, size_t group);

struct group_options lane_plan_options(const struct lane_plan *plan, size_t group);
bool group_options_equal(struct group_options a, struct group_options b);
void lut_set_group_options(struct lut *lut, unsigned group, struct group_options options);

#endif
