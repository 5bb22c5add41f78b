#include "lutlib/model/program.h"

#include "lutlib/model/line_clock.h"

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

static bool read_field(const struct program *program, const struct setting_field *field,
                       uint8_t *code)
{
    const struct register_write *write = registers_find(&program->registers, field->opcode);

    if (field->width == 0 || !write || field->index >= write->length)
        return false;
    *code = (uint8_t)location_read(setting_location(field), write->data);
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

/* Without the number of gate lines, the rate is unknown. */
static struct value line_clock_setting(const struct program *program)
{
    const struct line_clock *clock = program->target.controller->line_clock;
    const struct setting_field dummy = {.opcode = clock->dummy_opcode, .width = 8};
    const struct setting_field width = {.opcode = clock->width_opcode, .width = 8};
    unsigned gates = line_clock_gates(program);
    struct line_timing timing;

    if (!read_field(program, &dummy, &timing.dummy_lines) ||
        !read_field(program, &width, &timing.width_code))
        return (struct value){.kind = VALUE_ABSENT};
    int32_t rate_millihz = gates ? line_clock_rate_millihz(clock, gates, timing) : 0;
    if (rate_millihz > 0)
        return (struct value){.kind = VALUE_PHYSICAL, .number = rate_millihz};
    return (struct value){.kind = VALUE_CODE, .number = timing.width_code};
}

static struct location first_rate_location(const struct program *program)
{
    const struct layout *layout = program->target.controller->layout;

    return layout->locate(layout, program->mode, (struct lut_field){.kind = FIELD_RATE});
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

/* A panel file that was copied from a driver has its voltages among its registers. */
static struct value setting_in_setup(struct target target, enum setting setting)
{
    const struct program setup = {.target = target, .registers = target.panel->setup};

    return program_setting(&setup, setting);
}

struct value program_effective_setting(const struct program *program, enum setting setting)
{
    struct value value = program_setting(program, setting);

    if (value.kind != VALUE_ABSENT || !program->target.panel)
        return value;
    value = program->target.panel->defaults[setting];
    if (value.kind == VALUE_ABSENT)
        return setting_in_setup(program->target, setting);
    if (value.kind == VALUE_CODE)
        return value_of_code(program->target.controller, setting, (uint8_t)value.number);
    return value;
}

int32_t program_group_rate_millihz(const struct program *program, const struct lut *lut,
                                   unsigned group)
{
    struct value rate =
        program_has_rate_in_lut(program)
            ? value_of_code(program->target.controller, SETTING_FRAME_RATE, lut->rate_codes[group])
            : program_effective_setting(program, SETTING_FRAME_RATE);

    return rate.kind == VALUE_PHYSICAL ? rate.number : program->intended_rate_millihz;
}

bool program_gates_on(const struct program *program, const struct lut *lut, unsigned group,
                      unsigned pair)
{
    struct setting_field bit = controller_gates_on_bit(program->target.controller, group, pair);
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
