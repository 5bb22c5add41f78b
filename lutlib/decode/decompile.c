#include "lutlib/decode/decompile.h"

#include <string.h>

#include "lutlib/compile/compile.h"
#include "lutlib/model/border.h"
#include "lutlib/model/line_clock.h"

static bool decompile_rows(const struct lut *lut, struct arena *arena, struct band *band,
                           struct error *error)
{
    for (enum row_name name = 0; name < ROW_COUNT; name++) {
        enum lane lane = layout_lane_of(lut->layout, lut->mode, name);
        struct row_storage storage;

        if (lane == LANE_COUNT)
            continue;
        struct row row = lut_lane_row(lut, lane, &storage);
        if (name == ROW_VCOM && lut->layout->shared_timing && row_is_at_rest(row))
            continue;
        row.tokens = arena_copy(arena, row.tokens, row.count * sizeof(*row.tokens));
        if (!row.tokens)
            return FAIL_NO_MEMORY(error);
        band->rows[name] = row;
        band->has_row[name] = true;
    }
    return true;
}

/* Physical only where the compiler would choose this very code again. */
static struct value value_for_code(const struct controller *controller, enum setting setting,
                                   uint8_t code)
{
    const struct span *scale = controller->settings[setting].scale;
    struct value value = {.kind = VALUE_PHYSICAL};
    struct error ignored;
    uint8_t chosen;

    if (scale_read(scale, code, &value.number) &&
        scale_find(scale, setting, value, controller->name, &chosen, NULL, &ignored) &&
        chosen == code)
        return value;
    return (struct value){.kind = VALUE_CODE, .number = code};
}

static size_t count_written_groups(const struct band *band)
{
    size_t most = 1;

    for (enum row_name name = 0; name < ROW_COUNT; name++)
        most = MAX(most, row_group_count(band->rows[name]));
    return most;
}

static void decompile_lut_rates(const struct program *program, const struct lut *lut,
                                struct band *band)
{
    size_t count = layout_stored_groups(lut->layout, lut->mode, LANE_BW);

    while (count > 1 && lut->rate_codes[count - 1] == lut->rate_codes[count - 2])
        count--;
    band->group_rate_count = count > 1 ? MAX(count, count_written_groups(band)) : 0;
    for (size_t group = 0; group < MAX(band->group_rate_count, 1); group++)
        band->group_rates[group] =
            value_for_code(program->target.controller, SETTING_FRAME_RATE, lut->rate_codes[group]);
    band->settings[SETTING_FRAME_RATE] = band->group_rates[0];
}

/* The roundest rate that gives both timing registers back, if there is one. */
static struct value line_clock_rate(const struct program *program)
{
    const struct line_clock *clock = program->target.controller->line_clock;
    const struct registers *wanted = &program->registers;
    struct value exact = program_setting(program, SETTING_FRAME_RATE);
    struct error ignored;

    for (int32_t unit_millihz = 1000; exact.kind == VALUE_PHYSICAL && unit_millihz > 0;
         unit_millihz /= 10) {
        struct value rate = {.kind = VALUE_PHYSICAL,
                             .number = exact.number / unit_millihz * unit_millihz};
        struct program trial = {.target = program->target, .mode = program->mode};

        if (line_clock_gates(&trial) == line_clock_gates(program) &&
            program_set(&trial, SETTING_FRAME_RATE, rate, NULL, &ignored) &&
            register_writes_equal(&trial.registers.writes[0],
                                  registers_find(wanted, clock->dummy_opcode)) &&
            register_writes_equal(&trial.registers.writes[1],
                                  registers_find(wanted, clock->width_opcode)))
            return rate;
    }
    return (struct value){.kind = VALUE_ABSENT};
}

static void decompile_settings(const struct program *program, const struct lut *lut,
                               struct band *band)
{
    const struct controller *controller = program->target.controller;
    uint8_t code;

    for (enum setting setting = 0; setting < SETTING_COUNT; setting++)
        if (program_setting_code(program, setting, &code))
            band->settings[setting] = value_for_code(controller, setting, code);
    if (controller->line_clock)
        band->settings[SETTING_FRAME_RATE] = line_clock_rate(program);
    if (program_has_rate_in_lut(program))
        decompile_lut_rates(program, lut, band);
}

