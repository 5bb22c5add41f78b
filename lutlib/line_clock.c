#include "lutlib/line_clock.h"

#include <stdlib.h>

#define MOST_DUMMY_LINES 127
#define MICROSECONDS_BY_MILLIHERTZ 1000000000

int32_t line_clock_rate_mhz(const struct line_clock *clock, unsigned gates,
                            struct line_timing timing)
{
    if (timing.width_code >= ARRAY_SIZE(clock->width_us) || timing.dummy_lines > MOST_DUMMY_LINES)
        return 0;
    unsigned frame_us = (gates + timing.dummy_lines) * clock->width_us[timing.width_code];
    return frame_us ? (int32_t)(MICROSECONDS_BY_MILLIHERTZ / frame_us) : 0;
}

/* Rounds down, which gives the values in the panel makers' own examples. */
static struct line_timing timing_with(const struct line_clock *clock, unsigned gates,
                                      int32_t wanted_mhz, uint8_t width_code)
{
    int64_t lines =
        MICROSECONDS_BY_MILLIHERTZ / MAX(wanted_mhz, 1) / MAX(clock->width_us[width_code], 1);

    return (struct line_timing){(uint8_t)MIN(MAX(lines - gates, 0), MOST_DUMMY_LINES), width_code};
}

bool line_clock_find(const struct controller *controller, unsigned gates, struct value wanted,
                     struct line_timing *timing, struct error *error)
{
    const struct line_clock *clock = controller->line_clock;

    *timing = timing_with(clock, gates, wanted.number, clock->usual_width);
    struct line_timing nearest = *timing;
    int32_t best_mhz = line_clock_rate_mhz(clock, gates, *timing);
    if (rate_is_met(wanted.number, best_mhz))
        return true;

    /* From the longest line down, since a longer line charges the pixels better. */
    for (uint8_t code = ARRAY_SIZE(clock->width_us); code-- > 0;) {
        *timing = timing_with(clock, gates, wanted.number, code);
        int32_t rate_mhz = line_clock_rate_mhz(clock, gates, *timing);

        if (rate_mhz > 0 && rate_is_met(wanted.number, rate_mhz))
            return true;
        if (rate_mhz > 0 && llabs((long long)rate_mhz - wanted.number) <
                                llabs((long long)best_mhz - wanted.number)) {
            best_mhz = rate_mhz;
            nearest = *timing;
        }
    }
    nearest.dummy_lines = nearest.dummy_lines ? MOST_DUMMY_LINES - 1 : 1;
    return FAIL_AT(error, wanted.place,
                   "%s has no known timing for frame_rate: %s with %u gate lines; the nearest are "
                   "%s and %s, or set 0x%02x and 0x%02x under 'registers'",
                   controller->name, value_text(SETTING_FRAME_RATE, wanted).text, gates,
                   quantity_text(best_mhz, UNIT_HERTZ).text,
                   quantity_text(line_clock_rate_mhz(clock, gates, nearest), UNIT_HERTZ).text,
                   clock->dummy_opcode, clock->width_opcode);
}
