#include "lutlib/compile/compile.h"

#include "lutlib/compile/as_written.h"
#include "lutlib/compile/fill_lut.h"

static bool compile_gates_register(const struct band *band, const struct lut *lut,
                                   struct program *program, struct error *error)
{
    const struct controller *controller = program->target.controller;
    bool any_on = false;

    for (unsigned group = 0; group < LUT_MAX_GROUPS; group++)
        any_on |= lut->gates_on[group][0] || lut->gates_on[group][1];
    if (!any_on || controller->gates_on.width == 0)
        return true;
    for (unsigned half = 0; half < LUT_MAX_GROUPS * LUT_PAIRS; half++) {
        unsigned group = half / LUT_PAIRS;
        struct setting_field bit = controller_gates_on_bit(controller, group, half % LUT_PAIRS);
        bool on = lut->gates_on[group][half % LUT_PAIRS];

        if (on && bit.width == 0)
            return FAIL_AT(error, band->gates_on_place,
                           "once repacked, all gates would be on in group %u, where %s cannot do "
                           "that; use fewer steps before it",
                           group + 1, controller->name);
        if (bit.width > 0 && !program_set_field(program, &bit, on, band->gates_on_place, error))
            return false;
    }
    return true;
}

static bool apply_patch(const struct patch *patch, struct program *program, struct error *error)
{
    const struct controller *controller = program->target.controller;
    int table = layout_find_table(controller->layout, patch->opcode);

    if (table < 0)
        return FAIL_AT(error, patch->place,
                       "0x%02x is not a LUT command of %s; other commands go under 'registers'",
                       patch->opcode, controller->name);
    if (patch->index >= controller->layout->tables[table].length)
        return FAIL_AT(error, patch->place, "byte %u is past the end; 0x%02x has bytes 0 to %u",
                       patch->index, patch->opcode, controller->layout->tables[table].length - 1U);

    uint8_t *byte =
        program->lut + layout_table_offset(controller->layout, (size_t)table) + patch->index;
    *byte = (uint8_t)((*byte & ~patch->mask) | (patch->value & patch->mask));
    return true;
}

/* Decodes the bytes again. Returns the first lane that differs from its row, or LANE_COUNT. */
static enum lane find_mismatch(const struct lane_plan *plan, const struct program *program,
                               const struct lut *filled, bool patched)
{
    struct lut lut;

    program_decode_lut(program, &lut);
    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        enum row_name name = lut.layout->modes[lut.mode].rows[lane];
        bool is_spare =
            lut.mode == MODE_TRICOLOUR && layout_lane_of(lut.layout, lut.mode, name) != lane;
        uint64_t frames = lut_lane_frames(&lut.lanes[lane]);

        if (lut.lanes[lane].stored_groups == 0 || (patched && is_spare))
            continue;
        if (frames > plan->frames || frames != lut_lane_frames(&filled->lanes[lane]) ||
            !lane_drives_row(&lut, lane, plan->lanes[lane].stripped))
            return lane;
    }
    return LANE_COUNT;
}

static bool compile_rows(const struct band *band, const struct lane_plan *plan, struct entry *entry,
                         struct findings *notes, struct error *error)
{
    struct program *program = &entry->program;
    struct lut lut;

    program->mode = plan->mode;
    if (!lut_fill(&lut, plan, notes, error))
        return false;
    lut_encode(&lut, program->lut);

    enum lane lane = find_mismatch(plan, program, &lut, false);
    if (lane != LANE_COUNT)
        return FAIL_AT(
            error, plan->lanes[lane].place,
            "the compiled LUT would not drive %s as written, so nothing is emitted; split "
            "its groups differently, and please report this",
            row_names[plan->lanes[lane].name]);
    for (size_t i = 0; i < band->patch_count; i++)
        if (!apply_patch(&band->patches[i], program, error))
            return false;
    lane = band->patch_count > 0 ? find_mismatch(plan, program, &lut, true) : LANE_COUNT;
    if (lane != LANE_COUNT)
        return FAIL_AT(error, band->patches[0].place,
                       "'raw' changes what %s drives; it is only for bits that have no meaning, so "
                       "edit the row or remove the patch",
                       row_names[plan->lanes[lane].name]);
    return compile_gates_register(band, &lut, program, error);
}

static struct place place_of_setting(const struct band *band, const struct controller *controller,
                                     enum setting setting)
{
    const struct setting_field *field = &controller->settings[setting];
    const struct register_write *write = registers_find(&band->registers, field->opcode);

    if (band->settings[setting].kind == VALUE_ABSENT && field->width > 0 && write &&
        field->index < write->length)
        return write->place;
    return band->settings[setting].place;
}

static void record_origin(const struct band *band, const struct lane_plan *plan,
                          struct entry *entry)
{
    const struct layout *layout = plan->controller->layout;
    struct origin *origin = &entry->origin;
    struct place raw = band->patch_count > 0 ? band->patches[0].place : NO_PLACE;

    origin->band = band->place;
    origin->holds = holds_any_command;
    origin->rests_border = band->rests_border;
    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        enum row_name name = layout->modes[plan->mode].rows[lane];

        if (name == ROW_NONE)
            continue;
        origin->rows[name] = plan->lanes[lane].place;
        origin->written[name] = plan->lanes[lane].written;
        origin->written_frames[name] = plan->lanes[lane].frames;
    }
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++)
        origin->settings[setting] = place_of_setting(band, plan->controller, setting);
    for (size_t table = 0; table < layout->table_count; table++) {
        size_t length = layout->tables[table].length;

        origin->tables[table] =
            (struct arrival){.length = length, .expected = length, .place = raw};
    }
}

bool compile_band(const struct band *band, struct entry *entry, struct findings *notes,
                  struct error *error)
{
    struct program *program = &entry->program;
    const struct controller *controller = program->target.controller;
    struct lane_plan plan;

    if (!controller->layout->modes[band->mode].rows)
        return FAIL_AT(error, band->place,
                       "these rows make a %s waveform, and %s has no such mode; 'epdwave list "
                       "controllers' shows which have",
                       mode_names[band->mode], controller->name);
    entry->temperatures = band->temperatures;
    program->mode = band->mode;
    if (!compile_settings(band, program, notes, error))
        return false;

    bool ok = lane_plan_make(&plan, band, program, notes, error) &&
              compile_rows(band, &plan, entry, notes, error);
    if (ok)
        record_origin(band, &plan, entry);
    arena_free(&plan.arena);
    return ok;
}
