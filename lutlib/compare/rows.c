/* How two programs' rows differ, and where. */
#include "lutlib/compare/pair.h"

#include <inttypes.h>
#include <stdio.h>

#define MOST_UNROLLED_STEPS 4

/* One row on both sides, without what never runs. */
struct row_pair {
    const struct pair *pair;
    char name[64];
    struct place place; /* of the first change */
    enum lane lane;     /* of `now` */
    struct row old;
    struct row now;
};

/* Drops zero-length steps, and the brackets and groups that this leaves empty or that never run. */
static struct row live_row(const struct lut *lut, enum lane lane, struct row_storage *storage)
{
    if (lane == LANE_COUNT)
        return (struct row){0};

    struct row row = lut_lane_row(lut, lane, storage);
    struct token *kept = storage->tokens;
    size_t opened_at[ROW_MAX_DEPTH] = {0};
    size_t depth = 0;
    size_t count = 0;

    for (size_t i = 0, group = 0; i < row.count && group < lut->lanes[lane].live_groups; i++) {
        struct token token = row.tokens[i];

        group += token.kind == TOKEN_BAR;
        if (token.kind == TOKEN_OPEN)
            opened_at[depth++] = count;
        if (token.kind == TOKEN_CLOSE && depth > 0) {
            size_t start = opened_at[--depth];

            if (token.count == 0 || count == start + 1) {
                count = start;
                continue;
            }
        }
        if (token.kind != TOKEN_BAR && (token.kind != TOKEN_STEP || token.count > 0))
            kept[count++] = token;
    }
    return (struct row){kept, count};
}

static bool same_shape(struct row a, struct row b)
{
    for (size_t i = 0; a.count == b.count && i < a.count; i++)
        if (a.tokens[i].kind != b.tokens[i].kind)
            return false;
    return a.count == b.count;
}

static bool has_repeats(struct row row)
{
    for (size_t i = 0; i < row.count; i++)
        if (row.tokens[i].kind == TOKEN_OPEN)
            return true;
    return false;
}

struct run_text {
    char text[24];
};

static struct run_text run_text(struct run run)
{
    struct run_text out = {"absent"};

    if (run.frames > 0)
        snprintf(out.text, sizeof(out.text), "%c%" PRIu64, LEVEL_LETTERS[run.level], run.frames);
    return out;
}

/* The phase that holds a step of the live row, counted from 1. */
static struct lut_field field_of_step(const struct row_pair *rows, size_t step, enum field field)
{
    const struct lut_lane *lane = &rows->pair->now.lut.lanes[rows->lane];

    for (unsigned at = 0; at < lane->live_groups; at++)
        for (unsigned phase = 0; phase < LUT_MAX_PHASES; phase++)
            if (lane->groups[at].frames[phase] && group_phase_runs(&lane->groups[at], phase) &&
                --step == 0)
                return (struct lut_field){field, rows->lane, at, phase};
    return (struct lut_field){.lane = rows->lane};
}

static struct place place_of_step(const struct row_pair *rows, size_t step, enum field field)
{
    return entry_place_of_field(rows->pair->now.entry, field_of_step(rows, step, field));
}

/* A count that is not the group's own is that of a half. */
static struct place place_of_repeat(const struct row_pair *rows, size_t last_step, uint32_t count)
{
    struct lut_field field = field_of_step(rows, last_step, FIELD_RUNS);
    bool is_whole = rows->pair->now.lut.lanes[rows->lane].groups[field.group].runs == count;

    field.kind = is_whole ? FIELD_RUNS : FIELD_PAIR_RUNS;
    field.index = is_whole ? 0 : field.index / 2;
    return entry_place_of_field(rows->pair->now.entry, field);
}

static void report_step(const struct row_pair *rows, struct place place, size_t step,
                        const char *counted, struct run old, struct run now)
{
    const char *was = rows->pair->comparison->was;

    if (old.level == now.level && old.frames > 0 && now.frames > 0)
        pair_remark(rows->pair, REMARK_DIFFERENCE, place,
                    "%s: step %zu%s is %" PRIu64 " frame%s, %s %" PRIu64, rows->name, step, counted,
                    now.frames, PLURAL(now.frames), was, old.frames);
    else
        pair_remark(rows->pair, REMARK_DIFFERENCE, place, "%s: step %zu%s is %s, %s %s", rows->name,
                    step, counted, run_text(now).text, was, run_text(old).text);
}

/* A change inside a repeat is then one difference, not one for each time round. */
static void compare_as_written(const struct row_pair *rows)
{
    size_t step = 0;

    for (size_t i = 0; i < rows->now.count; i++) {
        struct token old = rows->old.tokens[i];
        struct token now = rows->now.tokens[i];

        step += now.kind == TOKEN_STEP;
        if (now.kind == TOKEN_STEP && (old.level != now.level || old.count != now.count))
            report_step(
                rows,
                place_of_step(rows, step, old.level == now.level ? FIELD_FRAMES : FIELD_LEVEL),
                step, "", (struct run){old.level, old.count}, (struct run){now.level, now.count});
        else if (now.kind == TOKEN_CLOSE && old.count != now.count)
            pair_remark(rows->pair, REMARK_DIFFERENCE, place_of_repeat(rows, step, now.count),
                        "%s: the repeat that ends with step %zu runs %u times, %s %u", rows->name,
                        step, now.count, rows->pair->comparison->was, old.count);
    }
}

static struct run next_run(struct row_cursor *cursor)
{
    struct run run;

    return row_next_run(cursor, &run) ? run : (struct run){LEVEL_COUNT, 0};
}

