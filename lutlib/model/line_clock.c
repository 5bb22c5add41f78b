#include "lutlib/model/line_clock.h"

#define MOST_DUMMY_LINES 127

int32_t line_clock_rate_millihz(const struct line_clock *clock, unsigned gates,
                                struct line_timing timing)
{
    if (timing.width_code >= ARRAY_SIZE(clock->width_us) || timing.dummy_lines > MOST_DUMMY_LINES)
        return 0;
    unsigned frame_us = (gates + timing.dummy_lines) * clock->width_us[timing.width_code];
    return frame_us ? (int32_t)(MICROSECONDS_BY_MILLIHERTZ / frame_us) : 0;
}

/* The register counts from 0, and has a ninth or tenth bit only on chips that need one. */
unsigned line_clock_gates(const struct program *program)
{
    const struct controller *controller = program->target.controller;
    const struct register_write *write =
        registers_find(&program->registers, controller->family->gate_count_opcode);
    unsigned high_mask = controller->gates > 512 ? 3 : controller->gates > 256 ? 1 : 0;

    if (!write || write->length < (high_mask ? 2 : 1))
        return program->target.panel ? program->target.panel->height : 0;
    return 1U + write->data[0] + ((write->data[1] & high_mask) << 8);
}

static uint8_t sent_or_reset(const struct program *program, uint8_t opcode)
{
    const struct register_write *write = registers_find(&program->registers, opcode);

    if (!write && program->target.panel)
        write = registers_find(&program->target.panel->setup, opcode);
    return write && write->length > 0
               ? write->data[0]
               : controller_register(program->target.controller, opcode)->reset[0];
}

int32_t line_clock_reset_rate_millihz(const struct program *program)
{
    const struct line_clock *clock = program->target.controller->line_clock;
    struct line_timing timing = {sent_or_reset(program, clock->dummy_opcode),
                                 sent_or_reset(program, clock->width_opcode)};
    unsigned gates = line_clock_gates(program);

    return gates ? line_clock_rate_millihz(clock, gates, timing) : 0;
}

/* A line time that was only worked out from refresh times is read, but never chosen. */
static int32_t listed_rate_millihz(const struct line_clock *clock, unsigned gates,
                                   struct line_timing timing)
{
    return clock->inferred_widths >> timing.width_code & 1
               ? 0
               : line_clock_rate_millihz(clock, gates, timing);
}

/* Rounds down, which gives the values in the panel makers' own examples. */
static bool meet_with(const struct line_clock *clock, unsigned gates, int32_t wanted_millihz,
                      uint8_t width_code, struct line_timing *timing)
{
    int64_t lines =
        MICROSECONDS_BY_MILLIHERTZ / MAX(wanted_millihz, 1) / MAX(clock->width_us[width_code], 1);

    *timing =
        (struct line_timing){(uint8_t)MIN(MAX(lines - gates, 0), MOST_DUMMY_LINES), width_code};
    return wanted_millihz > 0 &&
           rate_is_met(wanted_millihz, listed_rate_millihz(clock, gates, *timing));
}

/* The nearest of all rates but `besides_millihz`. */
static int32_t nearest_millihz(const struct line_clock *clock, unsigned gates,
                               int32_t wanted_millihz, int32_t besides_millihz,
                               struct line_timing *timing)
{
    int32_t best_millihz = 0;

    for (struct line_timing next = {0}; next.width_code < ARRAY_SIZE(clock->width_us);
         next.width_code++) {
        for (next.dummy_lines = 0; next.dummy_lines <= MOST_DUMMY_LINES; next.dummy_lines++) {
            int32_t rate_millihz = listed_rate_millihz(clock, gates, next);

            if (rate_millihz > 0 && rate_millihz != besides_millihz &&
                (best_millihz == 0 || quantity_distance(rate_millihz, wanted_millihz) <
                                          quantity_distance(best_millihz, wanted_millihz))) {
                best_millihz = rate_millihz;
                *timing = next;
            }
        }
    }
    return best_millihz;
}

bool line_clock_find(const struct controller *controller, unsigned gates, struct value wanted,
                     struct line_timing *timing, struct error *error)
{
    const struct line_clock *clock = controller->line_clock;

    if (meet_with(clock, gates, wanted.number, clock->usual_width, timing))
        return true;
    /* From the longest line down, which leaves the pixels the most time to charge. */
    for (uint8_t code = ARRAY_SIZE(clock->width_us); code-- > 0;)
        if (meet_with(clock, gates, wanted.number, code, timing))
            return true;

    int32_t first_millihz = nearest_millihz(clock, gates, wanted.number, 0, timing);
    if (rate_is_met(wanted.number, first_millihz))
        return true;
    int32_t second_millihz = nearest_millihz(clock, gates, wanted.number, first_millihz, timing);
    return FAIL_AT(error, wanted.place,
                   "%s has no known timing for frame_rate: %s with %u gate lines; the nearest are "
                   "%s and %s, or set 0x%02x and 0x%02x under 'registers'",
                   controller->name, value_text(SETTING_FRAME_RATE, wanted).text, gates,
                   quantity_text(first_millihz, UNIT_HERTZ).text,
                   quantity_text(second_millihz, UNIT_HERTZ).text, clock->dummy_opcode,
                   clock->width_opcode);
}
