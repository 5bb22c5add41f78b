#include "programmer/device/sweep.h"

#include "lutlib/model/figures.h"
#include "programmer/drivers/cards.h"

#define SOURCE_LANES ((1U << LANE_VCOM) - 1)

/* A resting source is at 0 V whatever the rails and the rate are, but these reach it anyway. */
static const enum setting shared_settings[] = {SETTING_VCOM, SETTING_GATE, SETTING_GATE_LOW};

static bool holds_gates_on(const struct program *program, const struct lut *lut)
{
    for (unsigned group = 0; group < LUT_MAX_GROUPS; group++)
        for (unsigned pair = 0; pair < LUT_PAIRS; pair++)
            if (figures_group_runs(lut, group) && program_gates_on(program, lut, group, pair))
                return true;
    return false;
}

static bool stays_in_strip(const struct program *program, const struct program *first,
                           struct error *error)
{
    struct figures figures;
    struct lut lut;

    for (size_t i = 0; i < ARRAY_SIZE(shared_settings); i++)
        if (program_effective_setting(program, shared_settings[i]).number !=
            program_effective_setting(first, shared_settings[i]).number)
            return FAIL(error, STATUS_USAGE, "the whole glass shares '%s'",
                        setting_names[shared_settings[i]]);
    if (palette_of(program->mode).count != palette_of(first->mode).count)
        return FAIL(error, STATUS_USAGE, "the variants have different inks");
    program_decode_lut(program, &lut);
    figures_compute(&figures, program, &lut);
    if (figures.lanes[LANE_VCOM].frames_at[LEVEL_G] < figures.lanes[LANE_VCOM].frames)
        return FAIL(error, STATUS_USAGE, "the vcom row drives the whole glass");
    return !holds_gates_on(program, &lut) ||
           FAIL(error, STATUS_USAGE, "all_gates_on drives the whole glass");
}

static bool uses_level(const struct program *program, enum level level)
{
    struct figures figures;
    struct lut lut;

    program_decode_lut(program, &lut);
    figures_compute(&figures, program, &lut);
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (figures.lanes[lane].frames_at[level] > 0)
            return true;
    return false;
}

bool sweep_require_effect(const struct sweep *sweep, struct error *error)
{
    const struct program *first = sweep->programs;

    for (size_t i = 1; i < sweep->values.count; i++)
        if (program_effective_setting(&sweep->programs[i], SETTING_RED).number !=
                program_effective_setting(first, SETTING_RED).number &&
            !uses_level(first, LEVEL_R))
            return FAIL(error, STATUS_USAGE,
                        "no row uses R, so 'red' changes nothing; vary another name");
    return true;
}

bool sweep_prepare(struct sweep *sweep, struct error *error)
{
    const struct program *first = sweep->programs;
    const char *labels[SWEEP_MAX_VALUES];

    for (size_t i = 0; i < sweep->values.count; i++) {
        labels[i] = sweep_value(&sweep->values, i);
        if (stays_in_strip(&sweep->programs[i], first, error))
            continue;
        error_append(error, ", so the values cannot lie side by side; --in-turn draws them one "
                            "after another");
        return false;
    }
    return card_of_strips(&sweep->card, first->target.panel, first->mode, labels,
                          sweep->values.count, error);
}

/* A bit for each lane that takes a white pixel to white. */
static unsigned white_lanes(const struct program *program)
{
    const enum row_name *rows = program->target.controller->layout->modes[program->mode].rows;
    unsigned lanes = 0;

    for (enum lane lane = 0; lane < LANE_VCOM; lane++)
        if (rows[lane] == ROW_TO_WHITE || rows[lane] == ROW_WHITE_TO_WHITE)
            lanes |= 1U << lane;
    return lanes;
}

static bool drives(const struct program *program)
{
    struct figures figures;
    struct lut lut;

    program_decode_lut(program, &lut);
    figures_compute(&figures, program, &lut);
    for (enum lane lane = 0; lane < LANE_VCOM; lane++)
        if (figures.lanes[lane].frames_at[LEVEL_G] < figures.lanes[lane].frames)
            return true;
    return false;
}

/* The old ink that sends a pixel through its own row. */
static uint8_t old_ink(const struct sweep *sweep, enum mode written_mode, size_t at)
{
    uint8_t ink = sweep->card.inks[at];

    if (written_mode == MODE_ABSOLUTE)
        return ink == INK_WHITE ? INK_BLACK : INK_WHITE;
    return written_mode == MODE_DIFFERENTIAL ? sweep->base->inks[at] : ink;
}

enum pass {
    PASS_ALL_BUT_WHITE,
    PASS_WHITE,
};

static bool draw_pass(struct device *device, const struct sweep *sweep, size_t strip,
                      struct program program, enum pass pass, struct error *error)
{
    enum pattern resting = pass == PASS_WHITE ? PATTERN_BLACK : PATTERN_WHITE;
    const struct panel *panel = program.target.panel;
    const struct picture *card = &sweep->card;
    struct picture old = {0};
    struct picture next = {0};
    uint64_t duration_us;

    program_rest_lanes(&program, white_lanes(&program) ^ (pass == PASS_WHITE ? SOURCE_LANES : 0));
    if (!drives(&program))
        return true;

    bool ok = picture_from_pattern(&old, resting, panel, program.mode, error) &&
              picture_from_pattern(&next, resting, panel, program.mode, error);
    for (size_t at = 0; ok && at < card->width * card->height; at++) {
        if (card_strip_at(card, sweep->values.count, at / card->width) != strip)
            continue;
        old.inks[at] = old_ink(sweep, sweep->programs[strip].mode, at);
        next.inks[at] = card->inks[at];
    }
    ok = ok && device_refresh(device, &(struct refresh){&program, &next, .base = &old},
                              &duration_us, error);
    picture_free(&old);
    picture_free(&next);
    return ok;
}

bool sweep_draw_strip(struct device *device, const struct sweep *sweep, size_t strip,
                      struct error *error)
{
    struct program program = sweep->programs[strip];

    if (program.mode == MODE_ABSOLUTE)
        program_make_differential(&program);
    return draw_pass(device, sweep, strip, program, PASS_ALL_BUT_WHITE, error) &&
           draw_pass(device, sweep, strip, program, PASS_WHITE, error);
}

static bool draw_or_undo(struct device *device, const struct sweep *sweep, size_t index, bool undo,
                         struct error *error)
{
    const struct program *program = &sweep->programs[index];
    const char *label = sweep_value(&sweep->values, index);
    struct picture card = {0};
    struct refresh refresh = {program, undo ? sweep->base : &card,
                              .base = undo ? &card : sweep->base};
    uint64_t duration_us;

    bool ok = card_of_strips(&card, program->target.panel, program->mode, &label, 1, error) &&
              device_refresh(device, &refresh, &duration_us, error);
    picture_free(&card);
    return ok;
}

bool sweep_draw_alone(struct device *device, const struct sweep *sweep, size_t index,
                      struct error *error)
{
    return draw_or_undo(device, sweep, index, false, error);
}

bool sweep_undo_alone(struct device *device, const struct sweep *sweep, size_t index,
                      struct error *error)
{
    return sweep->programs[index].mode != MODE_DIFFERENTIAL ||
           draw_or_undo(device, sweep, index, true, error);
}

void sweep_free(struct sweep *sweep)
{
    picture_free(&sweep->card);
}
