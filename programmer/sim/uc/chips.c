/* The UltraChip chips and their like. Their power times are those that GxEPD2 records, rounded. */
#include "programmer/sim/uc/uc.h"

/* UC8175 p17 */
static uint64_t uc8175_frame_ticks(uint8_t code)
{
    return 2 * SIM_SECOND / 5 / (MIN(code & 0x3fU, 0x27) + 1);
}

/* UC8151D p17. It leaves M = 0 and N = 0 undefined; the model takes 1. */
static uint64_t uc8151_frame_ticks(uint8_t code)
{
    static const uint8_t hz[7][7] = {
        {29, 14, 10, 7, 6, 5, 4},       {57, 29, 19, 14, 11, 10, 8},
        {86, 43, 29, 21, 17, 14, 12},   {114, 57, 38, 29, 23, 19, 16},
        {150, 72, 48, 36, 29, 24, 20},  {171, 86, 57, 43, 34, 29, 24},
        {200, 100, 67, 50, 40, 33, 29},
    };

    return SIM_SECOND / hz[MAX(sim_bits(code, 3, 3), 1) - 1][MAX(sim_bits(code, 0, 3), 1) - 1];
}

/* UC8179 p24 */
static uint64_t uc8179_frame_ticks(uint8_t code)
{
    static const uint8_t hz[] = {5,  10, 15, 20,  30,  40,  50,  60,
                                 70, 80, 90, 100, 110, 130, 150, 200};

    return SIM_SECOND / hz[code & 0x0f];
}

/* UC8253 p26 */
static uint64_t uc8253_frame_ticks(uint8_t code)
{
    unsigned step = code & 0x1fU;

    return SIM_SECOND / (step < 24 ? 5 + 5 * step : 130 + 10 * (step - 24));
}

/* IL91874 p42: a divider, a sign, and a distance from 156.25 Hz. */
static uint64_t il91874_frame_ticks(uint8_t code)
{
    int steps = code & 0x20 ? -1 - (code & 0x1f) : code & 0x1f;

    return (1000 * SIM_SECOND << (code >> 6)) / (uint64_t)(156250 + 2757 * steps);
}

#define WHOLE(at)                                                                                  \
    {                                                                                              \
        at, 0, 8                                                                                   \
    }
#define A_BYTE_EACH WHOLE(0), WHOLE(1), WHOLE(2), WHOLE(3), WHOLE(4), WHOLE(5)

/* Each table's bytes in black and white, and then in three colours. */
#define TABLES(plain, vcom_and_red, others)                                                        \
    .table_bytes = {{plain, plain, plain, plain, plain},                                           \
                    {vcom_and_red, 0, vcom_and_red, others, others}}

#define CDI_OF_ONE_BYTE .cdi = {.one_is_white = 0x10, .border_shift = 6}
#define SIX_BYTE_GROUPS .group_bytes = SIM_SHORT_GROUP_BYTES
#define RAILS(first, last_code) .rail_mv = (first), .highest_rail_code = (last_code)
#define VCOM(step, last_code) .vcom_step_mv = (step), .highest_vcom_code = (last_code)

/* UC8175 p11-25 and p36-40 */
static const struct sim_uc_model uc8175 = {
    SIX_BYTE_GROUPS,
    .table_bytes = {{[SIM_UC_TABLE_WHITE] = 42, [SIM_UC_TABLE_BLACK] = 42}},
    .stop_tables = 1 << SIM_UC_TABLE_WHITE | 1 << SIM_UC_TABLE_BLACK,
    .has_two_tables = true,
    .gates_on = {SIM_UC_LUTOPT, 0, 7},
    CDI_OF_ONE_BYTE,
    .copies_plane = true,
    RAILS(2400, 0x2b),
    VCOM(50, 0x3b),
    .frame_ticks = uc8175_frame_ticks,
    .x_bytes = 1,
    .y_bytes = 1,
    .sizes = {{80, 160}, {80, 128}, {64, 128}, {64, 96}},
    .revision = {.version_bytes = 2, .id_at = 2, .id = 0x0e, .id_is_late = true},
    .reports_pump = true,
    .has_ranges = true,
    .banks = 2,
    .first_bank = 1,
    .usual = {.rate = 0x13, .rail = 0x2b},
    .map = {.boundaries_at = 0x003,
            .defaults_at = 0x011,
            .id_at = 0x020,
            .id_bytes = 16,
            .ranges_at = 0x030,
            .range_bytes = 96,
            .ranges = 10,
            .tables_at = 6,
            .settings = {WHOLE(0), WHOLE(1), WHOLE(2), WHOLE(3), {0}, WHOLE(4), WHOLE(5)}},
};

