#include "lutlib/balance/film.h"

#include <inttypes.h>
#include <string.h>

static void expose_lane(struct film *film, enum lane lane)
{
    struct row_storage storage;
    struct row_cursor cursor = {.row = lut_lane_row(film->lut, lane, &storage)};
    struct run run = {0};

    for (size_t at = 0; at < film->count; at++, run.frames--) {
        row_refill_run(&cursor, &run);
        film->frames[at].levels[lane] = (uint8_t)run.level;
    }
}

static bool mark_groups(struct film *film, const struct program *program, struct error *error)
{
    const struct lut_lane *longest = lut_longest_lane(film->lut);
    struct frame *frame = film->frames;

    for (unsigned group = 0; group < longest->live_groups; group++) {
        bool gates_on = program_gates_on(program, film->lut, group, 0);
        uint64_t frames = group_frames(&longest->groups[group]);

        if (frames > 0 && gates_on != program_gates_on(program, film->lut, group, 1))
            return FAIL(error, STATUS_INVALID,
                        "all gates are on for half of group %u, which cannot be repacked; give "
                        "those steps a group of their own",
                        group + 1);
        for (; frames > 0; frames--, frame++) {
            frame->group = (uint8_t)group;
            frame->gates_on = gates_on;
        }
    }
    return true;
}

bool film_make(struct film *film, const struct program *program, const struct lut *lut,
               const struct figures *figures, struct arena *arena, struct error *error)
{
    if (figures->frames > FILM_MAX_FRAMES)
        return FAIL(error, STATUS_INVALID,
                    "it has %" PRIu64 " frames, above the limit of %d; lower the repeats",
                    figures->frames, FILM_MAX_FRAMES);
    *film = (struct film){.count = (size_t)figures->frames, .lut = lut, .figures = figures};
    film->frames = arena_alloc(arena, film->count, sizeof(*film->frames));
    if (!film->frames)
        return FAIL_NO_MEMORY(error);
    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        if (lut->lanes[lane].end == END_STOP_CODE)
            return FAIL(error, STATUS_INVALID,
                        "a level byte FF ends the refresh early; mend that first");
        expose_lane(film, lane);
    }
    return mark_groups(film, program, error);
}

bool film_runs_alike(const struct film *film, const struct frame *a, const struct frame *b)
{
    const uint8_t *rates = film->lut->rate_codes;

    return rates[a->group] == rates[b->group] && a->gates_on == b->gates_on;
}

static bool starts_group(const struct film *film, size_t at)
{
    return at == 0 || !film_runs_alike(film, &film->frames[at - 1], &film->frames[at]);
}

/* A step for each change of level, and a bar only where the packer must keep one. */
static struct row lane_as_row(const struct film *film, enum lane lane, struct token *tokens)
{
    size_t count = 0;

    for (size_t at = 0; at < film->count; at++) {
        enum level level = film->frames[at].levels[lane];

        if (at > 0 && starts_group(film, at))
            tokens[count++] = (struct token){.kind = TOKEN_BAR};
        if (starts_group(film, at) || tokens[count - 1].level != level)
            tokens[count++] = (struct token){.kind = TOKEN_STEP, .level = level};
        tokens[count - 1].count++;
    }
    return (struct row){tokens, count};
}

static bool set_group_options(const struct film *film, struct band *band, struct error *error)
{
    const struct band before = *band;
    size_t group = 0;

    memset(band->gates_on, 0, sizeof(band->gates_on));
    for (size_t at = 0; at < film->count; at++) {
        const struct frame *frame = &film->frames[at];

        if (!starts_group(film, at))
            continue;
        if (group == LUT_MAX_GROUPS)
            return FAIL(error, STATUS_INVALID, "there is no group left to pay in");
        band->gates_on[group][0] = band->gates_on[group][1] = frame->gates_on;
        if (before.group_rate_count > 0)
            band->group_rates[group] =
                before.group_rates[MIN(frame->group, before.group_rate_count - 1)];
        group++;
    }
    if (before.group_rate_count > 0) {
        band->group_rate_count = group;
        band->settings[SETTING_FRAME_RATE] = band->group_rates[0];
    }
    return true;
}

bool film_into_band(const struct film *film, struct band *band, struct arena *arena,
                    struct error *error)
{
    if (!set_group_options(film, band, error))
        return false;
    for (enum row_name name = 0; name < ROW_COUNT; name++) {
        enum lane lane = layout_lane_of(film->lut->layout, film->lut->mode, name);

        if (lane == LANE_COUNT)
            continue;
        struct token *tokens = arena_alloc(arena, film->count + LUT_MAX_GROUPS, sizeof(*tokens));
        if (!tokens)
            return FAIL_NO_MEMORY(error);
        struct row row = lane_as_row(film, lane, tokens);

        band->has_row[name] = name != ROW_VCOM || !row_is_at_rest(row);
        band->rows[name] = band->has_row[name] ? row : (struct row){0};
    }
    return true;
}
