/* Bytes that the chip does not read as their author would expect. */
#include "lutlib/checks/inspection.h"

#include <inttypes.h>

void check_reserved_bits(const struct inspection *inspection)
{
    const struct lut *lut = inspection->lut;
    const uint8_t *bytes = inspection->entry->program.lut;
    size_t size = layout_size(lut->layout);
    uint8_t used[LUT_MAX_BYTES];

    layout_used_bits(lut->layout, lut->mode, used);
    for (size_t first = 0; first < size; first++) {
        size_t end = first;

        while (end < size && (bytes[end] & ~used[end]))
            end++;
        if (end == first)
            continue;
        struct place place = entry_place_of_byte(inspection->entry, first);
        if (end == first + 1)
            inspection_report(inspection, SEVERITY_WARNING, place,
                              "LUT byte %zu has the reserved bits 0x%02x set; clear them, or check "
                              "that the LUT is for this controller",
                              first, bytes[first] & ~used[first]);
        else
            inspection_report(inspection, SEVERITY_WARNING, place,
                              "LUT bytes %zu to %zu have reserved bits set; clear them, or check "
                              "that the LUT is for this controller",
                              first, end - 1);
        first = end;
    }
}

/* The row that the lane holds or is a copy of, or NULL if the mode leaves the lane unused. */
static const char *name_of(const struct lut *lut, enum lane lane)
{
    enum row_name row = lut->layout->modes[lut->mode].rows[lane];

    return row == ROW_NONE ? NULL : row_names[row];
}

static void report_forbidden_steps(const struct inspection *inspection, enum lane lane)
{
    const struct lut *lut = inspection->lut;

    for (unsigned group = 0; group < lut->lanes[lane].live_groups; group++) {
        const struct group *steps = &lut->lanes[lane].groups[group];

        for (unsigned phase = 0; phase < lut->layout->phases; phase++) {
            struct lut_field field = {FIELD_LEVEL, lane, group, phase};

            if (steps->levels[phase] != LEVEL_X || steps->frames[phase] == 0 ||
                group_phase_runs(steps, phase) == 0)
                continue;
            inspection_report(inspection, SEVERITY_ERROR,
                              entry_place_of_field(inspection->entry, field),
                              "%s: phase %u of group %u has a level code (X) that the %s "
                              "datasheet does not allow; use H, L or G",
                              name_of(lut, lane), phase + 1, group + 1,
                              inspection->entry->program.target.controller->name);
        }
    }
}

void check_invalid_level(const struct inspection *inspection)
{
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (inspection->figures->lanes[lane].frames_at[LEVEL_X] && name_of(inspection->lut, lane))
            report_forbidden_steps(inspection, lane);
}

/* The frames of the groups from `from` on, and the first of those groups that has any. */
static uint64_t frames_from(const struct lut_lane *lane, unsigned from, unsigned *first)
{
    uint64_t frames = 0;

    for (unsigned group = from; group < lane->stored_groups; group++) {
        if (frames == 0)
            *first = group;
        frames += group_frames(&lane->groups[group]);
    }
    return frames;
}

void check_dead_data(const struct inspection *inspection)
{
    const struct lut *lut = inspection->lut;

    for (enum lane i = 0; i < LANE_COUNT; i++) {
        const struct lut_lane *lane = &lut->lanes[i];
        unsigned first = 0;
        uint64_t lost = frames_from(lane, lane->live_groups, &first);

        if (lost == 0 || lane->end == END_STOP_CODE || !name_of(lut, i))
            continue;
        struct place place = inspection_place(inspection, i, first);
        if (lane->end == END_IDLE_GROUP)
            inspection_report(inspection, SEVERITY_WARNING, place,
                              "%s: %" PRIu64 " frame%s from group %u on will never run, because "
                              "group %u takes no time, which ends the table; close the gap or "
                              "clear what follows it",
                              name_of(lut, i), lost, PLURAL(lost), first + 1,
                              lane->live_groups + 1);
        else
            inspection_report(inspection, SEVERITY_WARNING, place,
                              "%s: %" PRIu64 " frame%s from group %u on will never run, because "
                              "only %u groups run in %s mode; shorten the row",
                              name_of(lut, i), lost, PLURAL(lost), first + 1, lane->live_groups,
                              mode_names[lut->mode]);
    }
}

void check_early_stop(const struct inspection *inspection)
{
    const struct lut *lut = inspection->lut;

    for (enum lane i = 0; i < LANE_COUNT; i++) {
        const struct lut_lane *lane = &lut->lanes[i];

        if (lane->end != END_STOP_CODE || !name_of(lut, i))
            continue;
        unsigned first = 0;
        uint64_t reached = inspection->figures->lanes[i].frames;
        uint64_t lost = MAX(frames_from(lane, lane->live_groups + 1, &first),
                            inspection->figures->frames - reached);

        inspection_report(
            inspection, lost ? SEVERITY_ERROR : SEVERITY_WARNING,
            inspection_place(inspection, i, lane->live_groups),
            "%s: group %u has the level byte FF, which ends the refresh after %" PRIu64
            " frame%s, %s; give one of its phases another level",
            name_of(lut, i), lane->live_groups + 1, reached, PLURAL(reached),
            lost ? "before the waveform is over" : "with the panel left floating");
    }
}
