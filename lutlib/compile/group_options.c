#include "lutlib/compile/group_options.h"

#include <string.h>

#define DEFAULT_LUT_RATE_MILLIHZ 50000

struct group_options lane_plan_options(const struct lane_plan *plan, size_t group)
{
    return plan->options[MIN(group, LUT_MAX_GROUPS)];
}

bool group_options_equal(struct group_options a, struct group_options b)
{
    return a.rate_code == b.rate_code && a.gates_on[0] == b.gates_on[0] &&
           a.gates_on[1] == b.gates_on[1];
}

void lut_set_group_options(struct lut *lut, unsigned group, struct group_options options)
{
    lut->rate_codes[group] = options.rate_code;
    memcpy(lut->gates_on[group], options.gates_on, sizeof(options.gates_on));
}

static bool is_one_field(const struct lane_plan *plan, struct lut_field a, struct lut_field b)
{
    const struct layout *layout = plan->controller->layout;
    struct bits of_a = layout->locate(layout, plan->mode, a).low;
    struct bits of_b = layout->locate(layout, plan->mode, b).low;

    return of_a.offset == of_b.offset && of_a.shift == of_b.shift;
}

static struct value written_rate(const struct band *band, size_t group)
{
    if (band->group_rate_count == 0)
        return band->settings[SETTING_FRAME_RATE];
    return band->group_rates[MIN(group, band->group_rate_count - 1)];
}

static bool check_rate_list(const struct lane_plan *plan, const struct band *band, bool per_group,
                            struct error *error)
{
    struct value first = band->group_rates[0];

    if (band->group_rate_count > 0 && band->group_rate_count < plan->group_count)
        return FAIL_AT(
            error, first.place,
            "frame_rate lists %zu rate%s, but the rows have %zu groups; give one a group",
            band->group_rate_count, PLURAL(band->group_rate_count), plan->group_count);
    for (size_t i = 1; !per_group && i < MIN(band->group_rate_count, plan->group_count); i++)
        if (band->group_rates[i].kind != first.kind || band->group_rates[i].number != first.number)
            return FAIL_AT(error, band->group_rates[i].place,
                           "%s has one frame rate for the whole waveform; give one, and write the "
                           "steps as times to keep their lengths",
                           plan->controller->name);
    return true;
}

static bool mark_rates(struct lane_plan *plan, const struct band *band,
                       const struct program *program, struct findings *notes, struct error *error)
{
    const struct lut_field first = {.kind = FIELD_RATE};
    const struct lut_field second = {.kind = FIELD_RATE, .group = 1};
    unsigned most_code = layout_field_max(plan->controller->layout, plan->mode, first);
    bool per_group = most_code > 0 && !is_one_field(plan, first, second);
    const struct panel *panel = program->target.panel;

    if (!check_rate_list(plan, band, per_group, error))
        return false;
    for (size_t group = 0; most_code > 0 && group < ARRAY_SIZE(plan->options); group++) {
        struct value rate = written_rate(band, per_group ? group : 0);

        if (rate.kind == VALUE_ABSENT && panel)
            rate = (struct value){panel->defaults[SETTING_FRAME_RATE].kind,
                                  panel->defaults[SETTING_FRAME_RATE].number, NO_PLACE};
        if (rate.kind == VALUE_ABSENT)
            rate = (struct value){.kind = VALUE_PHYSICAL, .number = DEFAULT_LUT_RATE_MILLIHZ};
        if (!setting_encode(plan->controller, SETTING_FRAME_RATE, rate, most_code,
                            &plan->options[group].rate_code, notes, error))
            return false;
    }
    return true;
}

static bool mark_gates(struct lane_plan *plan, const struct band *band, struct findings *notes,
                       struct error *error)
{
    const struct controller *controller = plan->controller;

    for (unsigned group = 0; group < LUT_MAX_GROUPS; group++) {
        const bool *on = band->gates_on[group];
        const struct lut_field first = {.kind = FIELD_GATES_ON, .group = group};
        const struct lut_field second = {.kind = FIELD_GATES_ON, .group = group, .index = 1};

        if ((on[0] || on[1]) && controller_gates_on_bit(controller, group, 0).width == 0 &&
            !layout_has(controller->layout, plan->mode, first))
            return FAIL_AT(error, band->gates_on_place,
                           "%s cannot hold all gates on in group %u; remove it from all_gates_on",
                           controller->name, group + 1);
        if (on[0] != on[1] && !controller->gates_on_by_halves && is_one_field(plan, first, second))
            return FAIL_AT(
                error, band->gates_on_place,
                "%s holds all gates on for whole groups only; write %u, or split the group",
                controller->name, group + 1);
        if ((on[0] || on[1]) && group >= plan->group_count)
            findings_note(notes, band->gates_on_place,
                          "all_gates_on has no effect in group %u, since the rows have only %zu; a "
                          "'|' starts a group",
                          group + 1, plan->group_count);
        memcpy(plan->options[group].gates_on, on, sizeof(band->gates_on[group]));
    }
    return true;
}

bool group_options_plan(struct lane_plan *plan, const struct band *band,
                        const struct program *program, struct findings *notes, struct error *error)
{
    if (!mark_rates(plan, band, program, notes, error) || !mark_gates(plan, band, notes, error))
        return false;
    for (size_t group = 1; group < plan->group_count; group++)
        plan->options_vary |=
            !group_options_equal(plan->options[0], lane_plan_options(plan, group));
    plan->options_place =
        place_is_known(band->gates_on_place) ? band->gates_on_place : band->group_rates[0].place;
    return true;
}

int32_t group_rate_for_times(const struct lane_plan *plan, const struct band *band,
                             const struct program *program, size_t group)
{
    struct value rate = written_rate(band, group);

    if (rate.kind == VALUE_PHYSICAL)
        return rate.number;
    if (program_has_rate_in_lut(program)) {
        rate.number = 0;
        scale_read(plan->controller->settings[SETTING_FRAME_RATE].scale,
                   lane_plan_options(plan, group).rate_code, &rate.number);
        return rate.number;
    }
    rate = program_effective_setting(program, SETTING_FRAME_RATE);
    return rate.kind == VALUE_PHYSICAL ? rate.number : 0;
}
