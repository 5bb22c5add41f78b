/* dc-balance and border-drift. No damage limit is published: the thresholds are this project's
 * judgement. */
#include "lutlib/checks/inspection.h"

#include <math.h>
#include <stdio.h>

#include "lutlib/model/border.h"

#define WARNING_FRAMES 30.0

static uint64_t busiest_row_frames(const struct inspection *inspection)
{
    uint64_t most = 0;

    for (enum row_name row = 0; row < ROW_VCOM; row++) {
        enum lane lane = inspection_lane(inspection, row);

        if (lane != LANE_COUNT)
            most = MAX(most, inspection->figures->lanes[lane].driven_frames);
    }
    return most;
}

static enum severity severity_of(const struct inspection *inspection, double frames)
{
    bool severe = frames > WARNING_FRAMES || 2 * frames >= (double)busiest_row_frames(inspection);

    /* Vendors' three-colour waveforms are far out by design. */
    return severe && inspection->lut->mode != MODE_TRICOLOUR ? SEVERITY_ERROR : SEVERITY_WARNING;
}

static const char *assumptions(const struct figures *figures)
{
    if (figures->rails_assumed)
        return figures->rate_assumed ? ", assuming equal rails and 50Hz" : ", assuming equal rails";
    return figures->rate_assumed ? ", assuming 50Hz" : "";
}

struct advice {
    char text[128];
};

/* With unequal rails, a frame less at one level does not do what a frame more at the other does. */
static struct advice advice_for(const struct figures *figures, struct drift drift)
{
    bool pair = drift.rows[1] != ROW_NONE;
    double at_high = fabs(drift.frames) * (pair ? 2 : 1);
    double at_low = at_high * figures->level_mv[LEVEL_H] / -figures->level_mv[LEVEL_L];
    double shorter = round(drift.frames > 0 ? at_high : at_low);
    double longer = round(drift.frames > 0 ? at_low : at_high);
    char own_amount[32] = "";
    struct advice advice;

    if (shorter != longer)
        snprintf(own_amount, sizeof(own_amount), " by about %.0f", shorter);
    snprintf(advice.text, sizeof(advice.text),
             "shorten %s%s or lengthen %s by about %.0f frame%s%s", drift.frames > 0 ? "H" : "L",
             own_amount, drift.frames > 0 ? "L" : "H", longer, PLURAL(longer),
             pair ? " over the two rows" : "");
    return advice;
}

static void report_drift(const struct inspection *inspection, struct drift drift)
{
    const struct figures *figures = inspection->figures;
    bool pair = drift.rows[1] != ROW_NONE;
    bool to_black = drift.frames > 0;
    double frames = fabs(drift.frames);
    /* Rounded up, so that a drift just over a threshold does not read as on it. */
    double shown = ceil(frames * 100 - 1e-6) / 100;

    inspection_report(inspection, severity_of(inspection, frames),
                      inspection_place(inspection, inspection_lane(inspection, drift.rows[0]), 0),
                      "%s%s%s %s %.4g volt-seconds towards %s per update (%.12g frames at %s%s); "
                      "%s, or run 'epdwave balance'",
                      row_names[drift.rows[0]], pair ? " and " : "",
                      pair ? row_names[drift.rows[1]] : "", pair ? "leave" : "leaves",
                      fabs(drift.volt_seconds), to_black ? "black" : "white", shown,
                      quantity_text(figures->level_mv[LEVEL_H], UNIT_VOLT).text,
                      assumptions(figures), advice_for(figures, drift).text);
}

void check_dc_balance(const struct inspection *inspection)
{
    if (inspection->figures->drift_frames <= DRIFT_PASSING_FRAMES)
        return;
    for (enum row_name row = 0; row < ROW_VCOM; row++) {
        /* white_to_black is on black_to_white's path. */
        if (row == ROW_WHITE_TO_BLACK || inspection_lane(inspection, row) == LANE_COUNT)
            continue;
        struct drift drift = figures_path_drift(inspection->figures, inspection->lut, row);

        if (fabs(drift.frames) > DRIFT_PASSING_FRAMES)
            report_drift(inspection, drift);
    }
}

/* Only a note: vendors' own drivers do this, and the border shows no picture. */
void check_border_drift(const struct inspection *inspection)
{
    const struct program *program = &inspection->entry->program;
    struct border border = border_in(program, &program->registers);
    struct drift drift = border_drift(border, inspection->figures, inspection->lut);
    enum row_name row = drift.rows[0];

    /* Any other row is a closed path by itself, which dc-balance has judged. */
    if (fabs(drift.frames) <= DRIFT_PASSING_FRAMES ||
        (row != ROW_NONE && row != ROW_BLACK_TO_WHITE && row != ROW_WHITE_TO_BLACK))
        return;

    struct program rested = *program;
    struct error ignored; /* the register is there already */
    uint8_t opcode = program->target.controller->border->opcode;
    const struct register_write *write = registers_find(&program->registers, opcode);

    border_rest(&rested, NO_PLACE, &ignored);
    inspection_report(inspection, SEVERITY_NOTE, write->place,
                      "the border %s%s, which leaves %.4g volt-seconds towards %s on it per "
                      "update%s; rest it with %02x in place of %02x in register 0x%02x",
                      row == ROW_NONE ? "is held at a fixed level" : "follows ",
                      row == ROW_NONE ? "" : row_names[row], fabs(drift.volt_seconds),
                      drift.frames > 0 ? "black" : "white", assumptions(inspection->figures),
                      registers_find(&rested.registers, opcode)->data[0], write->data[0], opcode);
}
