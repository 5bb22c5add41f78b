/* A UC chip's VCOM sensing, and its tests of the supplies and the glass. */
#include "programmer/drivers/uc/uc.h"

#define AMV_START 0x01 /* UC8175c p24, UC8151d p24 */
#define AMV_TIME_SHIFT 4
#define FLAG_PUMP_OK 0x80    /* UC8175c p23 */
#define TEST_PASSED 0x01     /* of LPD and PBC */
#define GLASS_SETTLE_US 1000 /* over 20 us, by the trace's resistance (UC8151d p40) */

/* Each command runs the test anew, so it is asked twice in full. Either failure counts. */
static enum self_test_result ask_test(struct device *device, uint8_t opcode)
{
    uint8_t answers[2];

    for (size_t i = 0; i < ARRAY_SIZE(answers); i++) {
        bus_command(&device->bus, opcode);
        if (opcode == UC_PBC)
            bus_delay(&device->bus, GLASS_SETTLE_US);
        else
            bus_wait(&device->bus,
                     (struct wait){.activity = "the supply test", .timeout_us = 1000000});
        bus_read_more(&device->bus, opcode, &answers[i], 1);
    }
    return answers[0] & answers[1] & TEST_PASSED ? SELF_TEST_GOOD : SELF_TEST_BAD;
}

/* With the power on. */
static struct self_tests test_supplies(struct device *device)
{
    struct self_tests tests = {0};
    uint8_t flags;

    tests.of[SELF_TEST_SUPPLY] = ask_test(device, UC_LPD);
    if (uc_traits(device)->has_pump_flag) {
        bus_read_register(&device->bus, UC_FLG, &flags, 1);
        tests.of[SELF_TEST_HIGH_VOLTAGE] = flags & FLAG_PUMP_OK ? SELF_TEST_GOOD : SELF_TEST_BAD;
    }
    return tests;
}

static struct self_tests test_self(struct device *device)
{
    struct program resting;

    if (!driver_can_check(device, CHECK_OF_SUPPLIES))
        return (struct self_tests){0};
    uc_wake(device);
    driver_make_resting(device, &resting, 1);
    uc_load(device, &resting, false);
    uc_power_on(device, NULL);

    struct self_tests tests = test_supplies(device);
    if (uc_traits(device)->has_glass_check)
        tests.of[SELF_TEST_GLASS] = ask_test(device, UC_PBC);
    uc_power_off(device);
    return tests;
}

static uint8_t read_vv(struct device *device)
{
    uint8_t reading;

    bus_read_register(&device->bus, UC_VV, &reading, 1);
    return (uint8_t)(reading &
                     ((1U << device->panel->controller->settings[SETTING_VCOM].width) - 1));
}

/* No datasheet gives an order. The gates scan meanwhile (UC8175c p24), so the rails are on. */
static uint8_t sense_once(struct device *device, const struct program *conditions, size_t time)
{
    uc_wake(device);

    uint8_t left = read_vv(device);
    uc_load(device, conditions, false);
    uc_power_on(device, NULL);
    driver_require_supplies(device, test_supplies(device));
    BUS_SEND(&device->bus, UC_AMV, (uint8_t)(time << AMV_TIME_SHIFT | AMV_START));
    driver_await_sensing(device, uc_sensing_ops.times.seconds[time] * UINT64_C(1000000));

    uint8_t reading = read_vv(device);
    uc_power_off(device);
    if (reading != 0 && reading == left)
        driver_doubt(device, "the chip's VCOM reading was there before it sensed, so it may be an "
                             "old one; switch the panel off and on");
    return reading;
}

/* VV cannot be written, so only a reset clears it, and each reading takes a power-up of its own. */
static void sense_vcom(struct device *device, const struct program *conditions, size_t time,
                       uint8_t *codes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        codes[i] = sense_once(device, conditions, time);
}

const struct sensing_ops uc_sensing_ops = {
    .times = {{3, 5, 8, 10}, .count = 4, .usual = 1},
    .sense_vcom = sense_vcom,
    .test_self = test_self,
};
