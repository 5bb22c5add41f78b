#include "lutlib/model/figures.h"

#include <math.h>
#include <stdlib.h>

#include "lutlib/model/line_clock.h"

/* Sums of doubles are off in the last place, which must not tip a figure over a threshold. */
static double to_millionths(double value)
{
    return round(value * 1e6) / 1e6 + 0.0;
}

static int32_t rail_mv(const struct program *program, enum setting setting)
{
    struct value value = program_effective_setting(program, setting);

    return value.kind == VALUE_PHYSICAL ? abs(value.number) : 0;
}

static void find_rails(struct figures *figures, const struct program *program)
{
    int32_t high_mv = rail_mv(program, SETTING_HIGH);
    int32_t low_mv = rail_mv(program, SETTING_LOW);
    int32_t red_mv = rail_mv(program, SETTING_RED);

    figures->rails_assumed = high_mv == 0 || low_mv == 0;
    if (figures->rails_assumed)
        high_mv = low_mv = high_mv || low_mv ? MAX(high_mv, low_mv) : ASSUMED_RAIL_MV;
    figures->red_assumed = red_mv == 0;
    figures->level_mv[LEVEL_H] = high_mv;
    figures->level_mv[LEVEL_L] = -low_mv;
    figures->level_mv[LEVEL_R] = figures->red_assumed ? high_mv : red_mv;
}

bool figures_group_runs(const struct lut *lut, unsigned group)
{
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (group < lut->lanes[lane].live_groups && group_frames(&lut->lanes[lane].groups[group]))
            return true;
    return false;
}

/* A chip that is sent no rate runs at its reset value. 0 if that does not settle the rate. */
static int32_t reset_rate_millihz(const struct program *program)
{
    const struct controller *controller = program->target.controller;
    const struct setting_field *field = &controller->settings[SETTING_FRAME_RATE];
    int32_t rate_millihz = 0;

    if (controller->line_clock)
        return line_clock_reset_rate_millihz(program);
    if (field->width == 0 ||
        program_effective_setting(program, SETTING_FRAME_RATE).kind != VALUE_ABSENT)
        return 0;

    const uint8_t *reset = controller_register(controller, field->opcode)->reset;
    scale_read(field->scale, (uint8_t)location_read(setting_location(field), reset), &rate_millihz);
    return rate_millihz;
}

static void find_frame_times(struct figures *figures, const struct program *program,
                             const struct lut *lut)
{
    int32_t reset_millihz = reset_rate_millihz(program);
    int32_t rate_millihz = 0;

    figures->rate_is_reset_value = reset_millihz > 0;
    figures->assumed_rate_millihz = reset_millihz > 0 ? reset_millihz : ASSUMED_RATE_MILLIHZ;
    for (unsigned group = 0; group < LUT_MAX_GROUPS; group++) {
        if (group == 0 || lut->rate_codes[group] != lut->rate_codes[group - 1])
            rate_millihz = program_group_rate_millihz(program, lut, group);
        figures->frame_seconds[group] =
            1000.0 / (rate_millihz ? rate_millihz : figures->assumed_rate_millihz);
        figures->rate_assumed |= rate_millihz == 0 && figures_group_runs(lut, group);
    }
}

static void add_group(struct lane_figures *lane, const struct group *group, unsigned phases,
                      const int32_t *level_mv, double frame_seconds)
{
    uint64_t frames = 0;
    int64_t millivolt_frames = 0;

    for (unsigned phase = 0; phase < phases; phase++) {
        if (group->frames[phase] == 0)
            continue;
        enum level level = group->levels[phase];
        uint64_t count = (uint64_t)group->frames[phase] * group_phase_runs(group, phase);

        frames += count;
        millivolt_frames += (int64_t)count * level_mv[level];
        lane->frames_at[level] += count;
        if (count > 0 && level_mv[level] != 0)
            lane->last_driven = level;
    }
    lane->frames += frames;
    lane->seconds += (double)frames * frame_seconds;
    lane->volt_seconds += (double)millivolt_frames * frame_seconds / 1000;
}

static void add_lanes(struct figures *figures, const struct lut *lut)
{
    bool stopped = false;

    for (enum lane i = 0; i < LANE_COUNT; i++) {
        struct lane_figures *lane = &figures->lanes[i];
        const uint64_t *at = lane->frames_at;

        for (unsigned group = 0; group < lut->lanes[i].live_groups; group++)
            add_group(lane, &lut->lanes[i].groups[group], lut->layout->phases, figures->level_mv,
                      figures->frame_seconds[group]);
        lane->driven_frames = at[LEVEL_H] + at[LEVEL_L] + at[LEVEL_R];
        lane->net_frames = (int64_t)at[LEVEL_H] - (int64_t)at[LEVEL_L];
        figures->frames = MAX(figures->frames, lane->frames);
        figures->seconds = MAX(figures->seconds, lane->seconds);
        stopped |= lut->lanes[i].end == END_STOP_CODE;
    }
    figures->mean_frame_seconds =
        figures->frames ? figures->seconds / (double)figures->frames : figures->frame_seconds[0];
    if (!stopped)
        figures->seconds += lut->layout->trailing_frames * figures->frame_seconds[0];
}

static double row_charge(const struct figures *figures, const struct lut *lut, enum row_name row)
{
    enum lane lane = layout_lane_of(lut->layout, lut->mode, row);

    if (lane == LANE_COUNT)
        return 0;
    return figures->lanes[lane].volt_seconds - figures->lanes[LANE_VCOM].volt_seconds;
}

struct drift figures_drift_of(const struct figures *figures, double volt_seconds)
{
    double frames = volt_seconds * 1000 / figures->level_mv[LEVEL_H] / figures->mean_frame_seconds;

    return (struct drift){{ROW_NONE, ROW_NONE}, to_millionths(volt_seconds), to_millionths(frames)};
}

struct drift figures_path_drift(const struct figures *figures, const struct lut *lut,
                                enum row_name row)
{
    enum row_name back = ROW_NONE;
    double charge = row_charge(figures, lut, row);

    if (row == ROW_BLACK_TO_WHITE || row == ROW_WHITE_TO_BLACK) {
        back = row == ROW_BLACK_TO_WHITE ? ROW_WHITE_TO_BLACK : ROW_BLACK_TO_WHITE;
        charge = (charge + row_charge(figures, lut, back)) / 2;
    }

    struct drift drift = figures_drift_of(figures, charge);
    drift.rows[0] = row;
    drift.rows[1] = back;
    return drift;
}

static void find_drift(struct figures *figures, const struct lut *lut)
{
    figures->drift_rows[0] = ROW_NONE;
    for (enum row_name row = 0; row < ROW_VCOM; row++) {
        if (!mode_has_row(lut->mode, row))
            continue;
        struct drift drift = figures_path_drift(figures, lut, row);

        if (figures->drift_rows[0] == ROW_NONE || fabs(drift.frames) > figures->drift_frames) {
            figures->drift_volt_seconds = fabs(drift.volt_seconds);
            figures->drift_frames = fabs(drift.frames);
            figures->drift_rows[0] = drift.rows[0];
            figures->drift_rows[1] = drift.rows[1];
        }
    }
}

void figures_compute(struct figures *figures, const struct program *program, const struct lut *lut)
{
    *figures = (struct figures){0};
    find_rails(figures, program);
    find_frame_times(figures, program, lut);
    add_lanes(figures, lut);
    find_drift(figures, lut);
}
