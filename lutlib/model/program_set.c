/* Writing a program's settings. program.c reads them. */
#include <string.h>

#include "lutlib/model/line_clock.h"
#include "lutlib/model/program.h"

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
    const struct register_write *setup =
        target.panel ? registers_find(&target.panel->setup, opcode) : NULL;
    struct register_write write = {.opcode = opcode, .length = known->least_length};
    struct error ignored; /* the panel's defaults were checked when it was read */

    memcpy(write.data, known->reset, sizeof(known->reset));
    if (setup)
        memcpy(write.data, setup->data, setup->length);
    for (enum setting setting = 0; target.panel && setting < SETTING_COUNT; setting++) {
        const struct setting_field *field = &target.controller->settings[setting];
        struct value value = target.panel->defaults[setting];
        uint8_t code;

        if (field->width > 0 && field->opcode == opcode && value.kind != VALUE_ABSENT &&
            setting_encode(target.controller, setting, value, UINT8_MAX, &code, NULL, &ignored))
            location_write(setting_location(field), write.data, code);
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
    location_write(setting_location(field), write.data, code);
    return registers_set(&program->registers, &write, error);
}

static bool set_line_clock(struct program *program, struct value rate, struct findings *notes,
                           struct error *error)
{
    const struct controller *controller = program->target.controller;
    const struct line_clock *clock = controller->line_clock;
    const struct setting_field dummy = {.opcode = clock->dummy_opcode, .width = 8};
    const struct setting_field width = {.opcode = clock->width_opcode, .width = 8};
    unsigned known_gates = line_clock_gates(program);
    unsigned gates = known_gates ? known_gates : clock->reset_lines;
    struct line_timing timing;

    if (rate.kind == VALUE_CODE)
        return FAIL_AT(error, rate.place,
                       "%s has no single frame-rate code; give a rate, or 0x%02x and 0x%02x under "
                       "'registers'",
                       controller->name, dummy.opcode, width.opcode);
    program->intended_rate_millihz = known_gates ? 0 : rate.number;
    if (!known_gates)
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
