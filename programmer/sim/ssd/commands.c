/* The command tables: IL3895 p25-32, SSD1608 p26-36, SSD1681 p20-33, SSD1680 p20-33. */
#include "programmer/sim/ssd/ssd.h"

enum {
    STATUS_CHIP_ID = 0x01,
    STATUS_BUSY = 0x04,
    SLEEP_MODES = 0x03,
};

static void soft_reset(struct sim_panel *panel)
{
    sim_panel_reset_registers(panel, SIM_BY_COMMAND);
    sim_panel_work_for(panel, SIM_BRIEFLY);
}

static void deep_sleep(struct sim_panel *panel)
{
    if (panel->logic.registers[SIM_SSD_SLEEP][0] & SLEEP_MODES)
        sim_panel_power_up(panel, SIM_ASLEEP);
}

static void work_briefly(struct sim_panel *panel)
{
    sim_panel_work_for(panel, SIM_BRIEFLY);
}

static void detect_supply(struct sim_panel *panel)
{
    if (sim_require(panel, panel->logic.analog_on, "needs the booster on"))
        work_briefly(panel);
}

static void set_program_mode(struct sim_panel *panel)
{
    sim_require(panel, panel->logic.registers[SIM_SSD_PROGRAM_MODE][0] == 0,
                "arms the internal programming voltage, whose sequence is not published");
}

static void take_lut(struct sim_panel *panel, size_t index, uint8_t byte)
{
    if (index < panel->command->least)
        panel->logic.lut[0][index] = byte;
}

static void finish_lut(struct sim_panel *panel)
{
    panel->logic.ssd.lut_state = SIM_LUT_LOADED;
}

static void take_new_plane(struct sim_panel *panel, size_t index, uint8_t byte)
{
    (void)index;
    sim_ssd_ram_put(panel, SIM_NEW_PLANE, byte);
}

static void take_old_plane(struct sim_panel *panel, size_t index, uint8_t byte)
{
    (void)index;
    sim_ssd_ram_put(panel, SIM_OLD_PLANE, byte);
}

static void fill_new_plane(struct sim_panel *panel)
{
    sim_ssd_ram_fill(panel, SIM_NEW_PLANE, panel->logic.registers[panel->command->opcode][0]);
}

static void fill_old_plane(struct sim_panel *panel)
{
    sim_ssd_ram_fill(panel, SIM_OLD_PLANE, panel->logic.registers[panel->command->opcode][0]);
}

static int give_ram(struct sim_panel *panel, size_t index)
{
    int plane = panel->logic.registers[SIM_SSD_READ_PLANE][0] & 1 ? SIM_OLD_PLANE : SIM_NEW_PLANE;

    if (index < sim_decoder_dummies(panel))
        return sim_decoder_dummy(panel);
    return sim_ssd_ram_get(panel, plane);
}

static int give_register(const struct sim_panel *panel, uint8_t opcode, size_t length, size_t index)
{
    return index < length ? panel->logic.registers[opcode][index] : SIM_FLOATING;
}

static int give_initial_code(struct sim_panel *panel, size_t index)
{
    return give_register(panel, SIM_SSD_INITIAL_CODE, sizeof(panel->kept.otp.initial_code), index);
}

static int give_temperature(struct sim_panel *panel, size_t index)
{
    return give_register(panel, SIM_SSD_TEMPERATURE, 2, index);
}

/* These echo the registers, so only a read after a reset says what was burned. */
static int give_cells(const struct sim_panel *panel, uint8_t opcode, const uint8_t *burned,
                      size_t index)
{
    if (index < SIM_REGISTER_BYTES && sim_has_habit(panel, SIM_CELLS_FROM_OTP))
        return burned[index];
    return give_register(panel, opcode, SIM_REGISTER_BYTES, index);
}

static int give_user_id(struct sim_panel *panel, size_t index)
{
    return give_cells(panel, SIM_SSD_USER_ID, panel->kept.otp.user_id, index);
}

static int give_option(struct sim_panel *panel, size_t index)
{
    if (index == 1 && sim_has_habit(panel, SIM_VCOM_FROM_OTP))
        return *sim_ssd_vcom_cell(panel);
    if (index == 1)
        return panel->logic.registers[SIM_SSD_VCOM][0];
    return give_cells(panel, SIM_SSD_OPTION, panel->kept.otp.option, index ? index - 1 : 0);
}

/* Not in the datasheets, but public code reads the loaded LUT so, with no dummy byte. */
static int give_lut(struct sim_panel *panel, size_t index)
{
    if (index >= SIM_LUT_BYTES || sim_has_habit(panel, SIM_LUT_UNANSWERED))
        return SIM_FLOATING;
    return panel->logic.lut[0][index];
}

