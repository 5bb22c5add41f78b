#include "programmer/drivers/own_programs.h"

#include <string.h>

#include "lutlib/model/border.h"
#include "lutlib/model/line_clock.h"
#include "programmer/drivers/driver.h"

/* A bit for each setting that the panel file has and the waveform has not. */
static unsigned left_to_panel(const struct program *program)
{
    unsigned settings = 0;

    for (enum setting setting = 0; setting < SETTING_COUNT; setting++)
        if (program->target.panel->defaults[setting].kind != VALUE_ABSENT &&
            program_setting(program, setting).kind == VALUE_ABSENT)
            settings |= 1U << setting;
    return settings;
}

static bool fill_in(struct program *program, unsigned settings, struct error *error)
{
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        struct value usual = program->target.panel->defaults[setting];

        usual.place = NO_PLACE;
        if ((settings >> setting & 1) && !program_set(program, setting, usual, NULL, error))
            return false;
    }
    return true;
}

bool program_complete(struct program *program, struct error *error)
{
    return fill_in(program, left_to_panel(program), error);
}

static const char *fate_of_own_vcom(const struct panel *panel)
{
    const struct chip_driver *driver = driver_of(panel->controller);

    return driver && driver->display->tells_vcom(panel)
               ? ", unless the panel has its own VCOM"
               : ", in place of the panel's own VCOM, which cannot be read";
}

static void note_defaults(const struct panel *panel, unsigned settings, struct findings *notes)
{
    struct buffer names = {0};
    struct buffer values = {0};

    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        const char *joint = names.length == 0 ? "" : settings >> setting == 1 ? " and " : ", ";

        if (!(settings >> setting & 1))
            continue;
        buffer_printf(&names, "%s%s", joint, setting_names[setting]);
        buffer_printf(&values, "%s%s", joint, value_text(setting, panel->defaults[setting]).text);
    }
    if (settings != 0)
        findings_note(notes, NO_PLACE, "%s %s not given; using %s from %s's panel file%s",
                      buffer_text(&names), settings & (settings - 1) ? "are" : "is",
                      buffer_text(&values), panel->name,
                      settings >> SETTING_VCOM & 1 ? fate_of_own_vcom(panel) : "");
    buffer_free(&names);
    buffer_free(&values);
}

/* Returns whether that changed it. A register that is left empty is not sent. */
static bool fit_register(struct register_write *write, const struct picture_bits *bits,
                         const struct panel *panel)
{
    const struct register_write *own =
        bits->is_fixed ? NULL : registers_find(&panel->setup, bits->opcode);
    struct register_write before = *write;

    if (bits->index == WHOLE_REGISTER) {
        write->length = 0;
        return own && !register_writes_equal(own, &before);
    }
    if (bits->index >= write->length)
        return false;
    write->data[bits->index] &= (uint8_t)~bits->mask;
    write->data[bits->index] |=
        (own && bits->index < own->length ? own->data[bits->index] : bits->usual) & bits->mask;
    return !register_writes_equal(write, &before);
}

static void keep_picture_true(struct program *program, struct findings *notes)
{
    const struct chip_driver *driver = driver_of(program->target.controller);
    struct registers *registers = &program->registers;
    size_t kept = 0;

    for (size_t i = 0; driver && i < registers->count; i++) {
        struct register_write write = registers->writes[i];
        bool changed = false;

        for (const struct picture_bits *bits = driver->picture_bits; bits->mask; bits++)
            if (bits->opcode == write.opcode)
                changed |= fit_register(&write, bits, program->target.panel);
        if (changed)
            findings_note(notes, write.place,
                          "register 0x%02x would mirror, shift or invert the picture, so those "
                          "bits of it are not sent",
                          write.opcode);
        if (write.length > 0 || registers->writes[i].length == 0)
            registers->writes[kept++] = write;
    }
    registers->count = driver ? kept : registers->count;
}

/* It is sent all the same, because a frame rate may have been worked out for it. */
static void note_gate_count(const struct program *program, struct findings *notes)
{
    const struct panel *panel = program->target.panel;
    const struct program usual = {.target = program->target, .registers = panel->setup};
    uint8_t opcode = panel->controller->family->gate_count_opcode;
    const struct register_write *write = registers_find(&program->registers, opcode);
    unsigned gates = line_clock_gates(program);

    if (opcode != 0 && write && gates != panel->height && gates != line_clock_gates(&usual))
        findings_note(
            notes, write->place,
            "register 0x%02x scans %u gates, not the %u of %s, which may cut or shift the "
            "picture; remove it",
            opcode, gates, line_clock_gates(&usual), panel->name);
}

bool program_prepare(struct program *program, struct findings *notes, struct error *error)
{
    unsigned settings = left_to_panel(program);
    struct register_write border;

    note_defaults(program->target.panel, settings, notes);
    keep_picture_true(program, notes);
    note_gate_count(program, notes);
    if (program->mode == MODE_DIFFERENTIAL && border_register(program, &border) &&
        !registers_set(&program->registers, &border, error))
        return false;
    return fill_in(program, settings & ~(1U << SETTING_VCOM), error);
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
        group->runs = group->pair_runs[0] = 1;
    }
    lut_encode(&lut, program->lut);
    return set_usual_rate(program, error) && program_complete(program, error);
}

bool program_for_sensing(struct program *program, const struct panel *panel,
                         const struct program *conditions, struct error *error)
{
    if (!conditions)
        return program_resting(program, panel, RESTING_MAX_FRAMES, error);
    *program = *conditions;
    program->target.panel = panel;
    return program_complete(program, error);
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