/* all_gates_on sends every byte with a bit of it, so a shorter write stays a bare register. */
static void decompile_gates_on(const struct program *program, const struct lut *lut,
                               struct band *band)
{
    for (unsigned group = 0; group < LUT_MAX_GROUPS; group++) {
        struct setting_field bit = controller_gates_on_bit(program->target.controller, group, 0);
        const struct register_write *write = registers_find(&program->registers, bit.opcode);

        if (bit.width > 0 && write && bit.index >= write->length)
            return;
    }
    for (unsigned group = 0; group < LUT_MAX_GROUPS; group++)
        for (unsigned pair = 0; pair < LUT_PAIRS; pair++)
            band->gates_on[group][pair] = program_gates_on(program, lut, group, pair);
}

static bool keep_other_registers(const struct program *program, const struct program *compiled,
                                 struct band *band, struct error *error)
{
    for (size_t i = 0; i < program->registers.count; i++) {
        const struct register_write *write = &program->registers.writes[i];

        if (!register_writes_equal(write, registers_find(&compiled->registers, write->opcode)) &&
            !registers_set(&band->registers, write, error))
            return false;
    }
    return true;
}

static bool patch_other_bits(const struct program *program, const struct program *compiled,
                             struct arena *arena, struct band *band, struct error *error)
{
    const struct layout *layout = program->target.controller->layout;
    struct patch *patches = arena_alloc(arena, layout_size(layout), sizeof(*patches));
    size_t offset = 0;

    if (!patches)
        return FAIL_NO_MEMORY(error);
    band->patches = patches;
    for (const struct table *table = layout->tables; table < layout->tables + layout->table_count;
         table++) {
        for (uint16_t index = 0; index < table->length; index++, offset++) {
            uint8_t mask = program->lut[offset] ^ compiled->lut[offset];

            if (mask)
                patches[band->patch_count++] = (struct patch){
                    table->opcode, index, mask, program->lut[offset] & mask, NO_PLACE};
        }
    }
    return true;
}

static bool confirm(const struct program *program, const struct band *band, struct error *error)
{
    struct entry entry = {.program.target = program->target};
    const struct registers *compiled = &entry.program.registers;

    if (!compile_band(band, &entry, NULL, error))
        return false;
    bool same = compiled->count == program->registers.count &&
                memcmp(entry.program.lut, program->lut,
                       layout_size(program->target.controller->layout)) == 0;
    for (size_t i = 0; same && i < compiled->count; i++)
        same = register_writes_equal(
            &compiled->writes[i], registers_find(&program->registers, compiled->writes[i].opcode));
    return same ||
           FAIL(error, STATUS_INVALID,
                "the decoded waveform would not compile to the same bytes; please report this");
}

bool decompile(const struct program *program, struct arena *arena, struct band *band,
               struct error *error)
{
    struct entry plain = {.program.target = program->target};
    struct lut lut;

    *band = (struct band){.temperatures = EVERY_TEMPERATURE, .mode = program->mode};
    program_decode_lut(program, &lut);
    if (!decompile_rows(&lut, arena, band, error))
        return false;
    decompile_settings(program, &lut, band);
    decompile_gates_on(program, &lut, band);

    /* Whatever the readable form does not give back is added to it verbatim. */
    return compile_band(band, &plain, NULL, error) &&
           keep_other_registers(program, &plain.program, band, error) &&
           patch_other_bits(program, &plain.program, arena, band, error) &&
           confirm(program, band, error);
}

void decompile_resting_border(const struct program *program, struct band *band)
{
    const struct border_control *control = program->target.controller->border;
    struct error ignored;

    band->rests_border = true;
    if (!control)
        return;

    struct band without = *band;

    without.registers.count = 0;
    for (size_t i = 0; i < band->registers.count; i++)
        if (band->registers.writes[i].opcode != control->opcode)
            without.registers.writes[without.registers.count++] = band->registers.writes[i];
    if (confirm(program, &without, &ignored))
        *band = without;
}
