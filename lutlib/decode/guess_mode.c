/* Bytes do not say which mode they are for: the user, the settings or the lanes do. */
#include "lutlib/decode/from_bytes.h"

static bool lanes_alike(const struct lut *lut, enum lane a, enum lane b)
{
    struct row_storage of_a;
    struct row_storage of_b;

    return lut->lanes[a].stored_groups > 0 && lut->lanes[b].stored_groups > 0 &&
           lut_lane_frames(&lut->lanes[a]) == lut_lane_frames(&lut->lanes[b]) &&
           rows_drive_alike(lut_lane_row(lut, a, &of_a), lut_lane_row(lut, b, &of_b));
}

static bool uses_red(const struct lut_lane *lane)
{
    for (unsigned group = 0; group < lane->live_groups; group++)
        for (unsigned phase = 0; phase < LUT_MAX_PHASES; phase++)
            if (lane->groups[group].levels[phase] == LEVEL_R && lane->groups[group].frames[phase])
                return true;
    return false;
}

static bool ignores_old_image(const struct lut *lut)
{
    return lanes_alike(lut, LANE_BB, LANE_WB) && lanes_alike(lut, LANE_BW, LANE_WW);
}

static enum mode mode_by_lanes(const struct lut *lut, unsigned allowed)
{
    const enum row_name *tricolour = lut->layout->modes[MODE_TRICOLOUR].rows;

    if (allowed & 1U << MODE_ABSOLUTE && ignores_old_image(lut))
        return MODE_ABSOLUTE;
    if (allowed & 1U << MODE_TRICOLOUR && tricolour[LANE_WB] == tricolour[LANE_WW] &&
        uses_red(&lut->lanes[LANE_WW]) && lanes_alike(lut, LANE_WB, LANE_WW))
        return MODE_TRICOLOUR;
    return MODE_UNKNOWN;
}

bool program_allows_mode(const struct program *program, enum mode mode)
{
    const struct layout *layout = program->target.controller->layout;
    struct lut lut;

    if (!layout->modes[mode].rows)
        return false;
    if (mode != MODE_ABSOLUTE)
        return true;
    lut_decode(&lut, layout, mode, program->lut);
    return ignores_old_image(&lut);
}

static bool accept_mode(struct program *program, enum mode mode, struct error *error)
{
    const struct controller *controller = program->target.controller;

    if (!controller->layout->modes[mode].rows)
        return FAIL(error, STATUS_INVALID, "%s has no %s mode", controller->name, mode_names[mode]);
    program->mode = mode;
    return program_allows_mode(program, mode) ||
           FAIL(error, STATUS_INVALID,
                "this LUT is not absolute: its rows depend on the old "
                "image; try --mode differential");
}

bool entry_settle_mode(struct entry *entry, enum mode mode, struct error *error)
{
    struct program *program = &entry->program;
    unsigned allowed = program_allowed_modes(program);
    struct lut lut;

    entry->origin.as_transitions = mode == MODE_DIFFERENTIAL && allowed == 1U << MODE_ABSOLUTE;
    if (mode != MODE_UNKNOWN && !entry->origin.as_transitions)
        return accept_mode(program, mode, error);
    for (program->mode = 0; program->mode < MODE_COUNT; program->mode++)
        if (allowed == 1U << program->mode)
            return true;

    program->mode = MODE_DIFFERENTIAL;
    program_decode_lut(program, &lut);
    mode = mode_by_lanes(&lut, allowed);
    entry->origin.mode_is_guess = mode == MODE_UNKNOWN;
    if (mode != MODE_UNKNOWN)
        program->mode = mode;
    return true;
}
