#include "lutlib/model/border.h"

#include <string.h>

static const struct register_write *find_write(const struct program *program,
                                               const struct registers *registers)
{
    const struct border_control *control = program->target.controller->border;
    const struct register_write *write =
        control ? registers_find(registers, control->opcode) : NULL;

    return write && write->length > 0 ? write : NULL;
}

static const struct register_write *panels_write(const struct program *program)
{
    return program->target.panel ? find_write(program, &program->target.panel->setup) : NULL;
}

/* To the polarity that the rules are written for, and back. */
static uint8_t flip_by_polarity(const struct border_control *control, uint8_t byte)
{
    return byte & control->polarity ? byte : byte ^ control->reversed;
}

static bool has_own_rules(const struct program *program)
{
    return program->mode == MODE_TRICOLOUR && program->target.controller->border->tricolour_rules;
}

static struct border read_border(const struct program *program, const struct register_write *write)
{
    const struct border_control *control = program->target.controller->border;
    const struct border_rule *rule =
        has_own_rules(program) ? control->tricolour_rules : control->rules;

    while (rule->mask && (flip_by_polarity(control, write->data[0]) & rule->mask) != rule->value)
        rule++;
    return rule->border;
}

struct border border_in(const struct program *program, const struct registers *registers)
{
    const struct register_write *write = find_write(program, registers);

    return write ? read_border(program, write) : (struct border){BORDER_UNKNOWN};
}

static void rest(const struct program *program, struct register_write *write)
{
    const struct border_control *control = program->target.controller->border;
    enum border_kind kind = read_border(program, write).kind;
    uint8_t byte = flip_by_polarity(control, write->data[0]);
    uint8_t resting = has_own_rules(program) ? control->tricolour_rest_value : control->rest_value;

    if (kind != BORDER_AT_VCOM && kind != BORDER_FLOATS)
        write->data[0] =
            flip_by_polarity(control, (uint8_t)((byte & ~control->rest_mask) | resting));
}

bool border_register(const struct program *program, struct register_write *write)
{
    const struct register_write *own = find_write(program, &program->registers);
    const struct register_write *given = own ? own : panels_write(program);

    if (!given)
        return false;
    *write = *given;
    if (!own && program->mode == MODE_DIFFERENTIAL)
        rest(program, write);
    return true;
}

struct border border_of(const struct program *program)
{
    struct register_write write;

    return border_register(program, &write) ? read_border(program, &write)
                                            : (struct border){BORDER_UNKNOWN};
}

/* The UC8175 has its mode in the same register. */
static void select_mode(const struct program *program, struct register_write *write)
{
    const struct mode_rule *rule = program->target.controller->mode_rules;

    for (; rule && rule->mask; rule++)
        if (rule->opcode == write->opcode && rule->modes == 1U << program->mode)
            write->data[0] = (uint8_t)((write->data[0] & ~rule->mask) | rule->value);
}

bool border_rest(struct program *program, struct place place, struct error *error)
{
    const struct border_control *control = program->target.controller->border;
    struct register_write write = {.opcode = control->opcode, .length = control->length};

    memcpy(write.data, control->reset, sizeof(control->reset));
    border_register(program, &write);
    if (!find_write(program, &program->registers))
        select_mode(program, &write);
    rest(program, &write);
    write.place = place;
    return registers_set(&program->registers, &write, error);
}

struct drift border_drift(struct border border, const struct figures *figures,
                          const struct lut *lut)
{
    double vcom = figures->lanes[LANE_VCOM].volt_seconds;
    struct drift drift = {.rows = {ROW_NONE, ROW_NONE}};

    if (border.kind == BORDER_FOLLOWS) {
        drift = figures_drift_of(figures, figures->lanes[border.lane].volt_seconds - vcom);
        drift.rows[0] = lut->layout->modes[lut->mode].rows[border.lane];
    } else if (border.kind == BORDER_HELD) {
        drift = figures_drift_of(figures,
                                 figures->level_mv[border.level] * figures->seconds / 1000 - vcom);
    }
    return drift;
}
