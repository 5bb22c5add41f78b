#include "lutlib/compile/lane_plan.h"

#include "lutlib/compile/group_options.h"
#include "lutlib/compile/in_step.h"
#include "lutlib/compile/packer/packer.h"
#include "lutlib/compile/row_times.h"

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
    if (!group_options_plan(plan, band, program, notes, error))
        return false;

    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        counted[lane] = (struct counted_row){.name = names[lane]};
        if (names[lane] != ROW_NONE &&
            !row_count_times(plan, band, program, &counted[lane], notes, error))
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