/* The UC8151's ranges are not published, nor any place for an ID. Those are the model's own. */
#define UC8151                                                                                     \
    SIX_BYTE_GROUPS, CDI_OF_ONE_BYTE,                                                              \
        .copies_plane = true, VCOM(50, 0x3b), .frame_ticks = uc8151_frame_ticks, .x_bytes = 1,     \
        .y_bytes = 2, .sizes = {{96, 230}, {96, 252}, {128, 296}, {160, 296}}, .banks = 2,         \
        .usual = {.rate = 0x3c, .rail = 0x21},                                                     \
        .map = {.boundaries_at = 0x002,                                                            \
                .defaults_at = 0x00b,                                                              \
                .id_at = 0x7e4,                                                                    \
                .id_bytes = 12,                                                                    \
                .ranges_at = 0x020,                                                                \
                .range_bytes = 200,                                                                \
                .ranges = 10,                                                                      \
                .tables_at = 8,                                                                    \
                .settings = {A_BYTE_EACH, WHOLE(6), WHOLE(7)}}

/* UC8151D p11-24 */
static const struct sim_uc_model uc8151d = {
    UC8151,
    TABLES(36, 60, 36),
    .stop_tables = 1 << SIM_UC_TABLE_VCOM,
    .gates_on = {SIM_UC_LUTOPT, 0, 6},
    .can_ignore_old = true,
    RAILS(6400, 0x2b),
    .red_rail_mv = 2400,
    .revision = {.version_bytes = 1, .id_at = 1, .id = 0x0d},
    .spare_id_at = 0x80c, /* idle register defaults while 0x80b is blank (p38) */
    .reports_i2c_idle = true,
};

/* UC8151C p11-25 */
static const struct sim_uc_model uc8151c = {
    UC8151,
    TABLES(42, 42, 42),
    .gates_on = {SIM_UC_LUTC, 42, 7},
    RAILS(2400, 0x2b),
    .revision = {.version_bytes = 1},
    .program_needs_key = true,
    .most_stored_table_bytes = 36,
};

#define LARGE .x_bytes = 2, .y_bytes = 2

/* UC8176 p11-35. Its LUTs and what a range holds are as in two dumps that EPD-nRF5 published. */
static const struct sim_uc_model uc8176 = {
    SIX_BYTE_GROUPS,
    TABLES(42, 42, 42),
    .gates_on = {SIM_UC_LUTC, 42, 7},
    CDI_OF_ONE_BYTE,
    .can_ignore_old = true,
    .copies_plane = true,
    RAILS(2400, 0x2b),
    VCOM(50, 0x3b),
    .frame_ticks = uc8151_frame_ticks,
    LARGE,
    .sizes = {{400, 300}, {320, 300}, {320, 240}, {200, 300}},
    .revision = {.version_bytes = 1},
    .program_needs_key = true,
    .banks = 1,
    .stored_mask_bytes = 2,
    .usual = {.rate = 0x3c, .rail = 0x2b},
    .map = {.boundaries_at = 0x002,
            .ranges_at = 0x100,
            .range_bytes = 0x100,
            .ranges = 15,
            .tables_at = 6,
            .settings = {A_BYTE_EACH}},
};