static int give_status(struct sim_panel *panel, size_t index)
{
    if (index > 0)
        return SIM_FLOATING;
    return STATUS_CHIP_ID | (sim_panel_is_working(panel) ? STATUS_BUSY : 0);
}

/* The older chips have no read over SPI, and the CRC's polynomial is not published. */
#define UNANSWERED .give = sim_decoder_give_nothing
#define BYTES(count) .least = (count), .most = (count)
#define STREAM .most = SIM_ANY_LENGTH
#define WIDE_Y (SIM_SSD1608 | SIM_SSD_NEWER)

static const struct sim_command commands[] = {
    {SIM_SSD_GATES, SIM_SSD1673, BYTES(2), .reset = {0xf9}},
    {SIM_SSD_GATES, SIM_SSD1608, BYTES(3), .reset = {0x3f, 0x01}},
    {SIM_SSD_GATES, SIM_SSD1681, BYTES(3), .reset = {0xc7}},
    {SIM_SSD_GATES, SIM_SSD1680, BYTES(3), .reset = {0x27, 0x01}},
    {SIM_SSD_GATE_VOLTAGE, SIM_SSD1673, BYTES(2), .reset = {0x10, 0x0a}},
    {SIM_SSD_GATE_VOLTAGE, SIM_SSD1608, BYTES(1), .reset = {0xea}},
    {SIM_SSD_GATE_VOLTAGE, SIM_SSD_NEWER, BYTES(1)},
    {SIM_SSD_SOURCE_VOLTAGE, SIM_SSD1673, BYTES(1), .reset = {0x19}},
    {SIM_SSD_SOURCE_VOLTAGE, SIM_SSD1608, BYTES(1), .reset = {0x0a}},
    {SIM_SSD_SOURCE_VOLTAGE, SIM_SSD_NEWER, BYTES(3), .reset = {0x41, 0xa8, 0x32}},
    {0x07, SIM_SSD1608, BYTES(1)}, /* display control */
    {0x08, SIM_SSD_NEWER, .run = sim_ssd_burn_initial_code},
    {SIM_SSD_INITIAL_CODE, SIM_SSD_NEWER, BYTES(4)},
    {0x0a, SIM_SSD_NEWER, .give = give_initial_code},
    {0x0b, SIM_SSD1608, BYTES(1)},   /* non-overlap period */
    {0x0c, SIM_SSD_OLDER, BYTES(3)}, /* soft start; not in IL3895, but Waveshare sends it */
    {0x0c, SIM_SSD_NEWER, BYTES(4)},
    {0x0f, SIM_SSD1673, BYTES(1)}, /* first gate */
    {0x0f, WIDE_Y, BYTES(2)},
    {SIM_SSD_SLEEP, SIM_SSD_ALL, BYTES(1), .run = deep_sleep},
    {SIM_SSD_DATA_ENTRY, SIM_SSD_ALL, BYTES(1), .reset = {0x03}},
    {0x12, SIM_SSD_ALL, .run = soft_reset},
    {0x14, SIM_SSD_NEWER, .most = 1, .run = detect_supply},
    {0x15, SIM_SSD_NEWER, .most = 1, .run = detect_supply},
    {SIM_SSD_SENSOR, SIM_SSD_NEWER, BYTES(1), .reset = {0x48}},
    {SIM_SSD_TEMPERATURE, SIM_SSD_ALL, .least = 1, .most = 2, .reset = {0x7f, 0xf0}},
    {0x1b, SIM_SSD1608, UNANSWERED},
    {0x1b, SIM_SSD_NEWER, .give = give_temperature},
    {0x1c, WIDE_Y, BYTES(3), .run = work_briefly}, /* to an external sensor */
    {0x1d, SIM_SSD1608, .run = work_briefly},      /* from an external sensor */
    {0x20, SIM_SSD_ALL, .run = sim_ssd_activate},
    {SIM_SSD_RAM_OPTION, SIM_SSD_OLDER, BYTES(1), .reset = {0x01}},
    {SIM_SSD_RAM_OPTION, SIM_SSD_NEWER, .least = 1, .most = 2},
    {SIM_SSD_SEQUENCE, SIM_SSD_ALL, BYTES(1), .reset = {0xff}},
    {0x24, SIM_SSD_ALL, STREAM, .take = take_new_plane},
    {0x25, SIM_SSD1608, UNANSWERED},
    {0x26, SIM_SSD_NEWER, STREAM, .take = take_old_plane},
    {0x27, SIM_SSD_NEWER, .give = give_ram},
    {0x28, SIM_SSD_ALL, .run = sim_ssd_sense_vcom},
    {SIM_SSD_SENSE_DURATION, SIM_SSD_OLDER, BYTES(1), .reset = {0x09}},
    {SIM_SSD_SENSE_DURATION, SIM_SSD_NEWER, BYTES(1), .reset = {0x49}},
    {0x2a, SIM_SSD_ALL, .run = sim_ssd_burn_vcom},
    {0x2b, SIM_SSD_NEWER, BYTES(2)}, /* VCOM glitch control */
    {SIM_SSD_VCOM, SIM_SSD_ALL, BYTES(1)},
    {0x2d, SIM_SSD_OLDER, UNANSWERED},
    {0x2d, SIM_SSD_NEWER, .give = give_option},
    {0x2e, SIM_SSD_NEWER, .give = give_user_id},
    {0x2f, SIM_SSD1673, .while_busy = true, UNANSWERED},
    {0x2f, SIM_SSD_NEWER, .while_busy = true, .give = give_status},
    {0x30, SIM_SSD_ALL, .run = sim_ssd_burn_waveform},
    {0x31, SIM_SSD_NEWER, .run = sim_ssd_copy_otp_to_ram},
    {0x32, SIM_SSD1673, .least = 29, STREAM, .run = finish_lut, .take = take_lut},
    {0x32, SIM_SSD1608, .least = 30, STREAM, .run = finish_lut, .take = take_lut},
    {0x32, SIM_SSD_NEWER, .least = 153, STREAM, .run = finish_lut, .take = take_lut},
    {0x33, SIM_SSD_OLDER, UNANSWERED},
    {0x33, SIM_SSD_NEWER, .give = give_lut},
    {0x34, SIM_SSD_NEWER, .run = work_briefly}, /* CRC */
    {0x35, SIM_SSD_NEWER, UNANSWERED},
    {0x36, SIM_SSD_ALL, .run = sim_ssd_burn_option},
    {SIM_SSD_OPTION, SIM_SSD_OLDER, BYTES(1)},
    {SIM_SSD_OPTION, SIM_SSD_NEWER, BYTES(10)},
    {SIM_SSD_USER_ID, SIM_SSD_NEWER, BYTES(10)},
    {SIM_SSD_PROGRAM_MODE, SIM_SSD_NEWER, BYTES(1), .run = set_program_mode},
    {SIM_SSD_DUMMY_LINES, SIM_SSD1673, BYTES(1), .reset = {0x06}},
    {SIM_SSD_DUMMY_LINES, SIM_SSD1608, BYTES(1), .reset = {0x02}},
    {SIM_SSD_LINE_WIDTH, SIM_SSD1673, BYTES(1), .reset = {0x0b}},
    {SIM_SSD_LINE_WIDTH, SIM_SSD1608, BYTES(1), .reset = {0x08}},
    {0x3c, SIM_SSD_ALL, BYTES(1)}, /* border */
    {SIM_SSD_END_OPTION, SIM_SSD_NEWER, BYTES(1), .reset = {0x02}},
    {SIM_SSD_READ_PLANE, SIM_SSD_NEWER, BYTES(1)},
    {SIM_SSD_X_WINDOW, SIM_SSD1673, BYTES(2), .reset = {0x00, 0x12}},
    {SIM_SSD_X_WINDOW, SIM_SSD1608, BYTES(2), .reset = {0x00, 0x1d}},
    {SIM_SSD_X_WINDOW, SIM_SSD_NEWER, BYTES(2), .reset = {0x00, 0x15}},
    {SIM_SSD_Y_WINDOW, SIM_SSD1673, BYTES(2), .reset = {0x00, 0xf9}},
    {SIM_SSD_Y_WINDOW, SIM_SSD1608, BYTES(4), .reset = {0x00, 0x00, 0x3f, 0x01}},
    {SIM_SSD_Y_WINDOW, SIM_SSD_NEWER, BYTES(4), .reset = {0x00, 0x00, 0x27, 0x01}},
    {0x46, SIM_SSD_NEWER, BYTES(1), .run = fill_old_plane},
    {0x47, SIM_SSD_NEWER, BYTES(1), .run = fill_new_plane},
    {SIM_SSD_X_COUNTER, SIM_SSD_ALL, BYTES(1)},
    {SIM_SSD_Y_COUNTER, SIM_SSD1673, BYTES(1)},
    {SIM_SSD_Y_COUNTER, WIDE_Y, BYTES(2)},
    {0x7f, SIM_SSD_NEWER, .while_busy = true}, /* NOP */
    {0xff, SIM_SSD_OLDER, .while_busy = true},
};

const struct sim_family sim_ssd_family = {
    .commands = commands,
    .command_count = ARRAY_SIZE(commands),
    .blank_otp = 0x00,
    .busy_level = true,
    .busy_after_reset = true,
    .load_otp_defaults = sim_ssd_load_otp_defaults,
    .program_at_factory = sim_ssd_program_at_factory,
    .read_holdings = sim_ssd_read_holdings,
};
