/* A lane as a row. place.c is the way back. */
#include "lutlib/model/lut.h"

struct writer {
    struct token *tokens;
    size_t count;
};

static void put(struct writer *writer, enum token_kind kind, enum level level, unsigned count)
{
    writer->tokens[writer->count++] = (struct token){.kind = kind, .level = level, .count = count};
}

/* The end of the phases in [first, end) that are not G0. */
static unsigned used_end(const struct group *group, unsigned first, unsigned end)
{
    while (end > first && group->frames[end - 1] == 0 && group->levels[end - 1] == LEVEL_G)
        end--;
    return end;
}

static void put_steps(struct writer *writer, const struct group *group, unsigned first,
                      unsigned end)
{
    for (unsigned phase = first; phase < end; phase++)
        put(writer, TOKEN_STEP, group->levels[phase], group->frames[phase]);
}

static void put_pair(struct writer *writer, const struct group *group, unsigned pair)
{
    unsigned first = 2 * pair;
    bool repeats = group->pair_runs[pair] != 1;

    if (repeats)
        put(writer, TOKEN_OPEN, LEVEL_G, 0);
    put_steps(writer, group, first, MAX(used_end(group, first, first + 2), first + 1));
    if (repeats)
        put(writer, TOKEN_CLOSE, LEVEL_G, group->pair_runs[pair]);
}

/* A group behind the table's end always shows its count, since an x0 goes round it. */
static void put_group(struct writer *writer, const struct group *group, const struct layout *layout,
                      bool cut_off)
{
    unsigned end = used_end(group, 0, layout->phases);
    bool has_pairs = group->pair_runs[0] != 1 || group->pair_runs[1] != 1;

    /* ((...)x3)x0 is a group behind the end, so one that itself runs 0 times shows both pairs. */
    bool has_second_pair =
        end > 2 || group->pair_runs[1] != 1 || (group->runs == 0 && layout->ends_when_idle);

    /* A lone repeated pair needs the outer x1, or its count would be taken for the group's. */
    bool bracketed = cut_off || group->runs != 1 || (has_pairs && !has_second_pair);

    if (bracketed)
        put(writer, TOKEN_OPEN, LEVEL_G, 0);
    if (has_pairs)
        put_pair(writer, group, 0);
    else
        put_steps(writer, group, 0, MAX(end, 1));
    if (has_pairs && has_second_pair)
        put_pair(writer, group, 1);
    if (bracketed)
        put(writer, TOKEN_CLOSE, LEVEL_G, group->runs);
}

/* Whether all of the group's bytes are 0. */
static bool is_blank(const struct lut *lut, const struct group *group)
{
    const struct layout *layout = lut->layout;
    bool has_pairs = layout_has(layout, lut->mode, (struct lut_field){.kind = FIELD_PAIR_RUNS});
    unsigned blank_pair_runs = has_pairs ? layout->runs_bias : 1;

    return used_end(group, 0, layout->phases) == 0 && group->runs == layout->runs_bias &&
           group->pair_runs[0] == blank_pair_runs && group->pair_runs[1] == blank_pair_runs;
}

struct row lut_lane_row(const struct lut *lut, enum lane lane, struct row_storage *storage)
{
    const struct lut_lane *source = &lut->lanes[lane];
    struct writer writer = {.tokens = storage->tokens};
    unsigned count = source->stored_groups;

    while (count > 0 && is_blank(lut, &source->groups[count - 1]))
        count--;
    for (unsigned at = 0; at < count; at++) {
        const struct group *group = &source->groups[at];
        bool cut_off = at >= source->live_groups && group_frames(group) > 0;

        if (at > 0)
            put(&writer, TOKEN_BAR, LEVEL_G, 0);
        if (cut_off)
            put(&writer, TOKEN_OPEN, LEVEL_G, 0);
        put_group(&writer, group, lut->layout, cut_off);
        if (cut_off)
            put(&writer, TOKEN_CLOSE, LEVEL_G, 0);
    }
    return (struct row){writer.tokens, writer.count};
}
