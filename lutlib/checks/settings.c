/* The settings that go with the LUT: voltages, frame rate and mode. */
#include "lutlib/checks/inspection.h"

#include <stdio.h>

#include "lutlib/model/line_clock.h"
#include "lutlib/base/buffer.h"

static bool drives_at(const struct inspection *inspection, enum level level)
{
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        if (inspection->figures->lanes[lane].frames_at[level] > 0)
            return true;
    return false;
}

static void report_bare_code(const struct inspection *inspection, enum setting setting,
                             struct value value)
{
    const struct controller *controller = inspection->entry->program.target.controller;
    struct place place = inspection->entry->origin.settings[setting];

    if (controller->settings[setting].scale_is_partial)
        inspection_report(inspection, SEVERITY_NOTE, place,
                          "%s is not checked, because the meaning of code 0x%02x on %s is unknown",
                          setting_names[setting], value.number, controller->name);
    else
        inspection_report(
            inspection, SEVERITY_ERROR, place,
            "%s has the code 0x%02x, which is outside the range of %s; give it in volts",
            setting_names[setting], value.number, controller->name);
}

static void check_chip_limit(const struct inspection *inspection, enum setting setting)
{
    const struct program *program = &inspection->entry->program;
    const struct controller *controller = program->target.controller;
    uint8_t code;
    int32_t value_mv;

    if (!program_setting_code(program, setting, &code))
        return;
    const struct span *span = scale_read(controller->settings[setting].scale, code, &value_mv);
    if (span && span->kind == SPAN_OUTSIDE)
        inspection_report(inspection, SEVERITY_WARNING, inspection->entry->origin.settings[setting],
                          "%s has the code 0x%02x, which is past the range of %s and is taken as "
                          "%s; give a voltage that its datasheet lists",
                          setting_names[setting], code, controller->name,
                          quantity_text(value_mv, UNIT_VOLT).text);
}

static void check_panel_limit(const struct inspection *inspection, enum setting setting,
                              int32_t value_mv)
{
    const struct panel *panel = inspection->entry->program.target.panel;

    if (!panel)
        return;
    struct range range = panel->limits_mv[setting];
    if (!range_allows(range, value_mv))
        inspection_report(inspection, SEVERITY_ERROR, inspection->entry->origin.settings[setting],
                          "%s is %s, outside the limits of %s; keep it from %s to %s",
                          setting_names[setting], quantity_text(value_mv, UNIT_VOLT).text,
                          panel->name, quantity_text(range.least, UNIT_VOLT).text,
                          quantity_text(range.most, UNIT_VOLT).text);
}

static bool is_written_as_rows(const struct entry *entry)
{
    for (enum row_name row = 0; row < ROW_COUNT; row++)
        if (entry->origin.written[row])
            return true;
    return false;
}

/* The driver that sends these bytes may set any voltage, so the panel's defaults prove nothing. */
static void report_unchecked_limits(const struct inspection *inspection, bool red_is_used)
{
    const struct program *program = &inspection->entry->program;
    const struct panel *panel = program->target.panel;
    struct buffer names = {0};

    for (enum setting setting = 0; panel && setting < VOLTAGE_COUNT; setting++)
        if (panel->limits_mv[setting].given && (setting != SETTING_RED || red_is_used) &&
            program_setting(program, setting).kind == VALUE_ABSENT)
            buffer_printf(&names, "%s%s", names.length ? ", " : "", setting_names[setting]);
    if (names.length > 0)
        inspection_report(
            inspection, SEVERITY_NOTE, inspection->entry->origin.tables[0].place,
            "not checked against the limits of %s, since the input gives no value: %s", panel->name,
            buffer_text(&names));
    buffer_free(&names);
}

void check_voltage_range(const struct inspection *inspection)
{
    const struct figures *figures = inspection->figures;
    bool red_is_used = drives_at(inspection, LEVEL_R);

    for (enum setting setting = 0; setting < VOLTAGE_COUNT; setting++) {
        struct value value = program_setting(&inspection->entry->program, setting);

        if (setting == SETTING_RED && !red_is_used)
            continue;
        check_chip_limit(inspection, setting);
        if (value.kind == VALUE_CODE)
            report_bare_code(inspection, setting, value);
        else if (value.kind == VALUE_PHYSICAL)
            check_panel_limit(inspection, setting, value.number);
    }
    if (!is_written_as_rows(inspection->entry))
        report_unchecked_limits(inspection, red_is_used);
    /* SSD1681 p21: VSH1 must be at least VSH2. */
    if (red_is_used && !figures->rails_assumed &&
        figures->level_mv[LEVEL_R] > figures->level_mv[LEVEL_H])
        inspection_report(inspection, SEVERITY_WARNING,
                          inspection->entry->origin.settings[SETTING_RED],
                          "red is %s, above high at %s; make red the lower rail",
                          quantity_text(figures->level_mv[LEVEL_R], UNIT_VOLT).text,
                          quantity_text(figures->level_mv[LEVEL_H], UNIT_VOLT).text);
}

