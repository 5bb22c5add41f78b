/* A band's voltages and other settings become register writes. */
#include "lutlib/compile/compile.h"
#include "lutlib/model/border.h"

static bool copy_registers(const struct band *band, struct program *program, struct error *error)
{
    for (size_t i = 0; i < band->registers.count; i++)
        if (!controller_admits(program->target.controller, &band->registers.writes[i], error))
            return false;
    program->registers = band->registers;
    return true;
}

static bool same_bits(const struct setting_field *a, const struct setting_field *b)
{
    return a->width > 0 && a->width == b->width && a->opcode == b->opcode && a->index == b->index &&
           a->shift == b->shift;
}

/* The given setting before this one that lives in the same bits, or SETTING_COUNT. */
static enum setting earlier_twin(const struct band *band, const struct controller *controller,
                                 enum setting setting)
{
    for (enum setting other = 0; other < setting; other++)
        if (band->settings[other].kind != VALUE_ABSENT &&
            same_bits(&controller->settings[other], &controller->settings[setting]))
            return other;
    return SETTING_COUNT;
}

static bool compile_setting(const struct band *band, enum setting setting, struct program *program,
                            struct findings *notes, struct error *error)
{
    const struct controller *controller = program->target.controller;
    const struct setting_field *field = &controller->settings[setting];
    const struct register_write *base = registers_find(&band->registers, field->opcode);
    struct value value = band->settings[setting];
    enum setting twin = earlier_twin(band, controller, setting);
    uint8_t before = 0;
    uint8_t after = 0;
    bool was_set = program_setting_code(program, setting, &before);

    if (!program_set(program, setting, value, notes, error))
        return false;
    if (!was_set || !program_setting_code(program, setting, &after) || before == after)
        return true;
    if (twin != SETTING_COUNT)
        return FAIL_AT(error, value.place,
                       "on %s one code sets both '%s' and '%s', so %s cannot go with %s; give them "
                       "the same size",
                       controller->name, setting_names[twin], setting_names[setting],
                       value_text(setting, value).text,
                       value_text(twin, band->settings[twin]).text);
    if (base && field->index < base->length)
        findings_note(notes, value.place, "%s: %s replaces what 'registers' has for it in 0x%02x",
                      setting_names[setting], value_text(setting, value).text, field->opcode);
    return true;
}

/* A voltage that shares its register with a given one has to be sent as something. */
static void note_filled_voltages(const struct band *band, const struct program *program,
                                 struct findings *notes)
{
    const struct controller *controller = program->target.controller;
    const struct panel *panel = program->target.panel;

    for (enum setting setting = 0; setting < VOLTAGE_COUNT; setting++) {
        uint8_t opcode = controller->settings[setting].opcode;
        struct value value = program_setting(program, setting);

        if (value.kind == VALUE_ABSENT || band->settings[setting].kind != VALUE_ABSENT ||
            registers_find(&band->registers, opcode) ||
            earlier_twin(band, controller, setting) != SETTING_COUNT ||
            (setting == SETTING_RED && !band_uses(band, LEVEL_R)))
            continue;
        findings_note(notes, registers_find(&program->registers, opcode)->place,
                      "'%s' is left out but shares register 0x%02x, so it is sent as %s, the %s",
                      setting_names[setting], opcode, value_text(setting, value).text,
                      panel && (panel->defaults[setting].kind != VALUE_ABSENT ||
                                registers_find(&panel->setup, opcode))
                          ? "panel's default"
                          : "chip's reset value");
    }
}

/* What a chip without the setting does anyway: it ends normally, and its gate rails mirror. */
static bool goes_without_saying(const struct band *band, enum setting setting)
{
    struct value value = band->settings[setting];
    struct value gate = band->settings[SETTING_GATE];

    if (value.kind != VALUE_PHYSICAL)
        return false;
    if (setting == SETTING_GATE_LOW)
        return gate.kind == VALUE_PHYSICAL && value.number == -gate.number;
    return setting == SETTING_END && value.number == END_OPTION_NORMAL;
}

static bool needs_register(const struct band *band, const struct program *program,
                           enum setting setting)
{
    if (band->settings[setting].kind == VALUE_ABSENT)
        return false;
    if (setting == SETTING_FRAME_RATE)
        return !program_has_rate_in_lut(program);
    return program->target.controller->settings[setting].width > 0 ||
           !goes_without_saying(band, setting);
}

static bool compile_border(const struct band *band, struct program *program, struct findings *notes,
                           struct error *error)
{
    const struct controller *controller = program->target.controller;

    if (band->rests_border && !controller->border)
        findings_note(notes, band->border_place,
                      "the border register of %s is not known, so 'border' is left out; set it "
                      "under 'registers'",
                      controller->name);
    return !band->rests_border || !controller->border ||
           border_rest(program, band->border_place, error);
}

bool compile_settings(const struct band *band, struct program *program, struct findings *notes,
                      struct error *error)
{
    if (!copy_registers(band, program, error))
        return false;
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++)
        if (needs_register(band, program, setting) &&
            !compile_setting(band, setting, program, notes, error))
            return false;
    note_filled_voltages(band, program, notes);
    return compile_border(band, program, notes, error);
}
