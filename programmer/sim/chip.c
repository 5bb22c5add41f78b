#include "programmer/sim/chip.h"

#include <string.h>

/* IL3895 p42, SSD1681 p35. No datasheet times the booster: those two figures are stand-ins. */
#define SSD_COMMON                                                                                 \
    .family = &sim_ssd_family, .vpp_least_mv = 7250, .vpp_most_mv = 7750, .power_on_ms = 60,       \
    .power_off_ms = 20

/* UC8175 p27, p36 and p45: 7.75 V, 8 V at the very most. The lower limit mirrors the upper. */
#define UC_COMMON                                                                                  \
    .family = &sim_uc_family, .write_hz = 10000000, .vpp_least_mv = 7500, .vpp_most_mv = 8000,     \
    .vpp_settle_us = 10000

/* The UC chips' power times are those that GxEPD2 records, rounded. */
static const struct sim_chip chips[] = {
    {"ssd1673", SIM_SSD1673, SSD_COMMON, .sources = 150, .gates = 250, .otp_bytes = 512,
     .write_hz = 4000000, .read_hz = 4000000, .dc_hold_ns = 150, .reset_low_us = 200},
    {"ssd1608", SIM_SSD1608, SSD_COMMON, .sources = 240, .gates = 320, .otp_bytes = 512,
     .write_hz = 4000000, .read_hz = 4000000, .dc_hold_ns = 150},
    {"ssd1681", SIM_SSD1681, SSD_COMMON, .sources = 200, .gates = 200, .otp_bytes = 5832,
     .write_hz = 20000000, .read_hz = 2500000},
    {"ssd1680", SIM_SSD1680, SSD_COMMON, .sources = 176, .gates = 296, .otp_bytes = 5832,
     .write_hz = 20000000, .read_hz = 2500000},
    {"uc8175", SIM_UC8175, UC_COMMON, .sources = 80, .gates = 160, .otp_bytes = 2048,
     .read_hz = 2500000, .reset_low_us = 100, .power_on_ms = 200, .power_off_ms = 200},
    {"uc8151d", SIM_UC8151D, UC_COMMON, .sources = 160, .gates = 296, .otp_bytes = 4096,
     .read_hz = 6666667, .reset_low_us = 50, .power_on_ms = 60, .power_off_ms = 40},
    {"uc8151c", SIM_UC8151C, UC_COMMON, .sources = 160, .gates = 296, .otp_bytes = 4096,
     .read_hz = 6666667, .reset_low_us = 50, .power_on_ms = 60, .power_off_ms = 40},
};

const struct sim_chip *sim_chip_named(const char *name)
{
    for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
        if (strcmp(chips[i].name, name) == 0)
            return &chips[i];
    }
    return NULL;
}
