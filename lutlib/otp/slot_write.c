/* From a program to the bytes of one slot. */
#include <string.h>

#include "lutlib/otp/slot.h"

static bool has_byte(const struct registers *registers, const struct otp_slot_byte *byte)
{
    const struct register_write *write = registers_find(registers, byte->opcode);

    return write && byte->index < write->length;
}

/* What the chip would hold there after an upload: the set-up's byte, or the reset value. */
static bool fill_byte(struct program *program, const struct otp_slot_byte *byte,
                      struct error *error)
{
    const struct panel *panel = program->target.panel;
    const struct setting_field field = {.opcode = byte->opcode, .index = byte->index, .width = 8};
    uint8_t value =
        controller_register(program->target.controller, byte->opcode)->reset[byte->index];

    if (panel && has_byte(&panel->setup, byte))
        value = registers_find(&panel->setup, byte->opcode)->data[byte->index];
    return program_set_field(program, &field, value, NO_PLACE, error);
}

static bool has_default(const struct program *program, enum setting setting)
{
    return program->target.panel && program->target.panel->defaults[setting].kind != VALUE_ABSENT;
}

static bool is_left_out(const struct program *program, enum setting setting)
{
    const struct otp_slot_byte *byte =
        slot_byte_of_setting(otp_layout_of(program->target), program->target.controller, setting);

    return byte && !has_byte(&program->registers, byte);
}

static void note_filled(const struct program *given, const struct program *filled,
                        struct findings *notes)
{
    const struct otp_layout *layout = otp_layout_of(given->target);
    const struct panel *panel = given->target.panel;
    struct buffer list = {0};

    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        if (!is_left_out(given, setting))
            continue;
        const struct otp_slot_byte *byte =
            slot_byte_of_setting(layout, given->target.controller, setting);
        bool is_panels = has_default(given, setting) || (panel && has_byte(&panel->setup, byte));
        buffer_printf(&list, "%s%s %s (%s)", list.length ? ", " : "", setting_names[setting],
                      value_text(setting, program_setting(filled, setting)).text,
                      is_panels ? "the panel's default" : "the chip's reset value");
    }
    if (list.length > 0)
        findings_note(notes, NO_PLACE,
                      "the OTP must hold settings that the waveform leaves out: %s",
                      buffer_text(&list));
    buffer_free(&list);
}

/* The checks see only what the waveform gives. A VCOM that is left out is never burned. */
static bool check_filled(const struct program *given, const struct program *filled,
                         struct error *error)
{
    const struct panel *panel = given->target.panel;

    for (enum setting setting = 0; panel && setting < VOLTAGE_COUNT; setting++) {
        struct value value = program_setting(filled, setting);

        if (setting != SETTING_VCOM && is_left_out(given, setting) &&
            value.kind == VALUE_PHYSICAL && !range_allows(panel->limits_mv[setting], value.number))
            return FAIL(error, STATUS_INVALID,
                        "'%s' is left out, and the OTP would hold %s for it, which is outside the "
                        "limits of %s; give it under 'voltages'",
                        setting_names[setting], value_text(setting, value).text, panel->name);
    }
    return true;
}

static bool fill_settings(const struct program *given, struct program *filled,
                          struct findings *notes, struct error *error)
{
    const struct otp_layout *layout = otp_layout_of(given->target);

    *filled = *given;
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++)
        if (is_left_out(given, setting) && has_default(given, setting) &&
            !program_set(filled, setting, given->target.panel->defaults[setting], NULL, error))
            return false;
    for (size_t i = 0; i < layout->byte_count; i++)
        if (!has_byte(&filled->registers, &layout->bytes[i]) &&
            !fill_byte(filled, &layout->bytes[i], error))
            return false;
    note_filled(given, filled, notes);
    return check_filled(given, filled, error);
}

/* A compiled program has VCOM only if its author gave it: no other setting shares the register. */
static bool settle_vcom(struct program *program, struct value vcom, enum otp_vcom *source,
                        struct findings *notes, struct error *error)
{
    struct target target = program->target;

    *source = OTP_VCOM_NONE;
    if (!slot_byte_of_setting(otp_layout_of(target), target.controller, SETTING_VCOM))
        return true;
    if (vcom.kind != VALUE_ABSENT) {
        *source = OTP_VCOM_OVERRIDE;
        return program_set(program, SETTING_VCOM, vcom, notes, error);
    }
    *source = is_left_out(program, SETTING_VCOM) ? OTP_VCOM_DEFAULT : OTP_VCOM_WAVEFORM;
    return true;
}

bool slot_write_tables(const struct entry *entry, uint8_t *slot, struct error *error)
{
    const struct layout *lut = entry->program.target.controller->layout;
    const struct otp_layout *layout = otp_layout_of(entry->program.target);

    for (size_t table = 0; table < lut->table_count; table++) {
        const uint8_t *bytes = entry->program.lut + layout_table_offset(lut, table);
        struct otp_area area = layout->tables[table];
        size_t used = lut->tables[table].length;

        while (used > 0 && bytes[used - 1] == 0)
            used--;
        if (used > area.length)
            return FAIL_AT(error, entry->origin.band,
                           "table 0x%02x needs %zu bytes, but the panel's otp_layout gives it %u; "
                           "use fewer groups, or mend the layout",
                           lut->tables[table].opcode, used, area.length);
        memcpy(slot + area.offset, bytes, area.length);
    }
    return true;
}

bool slot_write(const struct entry *entry, struct value vcom, uint8_t *slot, enum otp_vcom *source,
                struct findings *notes, struct error *error)
{
    const struct otp_layout *layout = otp_layout_of(entry->program.target);
    struct program given = entry->program;
    struct program filled;

    if (!settle_vcom(&given, vcom, source, notes, error) ||
        !fill_settings(&given, &filled, notes, error))
        return false;
    for (size_t i = 0; i < layout->byte_count; i++) {
        const struct otp_slot_byte *byte = &layout->bytes[i];

        slot[byte->offset] = registers_find(&filled.registers, byte->opcode)->data[byte->index];
    }
    for (size_t at = 0; at < MIN(layout->stride, OTP_MAX_BLOCK_BYTES); at++)
        if (layout->is_fixed[at])
            slot[at] = layout->fixed[at];
    return slot_write_tables(entry, slot, error);
}
