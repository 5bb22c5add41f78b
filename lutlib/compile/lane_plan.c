#include "lutlib/compile/lane_plan.h"

#include <string.h>

#include "lutlib/compile/in_step.h"
#include "lutlib/compile/packer/packer.h"

#define DEFAULT_LUT_RATE_MILLIHZ 50000
#define MOST_ROUNDING_NOTES 8 /* for one row */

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

/* A rate within 2% counts as met, so times are counted at the rate that was asked for. */
static int32_t rate_for_times(const struct lane_plan *plan, const struct band *band,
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

static bool count_frames(struct token *step, int32_t rate_millihz, size_t *rounded,
                         struct findings *notes, struct error *error)
{
    struct quantity_text time = quantity_text((int32_t)step->time_us, UNIT_MILLISECOND);
    struct quantity_text rate = quantity_text(rate_millihz, UNIT_HERTZ);
    uint64_t scaled = (uint64_t)step->time_us * (uint64_t)rate_millihz;

    if (rate_millihz <= 0)
        return FAIL_AT(error, step->place,
                       "%s cannot be counted in frames while the frame rate is unknown; add "
                       "'frame_rate: 50Hz' or the like, or give frames",
                       time.text);
    step->count =
        (uint32_t)((scaled + MICROSECONDS_BY_MILLIHERTZ / 2) / MICROSECONDS_BY_MILLIHERTZ);
    step->time_us = 0;
    if (step->exact && scaled % MICROSECONDS_BY_MILLIHERTZ != 0)
        return FAIL_AT(error, step->place,
                       "this comes to %s, which is %.4g frames at %s; choose values that give "
                       "whole frames",
                       time.text, (double)scaled / MICROSECONDS_BY_MILLIHERTZ, rate.text);
    if (step->count == 0)
        return FAIL_AT(error, step->place,
                       "%s is less than half a frame at %s and would vanish; lengthen it or raise "
                       "the rate",
                       time.text, rate.text);
    if (scaled % MICROSECONDS_BY_MILLIHERTZ != 0 && ++*rounded <= MOST_ROUNDING_NOTES)
        findings_note(notes, step->place, "%s is %.4g frames at %s; rounded to %u", time.text,
                      (double)scaled / MICROSECONDS_BY_MILLIHERTZ, rate.text, step->count);
    return true;
}

static bool count_row(struct lane_plan *plan, const struct band *band,
                      const struct program *program, struct counted_row *counted,
                      struct findings *notes, struct error *error)
{
    struct row row = band->rows[counted->name];
    struct token *tokens = arena_copy(&plan->arena, row.tokens, row.count * sizeof(*tokens));
    size_t group = 0;
    size_t rounded = 0;

    if (!tokens)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; i < row.count; i++) {
        group += tokens[i].kind == TOKEN_BAR;
        if (tokens[i].time_us > 0 &&
            !count_frames(&tokens[i], rate_for_times(plan, band, program, group), &rounded, notes,
                          error))
            return false;
    }
    if (rounded > MOST_ROUNDING_NOTES)
        findings_note(notes, band->row_places[counted->name],
                      "%s has %zu rounded times in all; only the first %d are listed",
                      row_names[counted->name], rounded, MOST_ROUNDING_NOTES);
    counted->tokens = tokens;
    counted->count = row.count;
    return true;
}

static bool plan_lane(struct lane_plan *plan, const struct band *band, struct counted_row counted,
                      struct planned_lane *planned, struct error *error)
{
    planned->name = counted.name;
    if (counted.name == ROW_NONE)
        return true;

    struct token *stripped = arena_alloc(&plan->arena, counted.count, sizeof(*stripped));
    if (!stripped)
        return FAIL_NO_MEMORY(error);
    planned->written = band->has_row[planned->name];
    planned->place = band->row_places[planned->name];
    planned->row = (struct row){counted.tokens, counted.count};
    planned->stripped = row_strip(planned->row, stripped);
    planned->frames = row_frames(planned->stripped);
    return true;
}

