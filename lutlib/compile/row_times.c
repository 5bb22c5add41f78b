#include "lutlib/compile/row_times.h"

#include "lutlib/compile/group_options.h"

#define MOST_ROUNDING_NOTES 8 /* for one row */

static bool count_frames(struct token *step, int32_t rate_millihz, size_t *rounded,
                         struct findings *notes, struct error *error)
{
    struct quantity_text time = quantity_text((int32_t)step->time_us, UNIT_MILLISECOND);
    struct quantity_text rate = quantity_text(rate_millihz, UNIT_HERTZ);
    uint64_t scaled = (uint64_t)step->time_us * (uint64_t)rate_millihz;

    if (rate_millihz <= 0)
        return FAIL_AT(error, step->place,
                       "%s cannot be counted in frames while the frame rate is unknown; add "
                       "'frame_rate: 50Hz' or the like, or give frames",
                       time.text);
    step->count =
        (uint32_t)((scaled + MICROSECONDS_BY_MILLIHERTZ / 2) / MICROSECONDS_BY_MILLIHERTZ);
    step->time_us = 0;
    if (step->exact && scaled % MICROSECONDS_BY_MILLIHERTZ != 0)
        return FAIL_AT(error, step->place,
                       "this comes to %s, which is %.4g frames at %s; choose values that give "
                       "whole frames",
                       time.text, (double)scaled / MICROSECONDS_BY_MILLIHERTZ, rate.text);
    if (step->count == 0)
        return FAIL_AT(error, step->place,
                       "%s is less than half a frame at %s and would vanish; lengthen it or raise "
                       "the rate",
                       time.text, rate.text);
    if (scaled % MICROSECONDS_BY_MILLIHERTZ != 0 && ++*rounded <= MOST_ROUNDING_NOTES)
        findings_note(notes, step->place, "%s is %.4g frames at %s; rounded to %u", time.text,
                      (double)scaled / MICROSECONDS_BY_MILLIHERTZ, rate.text, step->count);
    return true;
}

bool row_count_times(struct lane_plan *plan, const struct band *band, const struct program *program,
                     struct counted_row *counted, struct findings *notes, struct error *error)
{
    struct row row = band->rows[counted->name];
    struct token *tokens = arena_copy(&plan->arena, row.tokens, row.count * sizeof(*tokens));
    size_t group = 0;
    size_t rounded = 0;

    if (!tokens)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; i < row.count; i++) {
        group += tokens[i].kind == TOKEN_BAR;
        if (tokens[i].time_us > 0 &&
            !count_frames(&tokens[i], group_rate_for_times(plan, band, program, group), &rounded,
                          notes, error))
            return false;
    }
    if (rounded > MOST_ROUNDING_NOTES)
        findings_note(notes, band->row_places[counted->name],
                      "%s has %zu rounded times in all; only the first %d are listed",
                      row_names[counted->name], rounded, MOST_ROUNDING_NOTES);
    counted->tokens = tokens;
    counted->count = row.count;
    return true;
}
