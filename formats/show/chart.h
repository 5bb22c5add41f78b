/* One program, measured for drawing. */
#ifndef FORMATS_SHOW_CHART_H
#define FORMATS_SHOW_CHART_H

#include "formats/show/curve.h"
#include "lutlib/model/border.h"
#include "lutlib/model/document.h"

/* The figures are of the voltage across the ink; for the vcom row, of its swing. */
struct chart_row {
    enum row_name name;
    enum lane lane;
    uint64_t pieces;
    uint64_t flashes; /* reversals of the voltage; rests do not count */
    double volt_seconds;
    double peak_volt_seconds; /* the running charge where it is furthest from 0 */
};

struct chart {
    const struct entry *entry;
    struct lut lut;
    struct figures figures;
    struct chart_row rows[LANE_COUNT]; /* vcom is the last, unless it stays at its DC level */
    size_t row_count;
    struct border border;
    struct drift border_drift; /* its first row is the one that the border follows, if any */
    bool vcom_swings;
    bool rates_vary;
    uint64_t flashes;  /* of the source row that has most */
    int32_t across_mv; /* the largest across the ink, either way */
    double least_volt_seconds;
    double most_volt_seconds;
};

void chart_measure(struct chart *chart, const struct entry *entry);

void chart_curve(const struct chart *chart, const struct chart_row *row, enum curve_kind kind,
                 struct curve *curve);

/* Whether some row spends time at the level. */
bool chart_uses(const struct chart *chart, enum level level);

/* A round time between ticks, such that the refresh has no more than so many. */
double chart_tick_seconds(const struct chart *chart, unsigned most_ticks);

/* The group that a step is in. A step is the field of its level. */
const struct group *chart_group(const struct chart *chart, struct lut_field step);

/* Whether the step takes time, if its group is live. */
bool chart_step_runs(const struct chart *chart, struct lut_field step);

#endif
