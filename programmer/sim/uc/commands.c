/*
 * The command tables: p8 onward of each UltraChip datasheet, GDEW0154M10 for the UC8151D's LUTs,
 * IL91874 p17-18 and JD79653A p15-18.
 */
#include "programmer/sim/uc/uc.h"

enum {
    PSR_RUNNING = 0x01,
    AUTO_THEN_SLEEP = 0xa7,
    DSP_DATA_COMPLETE = 0x80,
};

static void set_panel(struct sim_panel *panel)
{
    if (panel->logic.registers[SIM_UC_PSR][0] & PSR_RUNNING)
        return;
    sim_panel_reset_registers(panel, SIM_BY_COMMAND);
    sim_panel_work_for(panel, SIM_US(50));
}

static void deep_sleep(struct sim_panel *panel)
{
    if (panel->logic.registers[SIM_UC_DSLP][0] == SIM_UC_CHECK_CODE)
        sim_panel_power_up(panel, SIM_ASLEEP);
}

static void run_sequence(struct sim_panel *panel)
{
    uint8_t code = panel->logic.registers[SIM_UC_AUTO][0];

    if (code != SIM_UC_CHECK_CODE && code != AUTO_THEN_SLEEP)
        return;
    sim_uc_power_on(panel);
    sim_uc_refresh(panel);
    sim_uc_power_off(panel);
    if (code == AUTO_THEN_SLEEP)
        panel->wakefulness = SIM_ASLEEP;
}

/* During a refresh it only gives its flag (UC8151D p35). */
static void stop_data(struct sim_panel *panel)
{
    if (sim_uc_data_is_complete(panel) && !sim_panel_is_working(panel))
        sim_uc_refresh(panel);
}

/* Waveshare's 4.2 inch driver sends it twice, and its 2.7 inch (B) driver after DSP. */
static void refresh_unless_busy(struct sim_panel *panel)
{
    if (!sim_panel_is_working(panel))
        sim_uc_refresh(panel);
}

static void work_briefly(struct sim_panel *panel)
{
    sim_panel_work_for(panel, SIM_BRIEFLY);
}

static void enter_partial(struct sim_panel *panel)
{
    panel->logic.uc.partial = true;
}

static void leave_partial(struct sim_panel *panel)
{
    panel->logic.uc.partial = false;
}

static void take_lut(struct sim_panel *panel, size_t index, uint8_t byte)
{
    int table = panel->command->opcode - SIM_UC_LUTC;

    panel->logic.lut[table][index] = byte;
    panel->logic.uc.lut_lengths[table] = MAX(panel->logic.uc.lut_lengths[table], index + 1);
}

static void take_border_lut(struct sim_panel *panel, size_t index, uint8_t byte)
{
    panel->logic.uc.border_lut[index] = byte;
}

static int one_byte(size_t index, int byte)
{
    return index == 0 ? byte : SIM_FLOATING;
}

static int give_data_flag(struct sim_panel *panel, size_t index)
{
    return one_byte(index, sim_uc_data_is_complete(panel) ? DSP_DATA_COMPLETE : 0);
}

static int give_temperature(struct sim_panel *panel, size_t index)
{
    if (index == 1 && !sim_uc(panel)->has_two_tables)
        return 0;
    return one_byte(index, (uint8_t)sim_uc_sensed_c(panel));
}

static int give_external_sensor(struct sim_panel *panel, size_t index)
{
    (void)panel;
    return index < 2 ? 0 : SIM_FLOATING;
}

static int give_glass(struct sim_panel *panel, size_t index)
{
    return one_byte(index, !sim_has_fault(panel, SIM_GLASS_OPEN));
}

static int give_supply(struct sim_panel *panel, size_t index)
{
    return one_byte(index, !sim_has_fault(panel, SIM_LOW_SUPPLY));
}

static int give_vcom(struct sim_panel *panel, size_t index)
{
    if (sim_has_fault(panel, SIM_VCOM_STALE))
        return one_byte(index, panel->stale_reading);
    return one_byte(index, panel->logic.registers[SIM_UC_VV][0]);
}

static bool takes_no_range(const struct sim_panel *panel)
{
    return sim_has_habit(panel, SIM_RANGE_IGNORED);
}

#define BYTES(count) .least = (count), .most = (count)
#define UP_TO(count) .least = 1, .most = (count)
#define TABLE(table, chips, length)                                                                \
    {                                                                                              \
        SIM_UC_LUTC + (table), chips, UP_TO(length), .take = take_lut                              \
    }
#define TABLES(chips, vcom, ww, bw, others)                                                        \
    TABLE(SIM_UC_TABLE_VCOM, chips, vcom), TABLE(SIM_UC_TABLE_WW, chips, ww),                      \
        TABLE(SIM_UC_TABLE_BW, chips, bw), TABLE(SIM_UC_TABLE_WB, chips, others),                  \
        TABLE(SIM_UC_TABLE_BB, chips, others)
