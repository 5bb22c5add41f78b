/* An SSD chip's VCOM sensing, and its tests of the supplies. */
#include "programmer/drivers/ssd/ssd.h"

#define VCOM_AT_RESET 0x00
#define DURATION_CODE 0x0f

/* SSD1681 p24 and p29 */
#define SEVEN_TRIES_OF_20_MS 0x17
#define LEVEL_2300_MV 0x04
#define STATUS_HIGH_VOLTAGE_NOT_READY 0x20
#define STATUS_SUPPLY_LOW 0x10

static enum self_test_result run_test(struct device *device, uint8_t opcode, uint8_t setting,
                                      uint8_t bad_flag)
{
    uint8_t status;

    BUS_SEND(&device->bus, opcode, setting);
    bus_wait(&device->bus, (struct wait){.activity = "the supply test", .timeout_us = 1000000});
    bus_read_register(&device->bus, SSD_READ_STATUS, &status, 1);
    return status & bad_flag ? SELF_TEST_BAD : SELF_TEST_GOOD;
}

/* With the clock and the analog blocks on. */
static struct self_tests test_supplies(struct device *device)
{
    struct self_tests tests = {0};

    if (!ssd_traits(device)->tests_supplies)
        return tests;
    tests.of[SELF_TEST_HIGH_VOLTAGE] = run_test(device, SSD_TEST_HIGH_VOLTAGE, SEVEN_TRIES_OF_20_MS,
                                                STATUS_HIGH_VOLTAGE_NOT_READY);
    tests.of[SELF_TEST_SUPPLY] =
        run_test(device, SSD_TEST_SUPPLY, LEVEL_2300_MV, STATUS_SUPPLY_LOW);
    return tests;
}

static struct self_tests test_self(struct device *device)
{
    struct program resting;

    if (!ssd_traits(device)->tests_supplies || !driver_can_check(device, CHECK_OF_SUPPLIES))
        return (struct self_tests){0};
    ssd_wake(device);
    driver_make_resting(device, &resting, 1);
    ssd_load(device, &resting);
    ssd_run(device, SSD_CLOCK_ON | SSD_ANALOG_ON);

    struct self_tests tests = test_supplies(device);
    ssd_run(device, SSD_ANALOG_OFF | SSD_CLOCK_OFF);
    return tests;
}

/* IL3895 p39 and SSD1619A p41, steps 7 and 8. */
void ssd_sense(struct device *device, size_t time)
{
    unsigned fixed_bits = ssd_traits(device)->sense_ten_seconds & ~(unsigned)DURATION_CODE;

    BUS_SEND(&device->bus, SSD_SENSE_DURATION, (uint8_t)(fixed_bits | time));
    bus_command(&device->bus, SSD_SENSE_VCOM);
    driver_await_sensing(device, ssd_sensing_ops.times.seconds[time] * UINT64_C(1000000));
}

/* The SSD1673's reply ends there. */
uint8_t ssd_read_vcom_register(struct device *device)
{
    uint8_t reply[SSD_OPTION_REPLY_VCOM + 1];

    bus_read_register(&device->bus, SSD_READ_OPTION, reply, sizeof(reply));
    return reply[SSD_OPTION_REPLY_VCOM];
}

/* Seen to clear, so that no VCOM that was sent, burned or sensed before passes for a reading. */
void ssd_clear_vcom_register(struct device *device)
{
    BUS_SEND(&device->bus, SSD_VCOM, VCOM_AT_RESET);
    if (ssd_read_vcom_register(device) != VCOM_AT_RESET)
        bus_fail(
            &device->bus, STATUS_NO_DEVICE,
            "the chip does not give its VCOM register back, so it cannot report what it senses; "
            "measure the glass another way, and give that VCOM");
}

static void sense_vcom(struct device *device, const struct program *conditions, size_t time,
                       uint8_t *codes, size_t count)
{
    ssd_wake(device);
    ssd_load(device, conditions);
    ssd_clear_vcom_register(device);
    ssd_run(device, SSD_CLOCK_ON | SSD_ANALOG_ON);
    driver_require_supplies(device, test_supplies(device));
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            ssd_clear_vcom_register(device);
        ssd_sense(device, time);
        codes[i] = ssd_read_vcom_register(device);
    }
    ssd_run(device, SSD_ANALOG_OFF | SSD_CLOCK_OFF);
}

/* SSD1681 p27, IL3895 p29 */
const struct sensing_ops ssd_sensing_ops = {
    .times = {{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}, .count = 16, .usual = 9},
    .sense_vcom = sense_vcom,
    .test_self = test_self,
};
