/* The trials of what a chip says of its supplies and its glass, and of a status pin. */
#include <stdio.h>

#include "programmer/device/qualify_steps.h"
#include "programmer/device/sense.h"

static bool try_self_tests(struct device *device, struct observer observer, struct error *error)
{
    static const char *const names[SELF_TEST_COUNT] = {"supply", "high-voltage", "glass"};
    struct self_tests tests;

    if (!device_test_self(device, &tests, error)) {
        observe(observer, (struct observation){"supply", .verdict = TRIAL_FAIL}, "%s",
                error->message);
        return device_can_go_on(device);
    }
    for (enum self_test test = 0; test < SELF_TEST_COUNT; test++) {
        struct observation observation = {.verdict = TRIAL_PASS};

        if (tests.of[test] == SELF_TEST_NOT_RUN)
            continue;
        if (tests.of[test] == SELF_TEST_BAD)
            observation.verdict = test == SELF_TEST_GLASS ? TRIAL_LEARNED : TRIAL_FAIL;
        snprintf(observation.name, sizeof(observation.name), "%s", names[test]);
        observe(observer, observation, "%s", self_test_text(test, tests.of[test]));
    }
    return true;
}

static bool try_status_pin(struct device *device, struct observer observer, struct error *error)
{
    struct observation observation = {"status-pin", .verdict = TRIAL_LEARNED};
    bool answers = device->driver->status_pin->answers(device);

    if (!bus_finish(&device->bus, error))
        return false;
    if (answers)
        observe(observer, observation, "the chip answers, so VCOM can be read and measured");
    else
        observe(observer, observation, "nothing answers on %s; docs/vcom.md says how to try pin 7",
                device->bus.link->data_in_name);
    return true;
}

bool qualify_sensing(struct device *device, struct observer observer, struct error *error)
{
    if (device_why_no_reads(device))
        return true;
    if (device->driver->status_pin)
        return try_status_pin(device, observer, error);
    return try_self_tests(device, observer, error);
}