#define STREAM .most = SIM_ANY_LENGTH
#define ANY_TIME .during = SIM_ANY_WORK

#define ALL SIM_UC_ALL
#define BUT_8175 (ALL & ~SIM_UC8175)
#define SEVEN (SIM_UC8253 | SIM_UC8276 | SIM_JD79653)
#define LATER (SIM_UC8175 | SIM_UC8151D | SIM_UC8179 | SEVEN)
#define EARLY (SIM_UC8151C | SIM_UC8176 | SIM_IL91874)
#define NARROW (SIM_UC_8151 | SIM_UC8253 | SIM_JD79653) /* a source's number is one byte */
#define WIDE (SIM_UC8176 | SIM_UC8179 | SIM_UC8276 | SIM_IL91874)

/* Of two rows with one opcode, the first that has the chip counts. */
static const struct sim_command commands[] = {
    {SIM_UC_PSR, SIM_IL91874, BYTES(1), .reset = {0x07}, .run = set_panel},
    {SIM_UC_PSR, ALL, BYTES(1), .reset = {0x0f}, .run = set_panel},
    {SIM_UC_PWR, SIM_UC8179, UP_TO(5), .reset = {0x07, 0x17, 0x3a, 0x3a, 0x03}},
    {SIM_UC_PWR, SIM_UC8253 | SIM_UC8276, UP_TO(5), .reset = {0x03, 0x10, 0x3f, 0x3f, 0x0d}},
    {SIM_UC_PWR, SIM_JD79653, UP_TO(5), .reset = {0x03, 0x0a, 0x39, 0x39, 0x06}},
    {SIM_UC_PWR, ALL, UP_TO(5), .reset = {0x03, 0x00, 0x26, 0x26, 0x03}},
    {0x02, ALL, .run = sim_uc_power_off},
    {SIM_UC_PFS, ALL, BYTES(1)},
    {0x04, ALL, .run = sim_uc_power_on},
    {0x05, ALL, .run = work_briefly}, /* PMES */
    {SIM_UC_BTST, SIM_UC8175, BYTES(1)},
    {SIM_UC_BTST, BUT_8175, BYTES(3)},
    {SIM_UC_DSLP, ALL, BYTES(1), .during = SIM_POWERING_OFF, .run = deep_sleep},
    {SIM_UC_DTM1, ALL, STREAM, .take = sim_uc_take_pixels},
    {0x11, ALL, ANY_TIME, .run = stop_data, .give = give_data_flag},
    {0x12, SIM_UC8176 | SIM_IL91874, .during = SIM_REFRESHING, .run = refresh_unless_busy},
    {0x12, ALL, .run = sim_uc_refresh},
    {SIM_UC_DTM2, ALL, STREAM, .take = sim_uc_take_pixels},
    {SIM_UC_PDTM1, SIM_IL91874, .least = SIM_UC_BOX_BYTES, STREAM, .take = sim_uc_take_box},
    {0x15, SIM_IL91874, .least = SIM_UC_BOX_BYTES, STREAM, .take = sim_uc_take_box},
    {0x15, SIM_UC8179, BYTES(1)}, /* dual SPI */
    {0x16, SIM_IL91874, UP_TO(SIM_UC_BOX_BYTES), .take = sim_uc_take_box_refresh},
    {SIM_UC_AUTO, LATER, BYTES(1), .run = run_sequence},
    TABLE(SIM_UC_TABLE_WHITE, SIM_UC8175, 42),
    TABLE(SIM_UC_TABLE_BLACK, SIM_UC8175, 42),
    TABLES(SIM_UC8151D, 60, 36, 60, 36),
    TABLES(EARLY, 44, 42, 42, 42),
    TABLES(SIM_UC8179, 60, 42, 60, 60),
    TABLES(SEVEN, 56, 42, 56, 56),
    {0x25, SIM_UC8179, UP_TO(SIM_BORDER_LUT_BYTES), .take = take_border_lut},
    {0x25, SIM_JD79653, UP_TO(8)},              /* a rate for each group */
    {0x25, SIM_UC8176 | SIM_IL91874, UP_TO(1)}, /* in neither datasheet, but Waveshare sends it */
    {0x26, SIM_JD79653, UP_TO(1)},              /* the number of groups */
    {SIM_UC_LUTOPT, SEVEN, UP_TO(5)},
    {SIM_UC_LUTOPT, LATER, UP_TO(2)},
    {0x2b, SIM_UC8179, UP_TO(3)}, /* KWOPT */
    {SIM_UC_PLL, SIM_UC8175, BYTES(1), .reset = {0x13}},
    {SIM_UC_PLL, SIM_UC8179, BYTES(1), .reset = {0x06}},
    {SIM_UC_PLL, SIM_UC8253 | SIM_UC8276, BYTES(1), .reset = {0x09}},
    {SIM_UC_PLL, ALL, BYTES(1), .reset = {0x3c}},
    {0x31, SIM_JD79653, BYTES(1)}, /* PLL mode */
    {0x40, ALL, .run = work_briefly, .give = give_temperature},
    {SIM_UC_TSE, ALL, BYTES(1)},
    {0x42, BUT_8175, BYTES(3)}, /* TSW */
    {0x43, BUT_8175, .give = give_external_sensor},
    {0x44, LATER, .give = give_glass}, /* PBC */
    {SIM_UC_CDI, SIM_UC8175, BYTES(1), .reset = {0xd2}},
    {SIM_UC_CDI, SIM_UC8179, UP_TO(2), .reset = {0x31, 0x07}},
    {SIM_UC_CDI, ALL, BYTES(1), .reset = {0xd7}},
    {0x51, ALL, .run = work_briefly, .give = give_supply}, /* LPD */
    {0x52, SIM_UC8179, BYTES(1)},                          /* end voltages */
    {SIM_UC_TCON, ALL, BYTES(1)},
    {SIM_UC_TRES, SIM_UC8175, BYTES(2)},
    {SIM_UC_TRES, NARROW, BYTES(3)},
    {SIM_UC_TRES, WIDE, BYTES(4)},
    {0x62, SIM_IL91874, BYTES(4)}, /* its GSST */
    {SIM_UC_GSST, SIM_UC8175, BYTES(2)},
    {SIM_UC_GSST, NARROW, BYTES(3)},
    {SIM_UC_GSST, WIDE & ~SIM_IL91874, BYTES(4)},
    {0x70, ALL, ANY_TIME, .give = sim_uc_give_revision},
    {0x71, ALL, ANY_TIME, .give = sim_uc_give_flags},
    {0x72, SIM_UC8175 | SIM_UC8253 | SIM_UC8276, .give = sim_uc_give_crc},
    {0x72, ALL, .give = sim_decoder_give_nothing}, /* how a host tells them apart */
    {SIM_UC_AMV, ALL, BYTES(1), .reset = {0x10}, .run = sim_uc_measure_vcom},
    {SIM_UC_VV, ALL, ANY_TIME, .give = give_vcom},
    {SIM_UC_VDCS, ALL, BYTES(1)},
    {SIM_UC_PTL, SIM_UC8175, BYTES(5), .reset = {0x00, 0x07}},
    {SIM_UC_PTL, NARROW, BYTES(7), .reset = {0x00, 0x07}},
    {SIM_UC_PTL, WIDE & ~SIM_IL91874, BYTES(9), .reset = {0x00, 0x00, 0x00, 0x07}},
    {0x91, ALL & ~SIM_IL91874, .run = enter_partial},
    {0x92, ALL & ~SIM_IL91874, .run = leave_partial},
    {SIM_UC_PGM, SIM_UC8175, .run = sim_uc_enter_program_mode, .applies = takes_no_range},
    {SIM_UC_PGM, SIM_UC8175, BYTES(1), .reset = {0x04}, .run = sim_uc_enter_program_mode},
    {SIM_UC_PGM, EARLY, BYTES(1), .run = sim_uc_enter_program_mode},
    {SIM_UC_PGM, ALL, .run = sim_uc_enter_program_mode},
    {0xa1, ALL, .run = sim_uc_burn},
    {0xa2, ALL, .give = sim_uc_give_otp},
    {SIM_UC_CCSET, ALL, BYTES(1)},
    {SIM_UC_PWS, ALL & ~SIM_IL91874, BYTES(1)},
    {SIM_UC_LVSEL, LATER, BYTES(1)},
    {SIM_UC_TSSET, ALL, BYTES(1)},
    {0xe7, SIM_UC8179, BYTES(1)}, /* the booster's temperature boundary */

    /* In no datasheet, but every vendor's driver sends them. */
    {0xd2, SIM_UC8175, BYTES(1)},
    {0xf8, SIM_IL91874, BYTES(2)},
    {0x4d, SIM_JD79653, BYTES(1)},
    {0xaa, SIM_JD79653, BYTES(1)},
    {0xb6, SIM_JD79653, BYTES(1)},
    {0xe9, SIM_JD79653, BYTES(1)},
    {0xf3, SIM_JD79653, BYTES(1)},
};

const struct sim_family sim_uc_family = {
    .commands = commands,
    .command_count = ARRAY_SIZE(commands),
    .blank_otp = 0xff,
    .busy_level = false,
    .ignores_surplus_data = true,
    .selects_per_read_byte = true,
    .turn_glass = sim_uc_turn_glass,
    .load_otp_defaults = sim_uc_load_otp_defaults,
    .program_at_factory = sim_uc_program_at_factory,
    .read_holdings = sim_uc_read_holdings,
};
