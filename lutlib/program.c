#include "lutlib/program.h"

#include <string.h>

#include "lutlib/line_clock.h"

bool program_command(const struct program *program, size_t index, struct command *command)
{
    const struct layout *layout = program->target.controller->layout;

    if (index < program->registers.count) {
        const struct register_write *write = &program->registers.writes[index];

        *command = (struct command){write->opcode, write->data, write->length, write->place};
        return true;
    }
    size_t table = index - program->registers.count;
    if (table >= layout->table_count)
        return false;
    *command = (struct command){
        .opcode = layout->tables[table].opcode,
        .data = program->lut + layout_table_offset(layout, table),
        .length = layout->tables[table].length,
    };
    return true;
}

void program_decode_lut(const struct program *program, struct lut *lut)
{
    lut_decode(lut, program->target.controller->layout, program->mode, program->lut);
}

static struct location location_of(const struct setting_field *field)
{
    return location_at(field->index, field->shift, field->width);
}

static bool read_field(const struct program *program, const struct setting_field *field,
                       uint8_t *code)
{
    const struct register_write *write = registers_find(&program->registers, field->opcode);

    if (field->width == 0 || !write || field->index >= write->length)
        return false;
    *code = (uint8_t)location_read(location_of(field), write->data);
    return true;
}

bool program_setting_code(const struct program *program, enum setting setting, uint8_t *code)
{
    return read_field(program, &program->target.controller->settings[setting], code);
}

static struct value value_of_code(const struct controller *controller, enum setting setting,
                                  uint8_t code)
{
    struct value value = {.kind = VALUE_PHYSICAL};

    if (!scale_read(controller->settings[setting].scale, code, &value.number))
        value = (struct value){.kind = VALUE_CODE, .number = code};
    return value;
}

/* Without a panel the number of lines is unknown, and with it the rate. */
static struct value line_clock_setting(const struct program *program)
{
    const struct line_clock *clock = program->target.controller->line_clock;
    const struct setting_field dummy = {.opcode = clock->dummy_opcode, .width = 8};
    const struct setting_field width = {.opcode = clock->width_opcode, .width = 8};
    const struct panel *panel = program->target.panel;
    struct line_timing timing;

    if (!read_field(program, &dummy, &timing.dummy_lines) ||
        !read_field(program, &width, &timing.width_code))
        return (struct value){.kind = VALUE_ABSENT};
    int32_t rate_mhz = panel ? line_clock_rate_mhz(clock, panel->height, timing) : 0;
    if (rate_mhz > 0)
        return (struct value){.kind = VALUE_PHYSICAL, .number = rate_mhz};
    return (struct value){.kind = VALUE_CODE, .number = timing.width_code};
}

static struct location first_rate_location(const struct program *program)
{
    const struct layout *layout = program->target.controller->layout;

    return layout->locate(layout, program->mode, (struct cell){.field = FIELD_RATE});
}

bool program_has_rate_in_lut(const struct program *program)
{
    return first_rate_location(program).low.width > 0;
}

struct value program_setting(const struct program *program, enum setting setting)
{
    const struct controller *controller = program->target.controller;
    uint8_t code;

    if (setting == SETTING_FRAME_RATE && controller->line_clock)
        return line_clock_setting(program);
    if (setting == SETTING_FRAME_RATE && program_has_rate_in_lut(program))
        code = (uint8_t)location_read(first_rate_location(program), program->lut);
    else if (!program_setting_code(program, setting, &code))
        return (struct value){.kind = VALUE_ABSENT};
    return value_of_code(controller, setting, code);
}

struct value program_effective_setting(const struct program *program, enum setting setting)
{
    struct value value = program_setting(program, setting);

    if (value.kind != VALUE_ABSENT || !program->target.panel)
        return value;
    value = program->target.panel->defaults[setting];
    if (value.kind == VALUE_CODE)
        return value_of_code(program->target.controller, setting, (uint8_t)value.number);
    return value;
}

int32_t program_group_rate_mhz(const struct program *program, const struct lut *lut, unsigned group)
{
    struct value rate =
        program_has_rate_in_lut(program)
            ? value_of_code(program->target.controller, SETTING_FRAME_RATE, lut->rate_codes[group])
            : program_effective_setting(program, SETTING_FRAME_RATE);

    return rate.kind == VALUE_PHYSICAL ? rate.number : 0;
}

bool program_gates_on(const struct program *program, const struct lut *lut, unsigned group,
                      unsigned pair)
{
    struct setting_field bit = controller_gates_on_bit(program->target.controller, group);
    uint8_t on;

    return read_field(program, &bit, &on) ? on : lut->gates_on[group][pair];
}

bool program_matches_rule(const struct program *program, const struct mode_rule *rule)
{
    const struct register_write *write = registers_find(&program->registers, rule->opcode);

    return write && write->length > 0 && (write->data[0] & rule->mask) == rule->value;
}

