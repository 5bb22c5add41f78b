#include "formats/show/chart.h"

#include <math.h>
#include <stdlib.h>

void chart_curve(const struct chart *chart, const struct chart_row *row, enum curve_kind kind,
                 struct curve *curve)
{
    curve_start(curve, &chart->lut, &chart->figures, row->lane,
                row->name == ROW_VCOM ? CURVE_LANE : kind);
}

static void measure_row(struct chart *chart, struct chart_row *row)
{
    struct curve curve;
    struct curve_piece piece;

    chart_curve(chart, row, CURVE_ACROSS, &curve);
    curve.leap_seconds = chart->figures.seconds;
    while (curve_next(&curve, &piece)) {
        /* Rounded, so that of two equal peaks the first counts on every machine. */
        double charge = round(piece.volt_seconds * 1e6) / 1e6 + 0.0;

        row->pieces = piece.steps;
        row->flashes = piece.reversals;
        row->volt_seconds = charge;
        if (fabs(charge) > fabs(row->peak_volt_seconds))
            row->peak_volt_seconds = charge;
        if (row->name == ROW_VCOM)
            continue;
        chart->flashes = MAX(chart->flashes, row->flashes);
        chart->across_mv = MAX(chart->across_mv, abs(piece.last_mv));
        chart->least_volt_seconds = MIN(chart->least_volt_seconds, charge);
        chart->most_volt_seconds = MAX(chart->most_volt_seconds, charge);
    }
}

static bool rates_vary(const struct chart *chart)
{
    const double *first = NULL;

    for (unsigned group = 0; group < LUT_MAX_GROUPS; group++) {
        if (!figures_group_runs(&chart->lut, group))
            continue;
        if (first && *first != chart->figures.frame_seconds[group])
            return true;
        first = &chart->figures.frame_seconds[group];
    }
    return false;
}

void chart_measure(struct chart *chart, const struct entry *entry)
{
    const struct lane_figures *vcom = &chart->figures.lanes[LANE_VCOM];
    const struct lut *lut = &chart->lut;

    *chart = (struct chart){.entry = entry};
    program_decode_lut(&entry->program, &chart->lut);
    figures_compute(&chart->figures, &entry->program, lut);
    chart->border = border_of(&entry->program);
    chart->border_drift = border_drift(chart->border, &chart->figures, lut);
    chart->vcom_swings = vcom->driven_frames > 0;
    chart->rates_vary = rates_vary(chart);
    for (enum row_name name = 0; name < ROW_COUNT; name++) {
        enum lane lane = layout_lane_of(lut->layout, lut->mode, name);

        if (lane == LANE_COUNT || (name == ROW_VCOM && vcom->frames_at[LEVEL_G] == vcom->frames))
            continue;
        chart->rows[chart->row_count] = (struct chart_row){.name = name, .lane = lane};
        measure_row(chart, &chart->rows[chart->row_count++]);
    }
}

bool chart_uses(const struct chart *chart, enum level level)
{
    for (size_t i = 0; i < chart->row_count; i++)
        if (chart->figures.lanes[chart->rows[i].lane].frames_at[level] > 0)
            return true;
    return false;
}

double chart_tick_seconds(const struct chart *chart, unsigned most_ticks)
{
    static const unsigned round_numbers[] = {1, 2, 5};

    for (uint64_t decade_ms = 1;; decade_ms *= 10) {
        for (size_t i = 0; i < ARRAY_SIZE(round_numbers); i++) {
            double seconds = (double)(decade_ms * round_numbers[i]) / 1000;

            if (seconds * most_ticks >= chart->figures.seconds)
                return seconds;
        }
    }
}

const struct group *chart_group(const struct chart *chart, struct lut_field step)
{
    return &chart->lut.lanes[step.lane].groups[step.group];
}

bool chart_step_runs(const struct chart *chart, struct lut_field step)
{
    const struct group *group = chart_group(chart, step);

    return group->frames[step.index] > 0 && group_phase_runs(group, step.index) > 0;
}
