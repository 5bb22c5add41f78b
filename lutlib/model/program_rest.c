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
