/*
 * The command tables: IL3895 p25-32, SSD1607 p30-40, SSD1608 p26-36, IL3897 p19-31, SSD1675B
 * p19-33, SSD1677 p21-34, SSD1680 and SSD1681 p20-33, SSD1683 p22-36.
 */
#include "programmer/sim/ssd/ssd.h"

enum {
    STATUS_CHIP_ID = 0x01,
    STATUS_BUSY = 0x04,
    STATUS_SUPPLY_LOW = 0x10, /* these two only after their tests (SSD1681 p29) */
    STATUS_HIGH_VOLTAGE_NOT_READY = 0x20,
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

static void detect(struct sim_panel *panel, enum sim_fault fault, uint8_t flag)
{
    if (!sim_require(panel, panel->logic.analog_on, "needs the booster on"))
        return;
    if (sim_has_fault(panel, fault))
        panel->logic.ssd.supply_flags |= flag;
    sim_panel_work_for(panel, SIM_BRIEFLY);
}

static void detect_high_voltage(struct sim_panel *panel)
{
    detect(panel, SIM_WEAK_BOOSTER, STATUS_HIGH_VOLTAGE_NOT_READY);
}

static void detect_supply(struct sim_panel *panel)
{
    detect(panel, SIM_LOW_SUPPLY, STATUS_SUPPLY_LOW);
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
    return give_register(panel, SIM_SSD_TEMPERATURE, sim_ssd(panel)->range_bytes - 1U, index);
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
    if (index >= sim_ssd(panel)->lut_bytes || sim_has_habit(panel, SIM_LUT_UNANSWERED))
        return SIM_FLOATING;
    return panel->logic.lut[0][index];
}

static int give_status(struct sim_panel *panel, size_t index)
{
    if (index > 0)
        return SIM_FLOATING;
    return STATUS_CHIP_ID | (sim_panel_is_working(panel) ? STATUS_BUSY : 0) |
           panel->logic.ssd.supply_flags;
}

static bool has_status_pin(const struct sim_panel *panel)
{
    return sim_has_habit(panel, SIM_STATUS_PIN);
}

/* The EPA122250A101A's datasheet: 00, then the register. */
static int give_vcom_alone(struct sim_panel *panel, size_t index)
{
    return index == 0 ? 0 : give_register(panel, SIM_SSD_VCOM, 1, index - 1);
}

/* The older chips have no read over SPI, and the CRC's polynomial is not published. */
#define UNANSWERED .give = sim_decoder_give_nothing
#define BYTES(count) .least = (count), .most = (count)
#define STREAM .most = SIM_ANY_LENGTH
#define LUT(chips, count) 0x32, chips, .least = (count), STREAM, .run = finish_lut, .take = take_lut

/* Drivers send the SSD1673 its gate numbers in two bytes, like its relatives. */
#define PADDED(count, most_count) .least = (count), .most = (most_count)

#define OLDER SIM_SSD_OLDER
#define LATER SIM_SSD_LATER
#define SSD160X (SIM_SSD1607 | SIM_SSD1608)
#define SSD1675 (SIM_SSD1675A | SIM_SSD1675B)
#define WITH_ID (LATER & ~SIM_SSD1675A)
#define WIDE_Y (SIM_SSD_ALL & ~SIM_SSD1673)
#define NARROW_X (SIM_SSD_ALL & ~SIM_SSD1677)

/* Of two rows with one opcode, the first that has the chip counts. */
static const struct sim_command commands[] = {
    {0x00, SIM_SSD1680, BYTES(3)}, /* Waveshare's 2.7 inch (B) driver sends it for 0x01 */
    {SIM_SSD_GATES, SIM_SSD1673, PADDED(2, 3), .reset = {0xf9}},
    {SIM_SSD_GATES, SIM_SSD1608, BYTES(3), .reset = {0x3f, 0x01}},
    {SIM_SSD_GATES, SIM_SSD1681, BYTES(3), .reset = {0xc7}},
    {SIM_SSD_GATES, SIM_SSD1680 | SSD1675, BYTES(3), .reset = {0x27, 0x01}},
    {SIM_SSD_GATES, SIM_SSD1607 | SIM_SSD1683, BYTES(3), .reset = {0x2b, 0x01}},
    {SIM_SSD_GATES, SIM_SSD1677, BYTES(3), .reset = {0xa7, 0x02}},
    {SIM_SSD_GATE_VOLTAGE, SIM_SSD1673, BYTES(2), .reset = {0x10, 0x0a}},
    {SIM_SSD_GATE_VOLTAGE, SSD160X, BYTES(1), .reset = {0xea}},
    {SIM_SSD_GATE_VOLTAGE, LATER, BYTES(1)},
    {SIM_SSD_SOURCE_VOLTAGE, SIM_SSD1673, BYTES(1), .reset = {0x19}},
    {SIM_SSD_SOURCE_VOLTAGE, SSD160X, BYTES(1), .reset = {0x0a}},
    {SIM_SSD_SOURCE_VOLTAGE, LATER, BYTES(3), .reset = {0x41, 0xa8, 0x32}},
    {0x07, SSD160X, BYTES(1)}, /* display control */
    {0x08, WITH_ID, .run = sim_ssd_burn_initial_code},
    {SIM_SSD_INITIAL_CODE, WITH_ID, BYTES(4)},
    {0x0a, WITH_ID, .give = give_initial_code},
    {0x0b, SSD160X, BYTES(1)}, /* non-overlap period */
    {0x0c, OLDER, BYTES(3)},   /* soft start; not in IL3895, but Waveshare sends it */
    {0x0c, SIM_SSD1677, BYTES(5)},
    {0x0c, LATER, BYTES(4)},
    {0x0f, SIM_SSD1673, BYTES(1)}, /* first gate */
    {0x0f, SSD160X | SSD1675 | SIM_SSD_168X, BYTES(2)},
    {SIM_SSD_SLEEP, SIM_SSD_ALL, BYTES(1), .during = SIM_POWERING_OFF, .run = deep_sleep},
    {SIM_SSD_DATA_ENTRY, SIM_SSD_ALL, BYTES(1), .reset = {0x03}},
    {0x12, SIM_SSD_ALL, .run = soft_reset},
    {0x14, LATER, .most = 1, .run = detect_high_voltage},
    {0x15, LATER, .most = 1, .run = detect_supply},
    {SIM_SSD_SENSOR, LATER, BYTES(1),
     .reset = {0x48}}, /* the SSD1619A has it, but not the IL3897 */
    {SIM_SSD_TEMPERATURE, SIM_SSD_ALL, .least = 1, .most = 2, .reset = {0x7f, 0xf0}},
    {0x1b, SSD160X, UNANSWERED},
    {0x1b, LATER, .give = give_temperature},
    {0x1c, WIDE_Y, BYTES(3), .run = work_briefly}, /* to an external sensor */
    {0x1d, SSD160X, .run = work_briefly},          /* from an external sensor */
    {0x20, SIM_SSD_ALL, .run = sim_ssd_activate},
    {SIM_SSD_RAM_OPTION, OLDER, BYTES(1), .reset = {0x01}},
    {SIM_SSD_RAM_OPTION, LATER, .least = 1, .most = 2},
    {SIM_SSD_SEQUENCE, SIM_SSD_ALL, BYTES(1), .reset = {0xff}},
    {0x24, SIM_SSD_ALL, STREAM, .take = take_new_plane},
    {0x25, SSD160X, UNANSWERED},
    {0x26, LATER, STREAM, .take = take_old_plane},
    {0x27, LATER, .give = give_ram},
    {0x28, SIM_SSD_ALL, .run = sim_ssd_sense_vcom},
    {SIM_SSD_SENSE_DURATION, OLDER, BYTES(1), .reset = {0x09}},
    {SIM_SSD_SENSE_DURATION, LATER, BYTES(1), .reset = {0x49}},
    {0x2a, SIM_SSD_ALL, .run = sim_ssd_burn_vcom},
    {0x2b, LATER, BYTES(2)}, /* VCOM glitch control */
    {SIM_SSD_VCOM, SIM_SSD_ALL, BYTES(1)},
    {0x2d, SIM_SSD1673, .give = give_vcom_alone, .applies = has_status_pin},
    {0x2d, OLDER, UNANSWERED},
    {0x2d, LATER, .give = give_option},
    {0x2e, WITH_ID, .give = give_user_id},
    {0x2f, SIM_SSD1673, .during = SIM_ANY_WORK, .give = give_status, .applies = has_status_pin},
    {0x2f, SIM_SSD1673, .during = SIM_ANY_WORK, UNANSWERED},
    {0x2f, LATER, .during = SIM_ANY_WORK, .give = give_status},
    {0x30, SIM_SSD_ALL, .run = sim_ssd_burn_waveform},
    {0x31, LATER, .run = sim_ssd_copy_otp_to_ram},
    {LUT(SIM_SSD1673, 29)},
    {LUT(SSD160X, 30)},
    {LUT(SIM_SSD1675A, 70)},
    {LUT(SIM_SSD1675B, 100)},
    {LUT(SIM_SSD1677, 105)},
    {LUT(SIM_SSD_168X, 153)},
    {LUT(SIM_SSD1683, 227)},
    {0x33, OLDER, UNANSWERED},
    {0x33, LATER, .give = give_lut},
    {0x34, WITH_ID, .run = work_briefly}, /* CRC */
    {0x35, WITH_ID, UNANSWERED},
    {0x36, SIM_SSD_ALL, .run = sim_ssd_burn_option},
    {SIM_SSD_OPTION, OLDER, BYTES(1)},
    {SIM_SSD_OPTION, SIM_SSD1675A, PADDED(7, 10)},
    {SIM_SSD_OPTION, WITH_ID, BYTES(10)},
    {SIM_SSD_USER_ID, WITH_ID, BYTES(10)},
    {SIM_SSD_PROGRAM_MODE, WITH_ID, BYTES(1), .run = set_program_mode},
    {SIM_SSD_DUMMY_LINES, SIM_SSD1673, BYTES(1), .reset = {0x06}},
    {SIM_SSD_DUMMY_LINES, SIM_SSD1607, BYTES(1), .reset = {0x16}},
    {SIM_SSD_DUMMY_LINES, SIM_SSD1608, BYTES(1), .reset = {0x02}},
    {SIM_SSD_DUMMY_LINES, SSD1675, BYTES(1), .reset = {0x30}},
    {SIM_SSD_LINE_WIDTH, SIM_SSD1673, BYTES(1), .reset = {0x0b}},
    {SIM_SSD_LINE_WIDTH, SSD160X, BYTES(1), .reset = {0x08}},
    {SIM_SSD_LINE_WIDTH, SSD1675, BYTES(1), .reset = {0x0a}},
    {SIM_SSD_BORDER, OLDER, BYTES(1), .reset = {0x71}},
    {SIM_SSD_BORDER, LATER, BYTES(1), .reset = {0xc0}},
    {SIM_SSD_END_OPTION, SIM_SSD_168X | SIM_SSD1683, BYTES(1), .reset = {0x02}},
    {SIM_SSD_READ_PLANE, LATER, BYTES(1)},
    {SIM_SSD_X_WINDOW, SIM_SSD1673, BYTES(2), .reset = {0x00, 0x12}},
    {SIM_SSD_X_WINDOW, SIM_SSD1607, BYTES(2), .reset = {0x00, 0x18}},
    {SIM_SSD_X_WINDOW, SIM_SSD1608, BYTES(2), .reset = {0x00, 0x1d}},
    {SIM_SSD_X_WINDOW, SSD1675, BYTES(2), .reset = {0x00, 0x13}},
    {SIM_SSD_X_WINDOW, SIM_SSD1677, BYTES(4), .reset = {0x00, 0x00, 0xbf, 0x03}},
    {SIM_SSD_X_WINDOW, SIM_SSD_168X, BYTES(2), .reset = {0x00, 0x15}},
    {SIM_SSD_X_WINDOW, SIM_SSD1683, BYTES(2), .reset = {0x00, 0x31}},
    {SIM_SSD_Y_WINDOW, SIM_SSD1673, PADDED(2, 4), .reset = {0x00, 0xf9}},
    {SIM_SSD_Y_WINDOW, SIM_SSD1608, BYTES(4), .reset = {0x00, 0x00, 0x3f, 0x01}},
    {SIM_SSD_Y_WINDOW, SIM_SSD_168X | SSD1675, BYTES(4), .reset = {0x00, 0x00, 0x27, 0x01}},
    {SIM_SSD_Y_WINDOW, SIM_SSD1607 | SIM_SSD1683, BYTES(4), .reset = {0x00, 0x00, 0x2b, 0x01}},
    {SIM_SSD_Y_WINDOW, SIM_SSD1677, BYTES(4), .reset = {0x00, 0x00, 0xa7, 0x02}},
    {0x46, LATER, BYTES(1), .run = fill_old_plane},
    {0x47, LATER, BYTES(1), .run = fill_new_plane},
    {0x49, SIM_SSD1677, BYTES(1)}, /* in no datasheet, but Waveshare sends it */
    {SIM_SSD_X_COUNTER, NARROW_X, BYTES(1), .during = SIM_LOADING}, /* as Waveshare sends them */
    {SIM_SSD_X_COUNTER, SIM_SSD1677, BYTES(2), .during = SIM_LOADING},
    {SIM_SSD_Y_COUNTER, SIM_SSD1673, PADDED(1, 2), .during = SIM_LOADING},
    {SIM_SSD_Y_COUNTER, WIDE_Y, BYTES(2), .during = SIM_LOADING},
    {0x74, SSD1675 | SIM_SSD1680, BYTES(1)}, /* analog block; drivers send the SSD1680 it too */
    {0x7e, SSD1675 | SIM_SSD1680, BYTES(1)}, /* digital block */
    {0x7f, LATER, .during = SIM_ANY_WORK},   /* NOP */
    {0xff, OLDER, .during = SIM_ANY_WORK},
};

const struct sim_family sim_ssd_family = {
    .commands = commands,
    .command_count = ARRAY_SIZE(commands),
    .blank_otp = 0x00,
    .busy_level = true,
    .busy_after_reset = true,
    .listens_during = SIM_WAKING, /* Waveshare's partial updates do not wait */
    .turn_glass = sim_ssd_turn_glass,
    .load_otp_defaults = sim_ssd_load_otp_defaults,
    .program_at_factory = sim_ssd_program_at_factory,
    .read_holdings = sim_ssd_read_holdings,
};
