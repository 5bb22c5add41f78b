/* Taking the drive out of a program's lanes. */
#include "lutlib/model/program.h"

void program_rest_lanes(struct program *program, unsigned lanes)
{
    const struct layout *layout = program->target.controller->layout;

    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        unsigned groups = lanes >> lane & 1 ? layout_stored_groups(layout, program->mode, lane) : 0;
        unsigned code = (unsigned)layout_level_code(layout, lane, LEVEL_G);

        for (unsigned group = 0; group < groups; group++) {
            for (unsigned phase = 0; phase < layout->phases; phase++) {
                struct lut_field field = {FIELD_LEVEL, lane, group, phase};

                location_write(layout->locate(layout, program->mode, field), program->lut, code);
            }
        }
    }
}

/* Where a register selects the mode, it has to follow the rows. */
static void select_differential(struct program *program)
{
    const struct mode_rule *rule = program->target.controller->mode_rules;

    program->mode = MODE_DIFFERENTIAL;
    for (; rule && rule->mask; rule++) {
        for (size_t i = 0; rule->modes & 1U << MODE_DIFFERENTIAL && i < program->registers.count;
             i++) {
            struct register_write *write = &program->registers.writes[i];

            if (write->opcode == rule->opcode && write->length > 0)
                write->data[0] = (uint8_t)((write->data[0] & ~rule->mask) | rule->value);
        }
    }
}

void program_make_differential(struct program *program)
{
    select_differential(program);
    program_rest_lanes(program, 1U << LANE_BB | 1U << LANE_WW);
}