/* Stops where the levels part, since the steps after that no longer correspond. */
static void compare_unrolled(const struct row_pair *rows)
{
    const char *counted =
        has_repeats(rows->old) || has_repeats(rows->now) ? " (with repeats unrolled)" : "";
    struct row_cursor old_cursor = {.row = rows->old};
    struct row_cursor now_cursor = {.row = rows->now};

    for (size_t step = 1, reported = 0; reported < MOST_UNROLLED_STEPS; step++) {
        struct run old = next_run(&old_cursor);
        struct run now = next_run(&now_cursor);

        if (old.level != now.level || old.frames != now.frames) {
            report_step(rows, rows->place, step, counted, old, now);
            reported++;
        }
        if (old.level != now.level || now.frames == 0)
            return;
    }
}

static void spell_out(const struct pair *pair, char sign, struct row row)
{
    struct buffer text = {0};

    row_format(&text, row);
    pair_remark(pair, REMARK_ROW, NO_PLACE, "%c %s", sign,
                row.count ? buffer_text(&text) : "(no steps)");
    pair->comparison->failed |= text.failed;
    buffer_free(&text);
}

static struct lut_field first_changed_field(const struct pair *pair, enum lane lane)
{
    for (unsigned group = 0; group < LUT_MAX_GROUPS; group++) {
        const struct group *old = &pair->old.lut.lanes[lane].groups[group];
        const struct group *now = &pair->now.lut.lanes[lane].groups[group];

        for (unsigned phase = 0; phase < pair->now.lut.layout->phases; phase++) {
            if (old->frames[phase] != now->frames[phase])
                return (struct lut_field){FIELD_FRAMES, lane, group, phase};
            if (old->levels[phase] != now->levels[phase])
                return (struct lut_field){FIELD_LEVEL, lane, group, phase};
        }
        for (unsigned half = 0; half < LUT_PAIRS; half++)
            if (old->pair_runs[half] != now->pair_runs[half])
                return (struct lut_field){FIELD_PAIR_RUNS, lane, group, half};
        if (old->runs != now->runs)
            return (struct lut_field){FIELD_RUNS, lane, group, 0};
    }
    return (struct lut_field){FIELD_LEVEL, lane, 0, 0};
}

static struct place place_of_change(const struct pair *pair, enum lane lane)
{
    if (lane == LANE_COUNT)
        return NO_PLACE;
    bool comparable = pair->old.lut.layout == pair->now.lut.layout;
    return entry_place_of_field(pair->now.entry, comparable ? first_changed_field(pair, lane)
                                                            : (struct lut_field){.lane = lane});
}

/* Returns whether the lanes drive alike. */
static bool compare_lanes(const struct pair *pair, enum row_name row, const char *remark,
                          enum lane old_lane, enum lane now_lane)
{
    struct row_storage storage[2];
    struct row_pair rows = {.pair = pair,
                            .lane = now_lane,
                            .old = live_row(&pair->old.lut, old_lane, &storage[0]),
                            .now = live_row(&pair->now.lut, now_lane, &storage[1])};

    if (rows_drive_alike(rows.old, rows.now))
        return true;
    rows.place = place_of_change(pair, now_lane);
    snprintf(rows.name, sizeof(rows.name), "%s%s", row_names[row], remark);
    if (same_shape(rows.old, rows.now))
        compare_as_written(&rows);
    else
        compare_unrolled(&rows);
    spell_out(pair, '-', rows.old);
    spell_out(pair, '+', rows.now);
    return false;
}

/* The chip runs a row's second lane for some pixels, so a copy that went astray matters. */
static void compare_copies(const struct pair *pair, enum row_name row, enum lane original)
{
    const struct lut *lut = &pair->now.lut;

    if (pair->old.lut.layout != lut->layout || pair->old.lut.mode != lut->mode)
        return;
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (lane != original && lut->layout->modes[lut->mode].rows[lane] == row)
            compare_lanes(pair, row, " (second copy)", lane, lane);
}

/* The row that does this one's work in the mode, or ROW_NONE. */
static enum row_name counterpart(enum mode mode, enum row_name row)
{
    if (mode_has_row(mode, row))
        return row;
    if (row == ROW_BLACK_TO_WHITE || row == ROW_WHITE_TO_WHITE)
        return ROW_TO_WHITE;
    return row == ROW_WHITE_TO_BLACK || row == ROW_BLACK_TO_BLACK ? ROW_TO_BLACK : ROW_NONE;
}

void compare_rows(const struct pair *pair)
{
    const struct lut *old = &pair->old.lut;
    const struct lut *now = &pair->now.lut;
    uint64_t old_frames = lut_lane_frames(lut_longest_lane(old));
    uint64_t now_frames = lut_lane_frames(lut_longest_lane(now));

    if (old->mode != now->mode)
        pair_remark(pair, REMARK_DIFFERENCE, pair->now.entry->origin.band, "the mode is %s, %s %s",
                    mode_names[now->mode], pair->comparison->was, mode_names[old->mode]);
    for (enum row_name row = 0; row < ROW_COUNT; row++) {
        enum row_name old_row = counterpart(old->mode, row);
        enum row_name now_row = counterpart(now->mode, row);

        if (old_row == ROW_NONE || now_row == ROW_NONE || (old_row != row && now_row != row))
            continue;
        enum lane now_lane = layout_lane_of(now->layout, now->mode, now_row);
        if (compare_lanes(pair, row, "", layout_lane_of(old->layout, old->mode, old_row), now_lane))
            compare_copies(pair, row, now_lane);
    }
    if (old_frames != now_frames)
        pair_remark(pair, REMARK_DIFFERENCE, pair->now.entry->origin.band,
                    "the update takes %" PRIu64 " frame%s, %s %" PRIu64, now_frames,
                    PLURAL(now_frames), pair->comparison->was, old_frames);
}
