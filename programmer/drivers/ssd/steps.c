/* The steps that the SSD sequences are made of. */
#include "programmer/drivers/ssd/ssd.h"

#define X_THEN_Y_RISING 0x03
#define STATUS_ID_AND_ZEROS 0xcb /* SSD1681 p29 */
#define STATUS_ID 0x01
#define SENSE_US 10000000
#define SOFTWARE_RESET_US 10000 /* SSD1681 p34 */

/* The oscillator is within 5% (SSD1608 p5); the rest is for the frames that start and end a run. */
#define TIME_TOLERANCE_PERCENT 8
#define TIME_TOLERANCE_US 60000

static void check_status(struct device *device)
{
    uint8_t status;

    bus_read_register(&device->bus, SSD_READ_STATUS, &status, 1);
    if ((status & STATUS_ID_AND_ZEROS) != STATUS_ID)
        driver_doubt(device,
                     "wrong chip, or SDA is not wired: the status reads %02x where an %s says 01; "
                     "check --panel, and that %s is on SDA",
                     status, device->driver->name, device->bus.link->data_in_name);
}

static void pulse_reset(struct device *device)
{
    bus_reset(&device->bus);
    bus_wait(&device->bus, (struct wait){"the reset", 500000, .finds_panel = true});
}

void ssd_reset(struct device *device)
{
    pulse_reset(device);
    if (ssd_traits(device)->answers && driver_can_check(device, CHECK_OF_CHIP))
        check_status(device);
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

void ssd_rewind(struct device *device)
{
    static const uint8_t origin[2] = {0};

    bus_send(&device->bus, SSD_COUNTER_X, origin, 1);
    bus_send(&device->bus, SSD_COUNTER_Y, origin, ssd_traits(device)->short_y ? 1 : 2);
}

void ssd_open_window(struct device *device, struct ssd_window window)
{
    struct bus *bus = &device->bus;
    unsigned last_row = window.rows - 1U;

    BUS_SEND(bus, SSD_DATA_ENTRY, X_THEN_Y_RISING);
    BUS_SEND(bus, SSD_WINDOW_X, 0, (uint8_t)(window.row_bytes - 1));
    if (ssd_traits(device)->short_y)
        BUS_SEND(bus, SSD_WINDOW_Y, 0, (uint8_t)last_row);
    else
        BUS_SEND(bus, SSD_WINDOW_Y, 0, 0, (uint8_t)last_row, (uint8_t)(last_row >> 8));
    ssd_rewind(device);
}

static void send_gate_count(struct device *device)
{
    unsigned last_gate = device->panel->height - 1U;

    if (ssd_traits(device)->short_y)
        BUS_SEND(&device->bus, SSD_DRIVER_OUTPUT, (uint8_t)last_gate, 0);
    else
        BUS_SEND(&device->bus, SSD_DRIVER_OUTPUT, (uint8_t)last_gate, (uint8_t)(last_gate >> 8), 0);
}

void ssd_load_leaving(struct device *device, const struct program *program, unsigned left)
{
    const bool kept[OPCODE_COUNT] = {
        [SSD_DEEP_SLEEP] = true,
        [SSD_SOFTWARE_RESET] = true,
        [SSD_ACTIVATE] = true,
        [SSD_UPDATE_STAGES] = true,
        [SSD_SENSE_VCOM] = true,
        [SSD_OPTION] = !ssd_traits(device)->answers, /* there it picks the bank of a burn */
        [SSD_VCOM] = left & SSD_LEAVE_VCOM,
        [SSD_DUMMY_LINES] = left & SSD_LEAVE_DUMMY_LINES,
    };

    if (!registers_find(&device->panel->setup, SSD_DRIVER_OUTPUT))
        send_gate_count(device);
    driver_send_registers(device, &device->panel->setup, kept);
    driver_send_registers(device, &program->registers, kept);
    driver_send_lut(device, program);
}

void ssd_load(struct device *device, const struct program *program)
{
    ssd_load_leaving(device, program, 0);
}

uint64_t ssd_display(struct device *device, const struct program *program)
{
    bool mode_2 = ssd_traits(device)->answers && program && program->mode == MODE_DIFFERENTIAL;

    ssd_run(device, SSD_CLOCK_ON | SSD_ANALOG_ON);
    activate(device, mode_2 ? SSD_DISPLAY | SSD_MODE_2 : SSD_DISPLAY);
    uint64_t duration_us = driver_await_refresh(device, program);
    ssd_run(device, SSD_ANALOG_OFF | SSD_CLOCK_OFF);
    return duration_us;
}

/* IL3895 p39 and SSD1619A p41, steps 6 to 8. */
void ssd_sense(struct device *device)
{
    struct bus *bus = &device->bus;

    ssd_run(device, SSD_CLOCK_ON | SSD_ANALOG_ON);
    BUS_SEND(bus, SSD_SENSE_DURATION, ssd_traits(device)->sense_ten_seconds);
    bus_command(bus, SSD_SENSE_VCOM);
    driver_await_sensing(device, SENSE_US);
}

bool ssd_time_is_about(uint64_t measured_us, uint64_t predicted_us)
{
    return MAX(measured_us, predicted_us) - MIN(measured_us, predicted_us) <=
           predicted_us * TIME_TOLERANCE_PERCENT / 100 + TIME_TOLERANCE_US;
}
