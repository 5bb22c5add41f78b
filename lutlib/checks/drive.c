/* Whether the rows take a pixel where their names say, and in the same time. */
#include "lutlib/checks/inspection.h"

#include <inttypes.h>

enum pull {
    PULL_NONE,
    PULL_BLACK,
    PULL_WHITE,
};

static enum pull pull_of(const struct figures *figures, enum level source, enum level vcom)
{
    int32_t across_mv = figures->level_mv[source] - figures->level_mv[vcom];

    if (across_mv == 0 || source >= LEVEL_Z || vcom >= LEVEL_Z)
        return PULL_NONE;
    return across_mv > 0 ? PULL_BLACK : PULL_WHITE;
}

static struct row_cursor from_the_end(const struct lut *lut, enum lane lane,
                                      struct row_storage *storage)
{
    struct row_storage forwards;

    return (struct row_cursor){
        .row = row_reverse(lut_lane_row(lut, lane, &forwards), storage->tokens)};
}

/* Walks backwards, because nested repeats reach millions of runs. */
static enum pull last_pull_against_vcom(const struct inspection *inspection, enum lane lane)
{
    const struct figures *figures = inspection->figures;
    struct row_storage storage[2];
    struct row_cursor source_row = from_the_end(inspection->lut, lane, &storage[0]);
    struct row_cursor vcom_row = from_the_end(inspection->lut, LANE_VCOM, &storage[1]);
    struct run source = {LEVEL_G, figures->frames - figures->lanes[lane].frames};
    struct run vcom = {LEVEL_G, figures->frames - figures->lanes[LANE_VCOM].frames};
    enum pull pull = PULL_NONE;

    for (uint64_t left = figures->frames; left > 0 && pull == PULL_NONE;) {
        row_refill_run(&source_row, &source);
        row_refill_run(&vcom_row, &vcom);
        uint64_t frames = MIN(left, MIN(source.frames, vcom.frames));

        pull = pull_of(figures, source.level, vcom.level);
        source.frames -= frames;
        vcom.frames -= frames;
        left -= frames;
    }
    return pull;
}

/* Where the lanes keep step, the repeats need no unrolling. */
static enum pull last_pull_by_phase(const struct inspection *inspection, enum lane lane)
{
    const struct lut *lut = inspection->lut;
    enum pull last = PULL_NONE;

    for (unsigned group = 0; group < lut->lanes[lane].live_groups; group++) {
        const struct group *source = &lut->lanes[lane].groups[group];
        const struct group *vcom = &lut->lanes[LANE_VCOM].groups[group];

        for (unsigned phase = 0; phase < lut->layout->phases; phase++) {
            enum pull pull =
                pull_of(inspection->figures, source->levels[phase], vcom->levels[phase]);

            if (pull != PULL_NONE && source->frames[phase] && group_phase_runs(source, phase))
                last = pull;
        }
    }
    return last;
}

/* The last way that the ink is pulled, by the source less VCOM. */
static enum pull last_pull(const struct inspection *inspection, enum lane lane)
{
    const struct figures *figures = inspection->figures;
    const struct lut_lane *source = &inspection->lut->lanes[lane];
    const struct lut_lane *vcom = &inspection->lut->lanes[LANE_VCOM];

    if (figures->lanes[LANE_VCOM].driven_frames == 0)
        return pull_of(figures, figures->lanes[lane].last_driven, LEVEL_G);
    if (source->live_groups == vcom->live_groups && lut_lanes_keep_step(source, vcom))
        return last_pull_by_phase(inspection, lane);
    return last_pull_against_vcom(inspection, lane);
}

void check_no_drive(const struct inspection *inspection)
{
    bool idle[ROW_COUNT] = {false};
    bool any_drives = false;

    for (enum row_name row = 0; row < ROW_VCOM; row++) {
        enum lane lane = inspection_lane(inspection, row);

        idle[row] = lane != LANE_COUNT && last_pull(inspection, lane) == PULL_NONE;
        any_drives |= lane != LANE_COUNT && !idle[row];
    }
    if (!any_drives) {
        inspection_report(inspection, SEVERITY_ERROR, inspection->entry->origin.band,
                          "no row drives, so an update changes nothing; give the rows H and L "
                          "steps of at least one frame");
        return;
    }
    for (enum row_name row = 0; row < ROW_VCOM; row++)
        if (idle[row] && row != ROW_BLACK_TO_BLACK && row != ROW_WHITE_TO_WHITE)
            inspection_report(inspection, SEVERITY_WARNING,
                              inspection_place(inspection, inspection_lane(inspection, row), 0),
                              "%s never drives, so its pixels stay as they were; give it H or L "
                              "steps",
                              row_names[row]);
}

/* Greys and red are reached from either side. */
static const enum pull homeward[ROW_COUNT] = {
    [ROW_TO_BLACK] = PULL_BLACK,       [ROW_WHITE_TO_BLACK] = PULL_BLACK,
    [ROW_BLACK_TO_BLACK] = PULL_BLACK, [ROW_TO_WHITE] = PULL_WHITE,
    [ROW_BLACK_TO_WHITE] = PULL_WHITE, [ROW_WHITE_TO_WHITE] = PULL_WHITE,
};

void check_wrong_direction(const struct inspection *inspection)
{
    for (enum row_name row = 0; row < ROW_VCOM; row++) {
        enum lane lane = homeward[row] ? inspection_lane(inspection, row) : LANE_COUNT;
        enum pull pull = lane == LANE_COUNT ? PULL_NONE : last_pull(inspection, lane);

        if (pull == PULL_NONE || pull == homeward[row])
            continue;
        inspection_report(inspection, SEVERITY_WARNING, inspection_place(inspection, lane, 0),
                          "%s ends by driving towards %s; end it with %s%s", row_names[row],
                          pull == PULL_BLACK ? "black" : "white", pull == PULL_BLACK ? "L" : "H",
                          inspection->entry->origin.mode_is_guess
                              ? ", or give --mode if the rows mean something else"
                              : "");
    }
}

/* What the author wrote, where the compiler padded it; otherwise what the chip runs. */
static bool row_length(const struct inspection *inspection, enum row_name row, uint64_t *frames)
{
    const struct origin *origin = &inspection->entry->origin;
    enum lane lane = inspection_lane(inspection, row);

    if (lane == LANE_COUNT || inspection->lut->lanes[lane].end == END_STOP_CODE)
        return false;
    bool shared = inspection->lut->layout->shared_timing;
    *frames = shared ? origin->written_frames[row] : inspection->figures->lanes[lane].frames;
    return !shared || origin->written[row];
}

void check_row_lengths(const struct inspection *inspection)
{
    enum row_name longest = ROW_NONE;
    uint64_t most = 0;
    uint64_t frames;

    for (enum row_name row = 0; row < ROW_COUNT; row++) {
        if (row_length(inspection, row, &frames) && frames > most) {
            most = frames;
            longest = row;
        }
    }
    for (enum row_name row = 0; longest != ROW_NONE && row < ROW_COUNT; row++)
        if (row_length(inspection, row, &frames) && frames < most)
            inspection_report(inspection, SEVERITY_WARNING,
                              inspection_place(inspection, inspection_lane(inspection, row), 0),
                              "%s lasts %" PRIu64 " frame%s and %s %" PRIu64
                              ", %s; end it with G%" PRIu64 " if that is meant",
                              row_names[row], frames, PLURAL(frames), row_names[longest], most,
                              inspection->lut->layout->shared_timing
                                  ? "so it was padded with G"
                                  : "and no datasheet says what a row does once it has ended",
                              most - frames);
}
