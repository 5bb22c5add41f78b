/* The command tables: UC8175 p8-10, UC8151D p8-10, UC8151C p8-10, and GDEW0154M10 for the LUTs. */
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
    if (index == 1 && sim_is(panel, SIM_UC_8151))
        return 0;
    return one_byte(index, (uint8_t)sim_uc_sensed_c(panel));
}

static int give_external_sensor(struct sim_panel *panel, size_t index)
{
    (void)panel;
    return index < 2 ? 0 : SIM_FLOATING;
}

/* The glass is whole and the supply is good. */
static int give_pass(struct sim_panel *panel, size_t index)
{
    (void)panel;
    return one_byte(index, 1);
}

static int give_vcom(struct sim_panel *panel, size_t index)
{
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
#define LATER (SIM_UC8175 | SIM_UC8151D)

static const struct sim_command commands[] = {
    {SIM_UC_PSR, SIM_UC_ALL, BYTES(1), .reset = {0x0f}, .run = set_panel},
    {SIM_UC_PWR, SIM_UC_ALL, UP_TO(5), .reset = {0x03, 0x00, 0x26, 0x26, 0x03}},
    {0x02, SIM_UC_ALL, .run = sim_uc_power_off},
    {SIM_UC_PFS, SIM_UC_ALL, BYTES(1)},
    {0x04, SIM_UC_ALL, .run = sim_uc_power_on},
    {0x05, SIM_UC_ALL, .run = work_briefly}, /* PMES */
    {SIM_UC_BTST, SIM_UC8175, BYTES(1)},
    {SIM_UC_BTST, SIM_UC_8151, BYTES(3)},
    {SIM_UC_DSLP, SIM_UC_ALL, BYTES(1), .run = deep_sleep},
    {SIM_UC_DTM1, SIM_UC_ALL, .most = SIM_ANY_LENGTH, .take = sim_uc_take_pixels},
    {0x11, SIM_UC_ALL, .while_busy = true, .run = stop_data, .give = give_data_flag},
    {0x12, SIM_UC_ALL, .run = sim_uc_refresh},
    {SIM_UC_DTM2, SIM_UC_ALL, .most = SIM_ANY_LENGTH, .take = sim_uc_take_pixels},
    {SIM_UC_AUTO, LATER, BYTES(1), .run = run_sequence},
    TABLE(SIM_UC_TABLE_WHITE, SIM_UC8175, 42),
    TABLE(SIM_UC_TABLE_BLACK, SIM_UC8175, 42),
    TABLE(SIM_UC_TABLE_VCOM, SIM_UC8151D, 60),
    TABLE(SIM_UC_TABLE_WW, SIM_UC8151D, 36),
    TABLE(SIM_UC_TABLE_BW, SIM_UC8151D, 60),
    TABLE(SIM_UC_TABLE_WB, SIM_UC8151D, 36),
    TABLE(SIM_UC_TABLE_BB, SIM_UC8151D, 36),
    TABLE(SIM_UC_TABLE_VCOM, SIM_UC8151C, 44),
    TABLE(SIM_UC_TABLE_WW, SIM_UC8151C, 42),
    TABLE(SIM_UC_TABLE_BW, SIM_UC8151C, 42),
    TABLE(SIM_UC_TABLE_WB, SIM_UC8151C, 42),
    TABLE(SIM_UC_TABLE_BB, SIM_UC8151C, 42),
    {SIM_UC_LUTOPT, LATER, UP_TO(2)},
    {SIM_UC_PLL, SIM_UC8175, BYTES(1), .reset = {0x13}},
    {SIM_UC_PLL, SIM_UC_8151, BYTES(1), .reset = {0x3c}},
    {0x40, SIM_UC_ALL, .run = work_briefly, .give = give_temperature},
    {SIM_UC_TSE, SIM_UC_ALL, BYTES(1)},
    {0x42, SIM_UC_8151, BYTES(3)}, /* TSW */
    {0x43, SIM_UC_8151, .give = give_external_sensor},
    {0x44, LATER, .give = give_pass}, /* PBC */
    {SIM_UC_CDI, SIM_UC8175, BYTES(1), .reset = {0xd2}},
    {SIM_UC_CDI, SIM_UC_8151, BYTES(1), .reset = {0xd7}},
    {0x51, SIM_UC_ALL, .run = work_briefly, .give = give_pass}, /* LPD */
    {SIM_UC_TCON, SIM_UC_ALL, BYTES(1)},
    {SIM_UC_TRES, SIM_UC8175, BYTES(2)},
    {SIM_UC_TRES, SIM_UC_8151, BYTES(3)},
    {SIM_UC_GSST, SIM_UC8175, BYTES(2)},
    {SIM_UC_GSST, SIM_UC_8151, BYTES(3)},
    {0x70, SIM_UC_ALL, .while_busy = true, .give = sim_uc_give_revision},
    {0x71, SIM_UC_ALL, .while_busy = true, .give = sim_uc_give_flags},
    {0x72, SIM_UC8175, .give = sim_uc_give_crc},
    {0x72, SIM_UC_8151, .give = sim_decoder_give_nothing}, /* how a host tells them apart */
    {SIM_UC_AMV, SIM_UC_ALL, BYTES(1), .reset = {0x10}, .run = sim_uc_measure_vcom},
    {SIM_UC_VV, SIM_UC_ALL, .while_busy = true, .give = give_vcom},
    {SIM_UC_VDCS, SIM_UC_ALL, BYTES(1)},
    {SIM_UC_PTL, SIM_UC8175, BYTES(5), .reset = {0x00, 0x07}},
    {SIM_UC_PTL, SIM_UC_8151, BYTES(7), .reset = {0x00, 0x07}},
    {0x91, SIM_UC_ALL, .run = enter_partial},
    {0x92, SIM_UC_ALL, .run = leave_partial},
    {SIM_UC_PGM, SIM_UC8175, .run = sim_uc_enter_program_mode, .applies = takes_no_range},
    {SIM_UC_PGM, SIM_UC8175, BYTES(1), .reset = {0x04}, .run = sim_uc_enter_program_mode},
    {SIM_UC_PGM, SIM_UC8151D, .run = sim_uc_enter_program_mode},
    {SIM_UC_PGM, SIM_UC8151C, BYTES(1), .run = sim_uc_enter_program_mode},
    {0xa1, SIM_UC_ALL, .run = sim_uc_burn},
    {0xa2, SIM_UC_ALL, .give = sim_uc_give_otp},
    {0xd2, SIM_UC8175, BYTES(1)}, /* in no datasheet, but every vendor's driver sends it */
    {SIM_UC_CCSET, SIM_UC_ALL, BYTES(1)},
    {SIM_UC_PWS, SIM_UC_ALL, BYTES(1)},
    {SIM_UC_LVSEL, LATER, BYTES(1)},
    {SIM_UC_TSSET, SIM_UC_ALL, BYTES(1)},
};

const struct sim_family sim_uc_family = {
    .commands = commands,
    .command_count = ARRAY_SIZE(commands),
    .blank_otp = 0xff,
    .busy_level = false,
    .ignores_surplus_data = true,
    .selects_per_read_byte = true,
    .load_otp_defaults = sim_uc_load_otp_defaults,
    .program_at_factory = sim_uc_program_at_factory,
    .read_holdings = sim_uc_read_holdings,
};