/* UC8179 p12-35 and p47-51 */
static const struct sim_uc_model uc8179 = {
    SIX_BYTE_GROUPS,
    TABLES(42, 60, 60),
    .stop_tables = 1 << SIM_UC_TABLE_VCOM,
    .gates_on = {SIM_UC_LUTOPT, 1, 8},
    .cdi = {.one_is_white = 0x01, .border_shift = 4, .border_floats = 0x80, .copies_plane = 0x08},
    .can_ignore_old = true,
    RAILS(2400, 0x3f),
    VCOM(50, 0x4f),
    .frame_ticks = uc8179_frame_ticks,
    LARGE,
    .sizes = {{800, 600}, {800, 600}, {800, 600}, {800, 600}},
    .revision = {.version_in_bank = 0xbdd, .version_bytes = 6, .id_at = 6, .id = 0x0c},
    .reads_without_dummy = true,
    .reports_i2c_idle = true,
    .banks = 2,
    .usual = {.rate = 0x06, .gate = 0x07, .rail = 0x3f},
    .map =
        {.boundaries_at = 0x001,
         .ranges_at = 0x049,
         .range_bytes = 247,
         .ranges = 12,
         .tables_at = 6,
         .settings = {{0, 4, 4}, {0, 0, 3}, {1, 0, 6}, {2, 0, 6}, {3, 0, 6}, {5, 0, 7}, WHOLE(4)}},
};

#define SEVEN_BYTE_GROUPS                                                                          \
    .group_bytes = SIM_LONG_GROUP_BYTES, TABLES(42, 56, 56), .gates_on = {SIM_UC_LUTOPT, 1, 16},   \
    .has_end_option = true, CDI_OF_ONE_BYTE, .can_ignore_old = true, .reports_i2c_idle = true,     \
    .banks = 2

#define UC8253_AND_UC8276                                                                          \
    SEVEN_BYTE_GROUPS, RAILS(2400, 0x3f), VCOM(100, 0x7e), .frame_ticks = uc8253_frame_ticks,      \
                                                           .usual = {.rate = 0x09, .rail = 0x3f}

/*
 * UC8253 p13-36 and p47-52. Waveshare's 3.52 inch driver exchanges two tables after each refresh,
 * and GxEPD2's reset the chip there.
 */
static const struct sim_uc_model uc8253 = {
    UC8253_AND_UC8276,
    .alternates_planes = true,
    .x_bytes = 1,
    .y_bytes = 2,
    .sizes = {{120, 240}, {160, 320}, {200, 400}, {240, 480}},
    .revision =
        {.version_in_bank = 0x17, .version_at = 2, .version_bytes = 3, .id_at = 1, .id = 0x09},
    .map = {.boundaries_at = 0x01a,
            .ranges_at = 0x02a,
            .range_bytes = 233,
            .ranges = 17,
            .tables_at = 9,
            .settings = {A_BYTE_EACH, WHOLE(7)}},
};

/* UC8276 p13-36 and p47-51 */
static const struct sim_uc_model uc8276 = {
    UC8253_AND_UC8276,
    .copies_plane = true,
    LARGE,
    .sizes = {{400, 300}, {320, 300}, {320, 240}, {200, 300}},
    .revision =
        {.version_in_bank = 0x1a, .version_at = 2, .version_bytes = 3, .id_at = 1, .id = 0x07},
    .map = {.boundaries_at = 0x01d,
            .ranges_at = 0x028,
            .range_bytes = 233,
            .ranges = 12,
            .tables_at = 9,
            .settings = {A_BYTE_EACH, WHOLE(7)}},
};

/* JD79653A p19-70 and p90-91. Every group runs at the first one's rate; the ID's low half is ours.
 */
