#include "lutlib/compile/in_step.h"

#include <inttypes.h>

/* One row, up to the end of the group that has been reached. */
struct progress {
    const struct counted_row *row;
    size_t end; /* the index of the group's bar, or the row's count */
    uint64_t frame;
    struct token *fill; /* the group's G*, or NULL */
    bool drives;
};

static bool is_at_bar(const struct progress *progress)
{
    return progress->end < progress->row->count;
}

static void enter_group(struct progress *progress, size_t first)
{
    struct token *tokens = progress->row->tokens;

    progress->fill = NULL;
    for (progress->end = first; is_at_bar(progress); progress->end++) {
        if (tokens[progress->end].kind == TOKEN_BAR)
            break;
        if (tokens[progress->end].fills)
            progress->fill = &tokens[progress->end];
    }
    uint64_t frames = row_frames((struct row){tokens + first, progress->end - first});
    if (__builtin_add_overflow(progress->frame, frames, &progress->frame))
        progress->frame = UINT64_MAX;
}

static bool fill_until(struct progress *progress, uint64_t frame, struct error *error)
{
    if (!progress->fill)
        return true;
    if (frame - progress->frame > ROW_MAX_COUNT)
        return FAIL_AT(error, progress->fill->place,
                       "G* would last more than %u frames; lower the other rows' repeats",
                       ROW_MAX_COUNT);
    progress->fill->count = (uint32_t)(frame - progress->frame);
    progress->frame = frame;
    return true;
}

/* Of the rows that have a bar here; NULL if none has. */
static const struct progress *latest_at_bar(const struct progress rows[LANE_COUNT])
{
    const struct progress *latest = NULL;

    for (const struct progress *it = rows; it < rows + LANE_COUNT; it++)
        if (is_at_bar(it) && (!latest || it->frame > latest->frame))
            latest = it;
    return latest;
}

/* Where a row only rests, its bars cannot put anything out of phase. */
static bool note_stray_bar(const struct progress rows[LANE_COUNT], size_t group,
                           struct findings *notes)
{
    const struct progress *first = NULL;

    for (const struct progress *it = rows; it < rows + LANE_COUNT; it++) {
        if (!is_at_bar(it) || !it->drives)
            continue;
        first = first ? first : it;
        if (it->frame == first->frame)
            continue;
        const struct progress *early = it->frame < first->frame ? it : first;
        const struct progress *late = early == it ? first : it;

        findings_note(notes, early->row->tokens[early->end].place,
                      "the bars fall on different frames: group %zu ends after %" PRIu64
                      " in %s and %" PRIu64 " in %s; G* before this bar brings the rows in step",
                      group + 1, early->frame, row_names[early->row->name], late->frame,
                      row_names[late->row->name]);
        return true;
    }
    return false;
}

/* A row that has no bar here is in its last group, and nobody waits for that. */
static void note_lone_fill(const struct progress rows[LANE_COUNT], const struct progress *latest,
                           size_t group, struct findings *notes)
{
    for (const struct progress *it = rows; it < rows + LANE_COUNT; it++)
        if (it->row->name != latest->row->name && is_at_bar(it))
            return;
    if (latest->fill)
        findings_note(notes, latest->fill->place,
                      "this G* takes no time, since no other row ends group %zu with a bar; put a "
                      "'|' where it is to wait",
                      group + 1);
}

bool rows_bring_in_step(const struct counted_row rows[LANE_COUNT], struct findings *notes,
                        struct error *error)
{
    struct progress all[LANE_COUNT];
    const struct progress *latest;
    uint64_t last_frame = 0;
    bool noted = false;

    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        struct row row = {rows[lane].tokens, rows[lane].count};

        all[lane] = (struct progress){.row = &rows[lane], .drives = !row_is_at_rest(row)};
        if (row.count > 0)
            enter_group(&all[lane], 0);
    }
    for (size_t group = 0; (latest = latest_at_bar(all)); group++) {
        for (struct progress *it = all; it < all + LANE_COUNT; it++)
            if (is_at_bar(it) && !fill_until(it, latest->frame, error))
                return false;
        note_lone_fill(all, latest, group, notes);
        noted = noted || note_stray_bar(all, group, notes);
        for (struct progress *it = all; it < all + LANE_COUNT; it++)
            if (is_at_bar(it))
                enter_group(it, it->end + 1);
    }
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        last_frame = MAX(last_frame, all[lane].frame);
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (!fill_until(&all[lane], last_frame, error))
            return false;
    return true;
}
