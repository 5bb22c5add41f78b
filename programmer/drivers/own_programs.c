#include "programmer/drivers/own_programs.h"

#include <string.h>

#include "lutlib/model/figures.h"

bool program_complete(struct program *program, struct findings *notes, struct error *error)
{
    const struct panel *panel = program->target.panel;
    const struct program given = *program;

    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        struct value usual = panel->defaults[setting];

        if (usual.kind == VALUE_ABSENT || program_setting(&given, setting).kind != VALUE_ABSENT)
            continue;
        usual.place = NO_PLACE;
        if (!program_set(program, setting, usual, NULL, error))
            return false;
        findings_note(notes, NO_PLACE, "%s is not given; using %s from %s's panel file",
                      setting_names[setting], value_text(setting, usual).text, panel->name);
    }
    return true;
}

void program_set_rate_code(struct program *program, uint8_t code)
{
    struct lut lut;

    program_decode_lut(program, &lut);
    memset(lut.rate_codes, code, sizeof(lut.rate_codes));
    lut_encode(&lut, program->lut);
}

static bool set_usual_rate(struct program *program, struct error *error)
{
    const struct value rate = {.kind = VALUE_PHYSICAL, .number = ASSUMED_RATE_MILLIHZ};
    uint8_t code;

    if (!program_has_rate_in_lut(program))
        return true;
    if (!setting_encode(program->target.controller, SETTING_FRAME_RATE, rate, UINT8_MAX, &code,
                        NULL, error))
        return false;
    program_set_rate_code(program, code);
    return true;
}

bool program_resting(struct program *program, const struct panel *panel, unsigned frames,
                     struct error *error)
{
    struct lut lut;

    *program = (struct program){.target = {panel->controller, panel}, .mode = MODE_ABSOLUTE};
    program_decode_lut(program, &lut);
    for (enum lane lane = 0; lane < LANE_COUNT; lane++) {
        struct group *group = &lut.lanes[lane].groups[0];

        group->frames[0] = (uint8_t)(frames - frames / 2);
        group->frames[1] = (uint8_t)(frames / 2);
        group->runs = 1;
    }
    lut_encode(&lut, program->lut);
    return set_usual_rate(program, error) && program_complete(program, NULL, error);
}

bool program_for_sensing(struct program *program, const struct panel *panel,
                         const struct program *conditions, struct error *error)
{
    if (!conditions)
        return program_resting(program, panel, RESTING_MAX_FRAMES, error);
    *program = *conditions;
    program->target.panel = panel;
    return program_complete(program, NULL, error);
}

uint64_t program_duration_us(const struct program *program, bool *assumed)
{
    struct figures figures;
    struct lut lut;

    program_decode_lut(program, &lut);
    figures_compute(&figures, program, &lut);
    if (assumed)
        *assumed = figures.rate_assumed;
    return (uint64_t)(figures.seconds * 1e6);
}
