#include "lutlib/compile/as_written.h"

struct limits {
    unsigned phases;
    unsigned frames;
    unsigned least_runs;
    unsigned runs;      /* 0 if groups do not repeat */
    unsigned pair_runs; /* likewise */
    bool has_cut_off_groups;
};

static struct limits limits_of(const struct lut *lut, enum lane lane)
{
    const struct layout *layout = lut->layout;

    return (struct limits){
        .phases = layout->phases,
        .frames = layout_field_max(layout, lut->mode, (struct lut_field){FIELD_FRAMES, lane, 0, 0}),
        .least_runs = layout->runs_bias,
        .runs = layout_most_runs(layout, lut->mode, FIELD_RUNS, lane),
        .pair_runs = layout_most_runs(layout, lut->mode, FIELD_PAIR_RUNS, lane),
        .has_cut_off_groups = layout->ends_when_idle,
    };
}

static struct row slice(struct row row, size_t first, size_t end)
{
    return (struct row){row.tokens + first, end - first};
}

/* If the row is one bracket, takes the bracket off. */
static bool unwrap(struct row *row, uint32_t *runs)
{
    if (row->count < 2 || row->tokens[0].kind != TOKEN_OPEN ||
        row_closing_bracket(*row, 0) != row->count - 1)
        return false;
    *runs = row->tokens[row->count - 1].count;
    *row = slice(*row, 1, row->count - 1);
    return true;
}

static bool set_runs(uint16_t *field, uint32_t runs, unsigned least, unsigned most)
{
    *field = (uint16_t)runs;
    return most > 0 && runs >= least && runs <= most;
}

static bool place_step(struct group *group, unsigned phase, const struct token *step,
                       const struct limits *limits)
{
    if (step->kind != TOKEN_STEP || phase >= limits->phases || step->count > limits->frames)
        return false;
    group->levels[phase] = (uint8_t)step->level;
    group->frames[phase] = (uint8_t)step->count;
    return true;
}

static bool place_pair(struct group *group, unsigned pair, struct row bracket,
                       const struct limits *limits)
{
    uint32_t runs;

    if (pair >= LUT_PAIRS || !unwrap(&bracket, &runs) || bracket.count > 2 ||
        !set_runs(&group->pair_runs[pair], runs, limits->least_runs, limits->pair_runs))
        return false;
    for (unsigned i = 0; i < bracket.count; i++)
        if (!place_step(group, 2 * pair + i, &bracket.tokens[i], limits))
            return false;
    return true;
}

static bool place_group(struct group *group, struct row row, const struct limits *limits)
{
    unsigned phase = 0;
    uint32_t runs;

    *group = (struct group){.runs = 1, .pair_runs = {1, 1}};
    if (unwrap(&row, &runs)) {
        /* ((...)x3)x0 is a group stored with its count behind the table's end. */
        if (runs == 0 && limits->has_cut_off_groups)
            unwrap(&row, &runs);
        if (!set_runs(&group->runs, runs, limits->least_runs, limits->runs))
            return false;
    }
    for (size_t at = 0; at < row.count; at++) {
        if (row.tokens[at].kind == TOKEN_OPEN) {
            size_t close = row_closing_bracket(row, at);
            unsigned pair = (phase + 1) / 2;

            if (!place_pair(group, pair, slice(row, at, close + 1), limits))
                return false;
            phase = 2 * pair + 2;
            at = close;
        } else if (!place_step(group, phase++, &row.tokens[at], limits)) {
            return false;
        }
    }
    return true;
}

static bool place_groups(struct lut_lane *lane, struct row row, const struct limits *limits)
{
    unsigned count = 0;

    for (size_t first = 0, end = 0; first < row.count; first = ++end) {
        while (end < row.count && row.tokens[end].kind != TOKEN_BAR)
            end++;
        /* A row may serve a long table and a short one. The caller sees if live groups are lost. */
        if (count == lane->stored_groups)
            break;
        if (!place_group(&lane->groups[count++], slice(row, first, end), limits))
            return false;
    }
    return true;
}

bool lane_drives_row(const struct lut *lut, enum lane lane, struct row stripped)
{
    struct row_storage as_stored;
    struct row_storage live;
    struct row actual = row_strip(lut_lane_row(lut, lane, &as_stored), live.tokens);

    return row_frames(actual) >= row_frames(stripped) && rows_drive_alike(actual, stripped);
}

bool place_as_written(struct lut *lut, enum lane lane, struct row row)
{
    struct limits limits = limits_of(lut, lane);
    struct lut_lane blank = lut->lanes[lane];
    struct row_storage live;

    if (row.count <= ARRAY_SIZE(live.tokens) && place_groups(&lut->lanes[lane], row, &limits)) {
        struct row stripped = row_strip(row, live.tokens);

        lut_settle_lane(lut, lane);
        if (lut_lane_frames(&lut->lanes[lane]) == row_frames(stripped) &&
            lane_drives_row(lut, lane, stripped))
            return true;
    }
    lut->lanes[lane] = blank;
    return false;
}
