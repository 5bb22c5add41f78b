#include "lutlib/decode/suggest_mode.h"

#include "lutlib/model/figures.h"

static bool all_lanes_differ(const struct lut *lut)
{
    struct row_storage storage[LANE_VCOM];
    struct row rows[LANE_VCOM];

    for (enum lane lane = 0; lane < LANE_VCOM; lane++) {
        rows[lane] = lut_lane_row(lut, lane, &storage[lane]);
        for (enum lane earlier = 0; earlier < lane; earlier++)
            if (rows_drive_alike(rows[earlier], rows[lane]))
                return false;
    }
    return true;
}

/* A differential row ends by driving towards the new colour. A grey is reached from either side. */
static bool some_lane_ends_astray(const struct figures *figures)
{
    return figures->lanes[LANE_BB].last_driven == LEVEL_L ||
           figures->lanes[LANE_WB].last_driven == LEVEL_L ||
           figures->lanes[LANE_BW].last_driven == LEVEL_H ||
           figures->lanes[LANE_WW].last_driven == LEVEL_H;
}

/* The two greys lie in the lanes of the pixels that change. */
static bool look_like_greys(const struct lut *lut, const struct figures *figures)
{
    return figures->lanes[LANE_BW].driven_frames > 0 && figures->lanes[LANE_WB].driven_frames > 0 &&
           some_lane_ends_astray(figures) && all_lanes_differ(lut);
}

static bool some_lane_drives_red(const struct figures *figures)
{
    for (enum lane lane = 0; lane < LANE_VCOM; lane++)
        if (figures->lanes[lane].frames_at[LEVEL_R] > 0)
            return true;
    return false;
}

static bool could_be(const struct program *program, enum mode mode)
{
    return program->target.controller->layout->modes[mode].rows &&
           program_allowed_modes(program) & 1U << mode;
}

enum mode entry_likely_mode(const struct entry *entry)
{
    const struct program *program = &entry->program;
    struct figures figures;
    struct lut lut;

    if (!entry->origin.mode_is_guess)
        return program->mode;
    program_decode_lut(program, &lut);
    figures_compute(&figures, program, &lut);
    if (could_be(program, MODE_TRICOLOUR) && some_lane_drives_red(&figures))
        return MODE_TRICOLOUR;
    if (could_be(program, MODE_GREY4) && look_like_greys(&lut, &figures))
        return MODE_GREY4;
    return program->mode;
}

void document_suggest_mode(const struct document *document, struct findings *notes)
{
    for (size_t i = 0; i < document->entry_count; i++) {
        enum mode likely = entry_likely_mode(&document->entries[i]);

        if (likely != document->entries[i].program.mode)
            findings_note(notes, NO_PLACE, "this is read as differential, but %s; try --mode %s",
                          likely == MODE_GREY4 ? "its rows look like four greys"
                                               : "it uses the red rail",
                          mode_names[likely]);
    }
}