unsigned program_allowed_modes(const struct program *program)
{
    const struct controller *controller = program->target.controller;
    unsigned modes = 0;

    for (enum mode mode = 0; mode < MODE_COUNT; mode++)
        modes |= controller->layout->modes[mode].rows ? 1U << mode : 0;
    for (const struct mode_rule *rule = controller->mode_rules; rule && rule->mask; rule++)
        if (program_matches_rule(program, rule))
            modes &= rule->modes;
    return modes;
}

bool setting_encode(const struct controller *controller, enum setting setting, struct value value,
                    unsigned most_code, uint8_t *code, struct findings *notes, struct error *error)
{
    const struct span *span;

    if (value.kind == VALUE_CODE) {
        *code = (uint8_t)value.number;
        return (unsigned)value.number <= most_code ||
               FAIL_AT(error, value.place, "%s: 0x%02x does not fit; on %s the codes end at 0x%02x",
                       setting_names[setting], (unsigned)value.number, controller->name, most_code);
    }
    if (!scale_find(controller->settings[setting].scale, setting, value, controller->name, code,
                    &span, error))
        return false;
    if (span->kind == SPAN_INFERRED)
        findings_note(notes, value.place,
                      "%s: %s is sent as code 0x%02x, which is inferred from related chips; %s's "
                      "datasheet has no table for it",
                      setting_names[setting], value_text(setting, value).text, *code,
                      controller->name);
    return true;
}

/* A register is sent whole, so its other settings start as the panel's, or else the chip's. */
static struct register_write fresh_register(struct target target, uint8_t opcode)
{
    const struct setting_register *known = controller_register(target.controller, opcode);
    struct register_write write = {.opcode = opcode, .length = known->least_length};
    struct error ignored; /* the panel's defaults were checked when it was read */

    memcpy(write.data, known->reset, sizeof(known->reset));
    for (enum setting setting = 0; target.panel && setting < SETTING_COUNT; setting++) {
        const struct setting_field *field = &target.controller->settings[setting];
        struct value value = target.panel->defaults[setting];
        uint8_t code;

        if (field->width > 0 && field->opcode == opcode && value.kind != VALUE_ABSENT &&
            setting_encode(target.controller, setting, value, UINT8_MAX, &code, NULL, &ignored))
            location_write(location_of(field), write.data, code);
    }
    return write;
}

bool program_set_field(struct program *program, const struct setting_field *field, uint8_t code,
                       struct place place, struct error *error)
{
    const struct register_write *old = registers_find(&program->registers, field->opcode);
    struct register_write write = fresh_register(program->target, field->opcode);

    write.place = place;
    if (old) {
        memcpy(write.data, old->data, old->length);
        write.length = old->length;
        write.place = old->place;
    }
    write.length = (uint8_t)MAX(write.length, field->index + 1);
    location_write(location_of(field), write.data, code);
    return registers_set(&program->registers, &write, error);
}

static bool set_line_clock(struct program *program, struct value rate, struct findings *notes,
                           struct error *error)
{
    const struct controller *controller = program->target.controller;
    const struct line_clock *clock = controller->line_clock;
    const struct setting_field dummy = {.opcode = clock->dummy_opcode, .width = 8};
    const struct setting_field width = {.opcode = clock->width_opcode, .width = 8};
    unsigned gates = program->target.panel ? program->target.panel->height : clock->reset_lines;
    struct line_timing timing;

    if (rate.kind == VALUE_CODE)
        return FAIL_AT(error, rate.place,
                       "%s has no single frame-rate code; give a rate, or 0x%02x and 0x%02x under "
                       "'registers'",
                       controller->name, dummy.opcode, width.opcode);
    if (!program->target.panel)
        findings_note(
            notes, rate.place,
            "frame_rate is worked out for the %u gate lines that %s has after a reset; name the "
            "panel if it has another number",
            gates, controller->name);
    return line_clock_find(controller, gates, rate, &timing, error) &&
           program_set_field(program, &dummy, timing.dummy_lines, rate.place, error) &&
           program_set_field(program, &width, timing.width_code, rate.place, error);
}

bool program_set(struct program *program, enum setting setting, struct value value,
                 struct findings *notes, struct error *error)
{
    const struct controller *controller = program->target.controller;
    const struct setting_field *field = &controller->settings[setting];
    uint8_t code;

    if (setting == SETTING_FRAME_RATE && controller->line_clock)
        return set_line_clock(program, value, notes, error);
    if (field->width == 0)
        return FAIL_AT(error, value.place, "%s has no setting for '%s'; remove it",
                       controller->name, setting_names[setting]);
    return setting_encode(controller, setting, value, (1U << field->width) - 1, &code, notes,
                          error) &&
           program_set_field(program, field, code, value.place, error);
}