static bool check_levels(const struct lane_plan *plan, enum lane lane, struct error *error)
{
    static const char *const meanings[LEVEL_COUNT] = {
        [LEVEL_R] = "the second positive rail",
        [LEVEL_Z] = "floating",
        [LEVEL_X] = "a forbidden code",
    };
    const struct layout *layout = plan->controller->layout;
    const struct planned_lane *planned = &plan->lanes[lane];

    for (size_t i = 0; i < planned->row.count; i++) {
        const struct token *token = &planned->row.tokens[i];

        if (token->kind != TOKEN_STEP || layout_level_code(layout, lane, token->level) >= 0)
            continue;
        error_set(error, STATUS_INVALID, token->place, "%s has no level %c (%s) on %s; use one of",
                  plan->controller->name, LEVEL_LETTERS[token->level], meanings[token->level],
                  lane == LANE_VCOM ? "the vcom row" : "its sources");
        for (enum level level = 0; level < LEVEL_X; level++)
            if (layout_level_code(layout, lane, level) >= 0)
                error_append(error, " %c", LEVEL_LETTERS[level]);
        return false;
    }
    return true;
}

static bool has_lane(const struct lane_plan *plan, enum lane lane)
{
    return layout_stored_groups(plan->controller->layout, plan->mode, lane) > 0;
}

/* A chip with only a black and a white table can still give unchanged pixels the same drive. */
static void become_absolute_if_alike(struct lane_plan *plan)
{
    struct planned_lane *lanes = plan->lanes;

    if (plan->mode != MODE_DIFFERENTIAL || has_lane(plan, LANE_BB) ||
        (row_is_at_rest(lanes[LANE_BB].stripped) && row_is_at_rest(lanes[LANE_WW].stripped)))
        return;
    for (enum lane lane = 0; lane < LANE_VCOM; lane++)
        if (lanes[lane].frames > PACK_MAX_FRAMES)
            return;
    if (rows_drive_alike(lanes[LANE_BB].stripped, lanes[LANE_WB].stripped) &&
        rows_drive_alike(lanes[LANE_WW].stripped, lanes[LANE_BW].stripped)) {
        plan->mode = MODE_ABSOLUTE;
        lanes[LANE_BB] = lanes[LANE_WB];
        lanes[LANE_WW] = lanes[LANE_BW];
    }
}

/* A row that the chip has no lane for is welcome only if it asks for nothing. */
static bool settle_lane(struct lane_plan *plan, enum lane lane, struct error *error)
{
    struct planned_lane *planned = &plan->lanes[lane];

    if (has_lane(plan, lane)) {
        plan->frames = MAX(plan->frames, planned->frames);
        return check_levels(plan, lane, error);
    }
    if (!row_is_at_rest(planned->stripped))
        return FAIL_AT(
            error, planned->place,
            lane == LANE_VCOM
                ? "%s has no %s table: VCOM stays at its DC level; remove the row"
                : "%s has no table for %s: unchanged pixels rest at G; remove the row, or "
                  "drive every pixel with to_black and to_white",
            plan->controller->name, row_names[planned->name]);
    *planned = (struct planned_lane){.name = ROW_NONE};
    return true;
}

bool lane_plan_make(struct lane_plan *plan, const struct band *band, const struct program *program,
                    struct findings *notes, struct error *error)
{
    *plan = (struct lane_plan){
        .controller = program->target.controller, .mode = band->mode, .place = band->place};
    const enum row_name *names = plan->controller->layout->modes[band->mode].rows;
    struct counted_row counted[LANE_COUNT];

    for (enum row_name name = 0; name < ROW_COUNT; name++)
        plan->group_count = MAX(plan->group_count, row_group_count(band->rows[name]));
    if (!mark_rates(plan, band, program, notes, error) || !mark_gates(plan, band, notes, error))
        return false;
    for (size_t group = 1; group < plan->group_count; group++)
        plan->options_vary |=
            !group_options_equal(plan->options[0], lane_plan_options(plan, group));
    plan->options_place =
        place_is_known(band->gates_on_place) ? band->gates_on_place : band->group_rates[0].place;

    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        counted[lane] = (struct counted_row){.name = names[lane]};
        if (names[lane] != ROW_NONE &&
            !count_row(plan, band, program, &counted[lane], notes, error))
            return false;
    }
    if (!rows_bring_in_step(counted, notes, error))
        return false;
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (!plan_lane(plan, band, counted[lane], &plan->lanes[lane], error))
            return false;
    become_absolute_if_alike(plan);
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (!settle_lane(plan, lane, error))
            return false;
    return true;
}