static const struct sim_uc_model jd79653 = {
    SEVEN_BYTE_GROUPS,
    RAILS(3600, 0x39),
    .red_rail_mv = 2400,
    VCOM(50, 0x3b),
    .frame_ticks = uc8151_frame_ticks,
    .x_bytes = 1,
    .y_bytes = 2,
    .sizes = {{200, 200}, {200, 200}, {200, 200}, {200, 200}},
    .revision = {.version_in_bank = 0xb4c, .version_bytes = 2, .id_at = 2, .id = 0xf0},
    .usual = {.rate = 0x3c, .gate = 0x06, .rail = 0x39},
    .map = {.boundaries_at = 0x001,
            .ranges_at = 0x00c,
            .range_bytes = 240,
            .ranges = 12,
            .tables_at = 14,
            .settings = {WHOLE(8), WHOLE(1), WHOLE(2), WHOLE(3), WHOLE(4), WHOLE(0), WHOLE(6)}},
};

/* IL91874 p19-58 and p67-69, by the decimal addresses, which the hexadecimal ones contradict. */
static const struct sim_uc_model il91874 = {
    SIX_BYTE_GROUPS,
    TABLES(42, 42, 42),
    .leading_mask_bytes = 2,
    .gates_on = {SIM_UC_LUTC, 0, 7},
    CDI_OF_ONE_BYTE,
    RAILS(2400, 0x2b),
    VCOM(50, 0x4e),
    .frame_ticks = il91874_frame_ticks,
    LARGE,
    .sizes = {{320, 300}, {200, 300}, {160, 296}, {128, 296}},
    .revision = {.version_bytes = 1},
    .program_needs_key = true,
    .banks = 1,
    .stored_mask_bytes = 2,
    .usual = {.rate = 0x90, .rail = 0x2b},
    .map = {.boundaries_at = 0x002,
            .ranges_at = 0x100,
            .range_bytes = 0x100,
            .ranges = 15,
            .tables_at = 5,
            .settings = {WHOLE(0), {1, 6, 2}, {1, 0, 6}, {2, 0, 6}, {3, 0, 7}, {4, 0, 6}}},
};

/* UC8175 p27, p36 and p45: 7.75 V, 8 V at the very most. The lower limit mirrors the upper. */
#define CHIP(record, width, height, otp, on_ms, off_ms)                                            \
    .family = &sim_uc_family, .model = &(record), .sources = (width), .gates = (height),           \
    .otp_bytes = (otp), .power_on_ms = (on_ms), .power_off_ms = (off_ms), .vpp_least_mv = 7500,    \
    .vpp_most_mv = 8000, .vpp_settle_us = 10000
#define BUS(write_ns, read_ns, reset_us)                                                           \
    .write_hz = 1000000000 / (write_ns), .read_hz = (1000000000 + (read_ns)-1) / (read_ns),        \
    .reset_low_us = (reset_us)

const struct sim_chip sim_uc_chips[] = {
    {"uc8151c", SIM_UC8151C, CHIP(uc8151c, 160, 296, 4096, 60, 40), BUS(100, 150, 50)},
    {"uc8151d", SIM_UC8151D, CHIP(uc8151d, 160, 296, 4096, 60, 40), BUS(100, 150, 50)},
    {"uc8175", SIM_UC8175, CHIP(uc8175, 80, 160, 2048, 200, 200), BUS(100, 400, 100)},
    {"uc8176", SIM_UC8176, CHIP(uc8176, 400, 300, 4096, 37, 19), BUS(100, 150, 50)},
    {"uc8179", SIM_UC8179, CHIP(uc8179, 800, 600, 6144, 129, 40), BUS(100, 150, 50)},
    {"uc8253", SIM_UC8253, CHIP(uc8253, 240, 480, 8192, 46, 40), BUS(170, 350, 50)},
    {"uc8276", SIM_UC8276, CHIP(uc8276, 400, 300, 6144, 46, 40), BUS(100, 350, 50)},
    {"il91874", SIM_IL91874, CHIP(il91874, 320, 300, 4096, 99, 28), BUS(100, 150, 50)},
    {"jd79653", SIM_JD79653, CHIP(jd79653, 200, 200, 6144, 206, 62), BUS(100, 150, 50)},
    {0},
};