static void report_rate_code(const struct inspection *inspection, struct place place,
                             const char *whose, int32_t code)
{
    const struct controller *controller = inspection->entry->program.target.controller;
    const struct setting_field *field = &controller->settings[SETTING_FRAME_RATE];
    bool forbidden = field->scale && !field->scale_is_partial;

    inspection_report(inspection, forbidden ? SEVERITY_ERROR : SEVERITY_WARNING, place,
                      "the frame rate%s has the code 0x%02x, %s %s, so the length of a frame is "
                      "unknown; give a rate in Hz",
                      whose, code,
                      forbidden ? "which is undefined on" : "which is not documented for",
                      controller->name);
}

static void check_group_rates(const struct inspection *inspection)
{
    const struct entry *entry = inspection->entry;
    const struct lut *lut = inspection->lut;
    bool reported[UINT8_MAX + 1] = {false};

    for (unsigned group = 0; group < LUT_MAX_GROUPS; group++) {
        uint8_t code = lut->rate_codes[group];
        char whose[24];

        if (reported[code] || !figures_group_runs(lut, group) ||
            program_group_rate_millihz(&entry->program, lut, group) != 0)
            continue;
        reported[code] = true;
        snprintf(whose, sizeof(whose), " of group %u", group + 1);
        report_rate_code(
            inspection,
            entry_place_of_field(entry, (struct lut_field){.kind = FIELD_RATE, .group = group}),
            whose, code);
    }
}

/* Judges the codes alone: without a panel the rate is unknown, which is no fault of theirs. */
static void check_line_timing(const struct inspection *inspection, const struct line_clock *clock)
{
    const struct registers *registers = &inspection->entry->program.registers;
    const struct register_write *dummy = registers_find(registers, clock->dummy_opcode);
    const struct register_write *width = registers_find(registers, clock->width_opcode);
    struct place place = inspection->entry->origin.settings[SETTING_FRAME_RATE];

    if (!dummy || !width)
        return;
    if (!line_clock_rate_millihz(clock, clock->reset_lines,
                                 (struct line_timing){0, width->data[0]}))
        report_rate_code(inspection, place, "'s line width", width->data[0]);
    else if (!line_clock_rate_millihz(clock, clock->reset_lines,
                                      (struct line_timing){dummy->data[0], width->data[0]}))
        report_rate_code(inspection, place, "'s count of dummy lines", dummy->data[0]);
}

void check_frame_rate(const struct inspection *inspection)
{
    const struct entry *entry = inspection->entry;
    const struct lut *lut = inspection->lut;

    if (!inspection->figures->rate_assumed)
        return;
    if (layout_has(lut->layout, lut->mode, (struct lut_field){.kind = FIELD_RATE})) {
        check_group_rates(inspection);
        return;
    }
    struct value value = program_setting(&entry->program, SETTING_FRAME_RATE);
    const struct line_clock *clock = entry->program.target.controller->line_clock;
    if (value.kind == VALUE_CODE && clock)
        check_line_timing(inspection, clock);
    else if (value.kind == VALUE_CODE)
        report_rate_code(inspection, entry->origin.settings[SETTING_FRAME_RATE], "", value.number);
}

void check_mode(const struct inspection *inspection)
{
    const struct program *program = &inspection->entry->program;
    unsigned wanted = 1U << program->mode;

    for (const struct mode_rule *rule = program->target.controller->mode_rules; rule && rule->mask;
         rule++) {
        const struct register_write *write = registers_find(&program->registers, rule->opcode);

        if (!program_matches_rule(program, rule) || (rule->modes & wanted))
            continue;
        inspection_report(inspection, SEVERITY_WARNING, write->place,
                          "register 0x%02x is 0x%02x, with which the chip does not pick its rows "
                          "as in %s mode; change its bits 0x%02x, or the mode",
                          write->opcode, write->data[0], mode_names[program->mode], rule->mask);
    }
}
