/* The steps that the SSD sequences are made of. */
#include "programmer/drivers/ssd/ssd.h"

#define X_RISES 0x01
#define Y_RISES 0x02
#define INTERNAL_SENSOR 0x80
#define STATUS_ID_AND_ZEROS 0xcb /* SSD1681 p29 */
#define STATUS_ID 0x01
#define SOFTWARE_RESET_US 10000 /* SSD1681 p34 */

/* The oscillator is within 5% (SSD1608 p5); the rest is for the frames that start and end a run. */
#define TIME_TOLERANCE_PERCENT 8
#define TIME_TOLERANCE_US 60000

void ssd_judge_status(struct device *device, const struct double_read *read)
{
    uint8_t status = driver_settle_read(device, SSD_READ_STATUS, read);

    if ((status & STATUS_ID_AND_ZEROS) != STATUS_ID)
        driver_doubt(device,
                     "wrong chip, or SDA is not wired: the status reads %02x where an %s says 01; "
                     "check --panel, and that %s is on SDA",
                     status, device->driver->name, device->bus.link->data_in_name);
}

void ssd_pulse_reset(struct device *device)
{
    bus_reset(&device->bus);
    bus_wait(&device->bus, (struct wait){"the reset", 500000, .finds_panel = true});
}

void ssd_reset(struct device *device)
{
    struct double_read status;

    ssd_pulse_reset(device);
    if (!ssd_traits(device)->answers || !driver_can_check(device, CHECK_OF_CHIP))
        return;
    driver_ask_twice(device, SSD_READ_STATUS, 1, &status);
    bus_exchange(&device->bus);
    ssd_judge_status(device, &status);
}

void ssd_software_reset(struct device *device)
{
    bus_command(&device->bus, SSD_SOFTWARE_RESET);
    bus_delay(&device->bus, SOFTWARE_RESET_US);
    bus_wait(&device->bus, (struct wait){.activity = "the software reset", .timeout_us = 1000000});
}

void ssd_wake(struct device *device)
{
    ssd_reset(device);
    ssd_software_reset(device);
}

static void activate(struct device *device, uint8_t stages)
{
    BUS_SEND(&device->bus, SSD_UPDATE_STAGES, stages);
    bus_command(&device->bus, SSD_ACTIVATE);
}

void ssd_run(struct device *device, uint8_t stages)
{
    bool powers_up = stages & SSD_ANALOG_ON;

    activate(device, stages);
    bus_wait(&device->bus, (struct wait){powers_up ? "the power-up" : "a command", 2000000,
                                         .must_move = powers_up});
}

/* Numbers of one or two bytes each, the low byte first. */
static void send_numbers(struct device *device, uint8_t opcode, const unsigned *numbers,
                         size_t count, bool are_wide)
{
    uint8_t data[4];
    size_t length = 0;

    for (size_t i = 0; i < count; i++) {
        data[length++] = (uint8_t)numbers[i];
        if (are_wide)
            data[length++] = (uint8_t)(numbers[i] >> 8);
    }
    bus_send(&device->bus, opcode, data, length);
}

static void go_to_row(struct device *device, unsigned row)
{
    send_numbers(device, SSD_COUNTER_X, &(unsigned){0}, 1, ssd_traits(device)->x_in_pixels);
    send_numbers(device, SSD_COUNTER_Y, &row, 1, !ssd_traits(device)->short_y);
}

void ssd_rewind(struct device *device)
{
    go_to_row(device, 0);
}

static void open_window(struct device *device, struct ssd_window window, bool y_rises)
{
    const struct ssd_traits *traits = ssd_traits(device);
    unsigned last_row = window.rows - 1U;
    unsigned columns[] = {0, window.row_bytes * (traits->x_in_pixels ? 8U : 1U) - 1};
    unsigned rows[] = {y_rises ? 0 : last_row, y_rises ? last_row : 0};

    BUS_SEND(&device->bus, SSD_DATA_ENTRY, X_RISES | (y_rises ? Y_RISES : 0));
    send_numbers(device, SSD_WINDOW_X, columns, 2, traits->x_in_pixels);
    send_numbers(device, SSD_WINDOW_Y, rows, 2, !traits->short_y);
    go_to_row(device, rows[0]);
}

void ssd_open_window(struct device *device, struct ssd_window window)
{
    open_window(device, window, true);
}

void ssd_open_picture(struct device *device)
{
    const struct panel *panel = device->panel;
    const struct register_write *entry = registers_find(&panel->setup, SSD_DATA_ENTRY);

    open_window(device, (struct ssd_window){(uint16_t)((panel->width + 7) / 8), panel->height},
                !entry || entry->length == 0 || (entry->data[0] & Y_RISES));
}

/* The chip counts sixteenths of a degree in the top 12 bits (SSD1681 p16). */
static void write_temperature(struct device *device, int32_t temperature_mc)
{
    int64_t sixteenths = (int64_t)temperature_mc * 16 / 1000;
    uint16_t bits = (uint16_t)(MIN(MAX(sixteenths, -2048), 2047) * 16);
    const uint8_t bytes[] = {(uint8_t)(bits >> 8), (uint8_t)bits};

    bus_send(&device->bus, SSD_WRITE_TEMPERATURE, bytes, ssd_traits(device)->whole_degrees ? 1 : 2);
}

