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

/* How long a closed path is at a level, and how many frames at it would cancel the drift. */
struct lever {
    char letter;
    double has;
    double needs;
};

static struct lever lever_of(const struct inspection *inspection, struct drift drift,
                             enum level level, char letter)
{
    const struct figures *figures = inspection->figures;
    struct lever lever = {.letter = letter};

    for (size_t i = 0; i < ARRAY_SIZE(drift.rows) && drift.rows[i] != ROW_NONE; i++) {
        enum lane lane = inspection_lane(inspection, drift.rows[i]);

        lever.has += (double)figures->lanes[lane].frames_at[level];
        lever.needs += fabs(drift.frames * figures->level_mv[LEVEL_H] / figures->level_mv[level]);
    }
    lever.needs = round(lever.needs);
    return lever;
}

/* Each rail counts at its own voltage, and only frames that the rows have can be taken out. */
static struct advice advice_for(const struct inspection *inspection, struct drift drift)
{
    struct lever high = lever_of(inspection, drift, LEVEL_H, 'H');
    struct lever red = lever_of(inspection, drift, LEVEL_R, 'R');
    struct lever low = lever_of(inspection, drift, LEVEL_L, 'L');
    bool to_black = drift.frames > 0;
    bool high_serves = red.has == 0 || (to_black ? high.has >= high.needs : high.has > 0);
    struct lever positive = high_serves ? high : red;
    struct lever shorter = to_black ? positive : low;
    struct lever longer = to_black ? low : positive;
    char shorten[48] = "";
    struct advice advice;

    if (shorter.has >= shorter.needs && shorter.needs == longer.needs)
        snprintf(shorten, sizeof(shorten), "shorten %c or ", shorter.letter);
    else if (shorter.has >= shorter.needs)
        snprintf(shorten, sizeof(shorten), "shorten %c by about %.0f or ", shorter.letter,
                 shorter.needs);
    snprintf(advice.text, sizeof(advice.text), "%slengthen %c by about %.0f frame%s%s", shorten,
             longer.letter, longer.needs, PLURAL(longer.needs),
             drift.rows[1] != ROW_NONE ? " over the two rows" : "");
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
                      assumptions(figures), advice_for(inspection, drift).text);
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