void ssd_ask_temperature(struct device *device, struct double_read *read)
{
    driver_ask_twice(device, SSD_READ_TEMPERATURE, ssd_traits(device)->whole_degrees ? 1 : 2, read);
}

int32_t ssd_temperature_mc(const uint8_t bytes[2])
{
    return ((int8_t)bytes[0] * 16 + (bytes[1] >> 4)) * 1000 / 16;
}

void ssd_load_slot(struct device *device, const int32_t *temperature_mc, bool mode_2)
{
    bool senses = ssd_traits(device)->has_sensor && !temperature_mc;

    if (senses)
        BUS_SEND(&device->bus, SSD_SENSOR, INTERNAL_SENSOR);
    else
        write_temperature(device, temperature_mc ? *temperature_mc : ROOM_TEMPERATURE_MC);

    /* For the older chips only the EPA122250A101A's datasheet lists a load alone, and as this. */
    if (!ssd_traits(device)->has_old_ram)
        ssd_run(device, SSD_CLOCK_ON | SSD_LOAD_LUT);
    ssd_run(device, SSD_CLOCK_ON | (senses ? SSD_LOAD_TEMPERATURE : 0) | SSD_LOAD_LUT |
                        (mode_2 ? SSD_MODE_2 : 0) | SSD_CLOCK_OFF);
}

static void send_gate_count(struct device *device)
{
    unsigned last_gate = device->panel->height - 1U;

    if (ssd_traits(device)->short_y)
        BUS_SEND(&device->bus, SSD_DRIVER_OUTPUT, (uint8_t)last_gate, 0);
    else
        BUS_SEND(&device->bus, SSD_DRIVER_OUTPUT, (uint8_t)last_gate, (uint8_t)(last_gate >> 8), 0);
}

/* A panel file from a driver may have the bypass or inversion that the driver's planes need. */
static void undo_ram_option(struct device *device)
{
    const struct register_write *given = registers_find(&device->panel->setup, SSD_RAM_OPTION);

    if (!given || given->length == 0 || given->data[0] == 0)
        return;

    struct register_write plain = *given;
    plain.data[0] = 0;
    bus_send(&device->bus, SSD_RAM_OPTION, plain.data, plain.length);
}

void ssd_load_leaving(struct device *device, const struct program *program, unsigned left)
{
    const bool kept[OPCODE_COUNT] = {
        [SSD_DEEP_SLEEP] = true,
        [SSD_SOFTWARE_RESET] = true,
        [SSD_ACTIVATE] = true,
        [SSD_UPDATE_STAGES] = true,
        [SSD_SENSE_VCOM] = true,
        [SSD_OPTION] = !ssd_traits(device)->has_old_ram, /* there it picks the bank of a burn */
        [SSD_VCOM] = left & SSD_LEAVE_VCOM,
        [SSD_DUMMY_LINES] = left & SSD_LEAVE_DUMMY_LINES,
    };

    if (!registers_find(&device->panel->setup, SSD_DRIVER_OUTPUT))
        send_gate_count(device);
    driver_send_registers(device, &device->panel->setup, kept);
    undo_ram_option(device);
    driver_send_registers(device, &program->registers, kept);
    if (!(left & SSD_LEAVE_VCOM))
        driver_send_missing_vcom(device, program);
    driver_send_lut(device, program);
}

void ssd_load(struct device *device, const struct program *program)
{
    ssd_load_leaving(device, program, 0);
}

static bool runs_in_mode_2(const struct ssd_traits *traits, const struct program *program)
{
    if (!program || !traits->has_old_ram)
        return false;
    return traits->mode_1_is_red ? program->mode != MODE_TRICOLOUR
                                 : program->mode == MODE_DIFFERENTIAL;
}

void ssd_power_up(struct device *device)
{
    ssd_run(device, SSD_CLOCK_ON | SSD_ANALOG_ON);
}

uint64_t ssd_display_and_power_down(struct device *device, const struct program *program)
{
    bool mode_2 = runs_in_mode_2(ssd_traits(device), program);

    activate(device, mode_2 ? SSD_DISPLAY | SSD_MODE_2 : SSD_DISPLAY);
    uint64_t duration_us = driver_await_refresh(device, program);
    ssd_run(device, SSD_ANALOG_OFF | SSD_CLOCK_OFF);
    return duration_us;
}

uint64_t ssd_display(struct device *device, const struct program *program)
{
    ssd_power_up(device);
    return ssd_display_and_power_down(device, program);
}

bool ssd_time_is_about(uint64_t measured_us, uint64_t predicted_us)
{
    return MAX(measured_us, predicted_us) - MIN(measured_us, predicted_us) <=
           predicted_us * TIME_TOLERANCE_PERCENT / 100 + TIME_TOLERANCE_US;
}
