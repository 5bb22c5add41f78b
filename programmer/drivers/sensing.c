#include "programmer/drivers/sensing.h"

#include "programmer/drivers/driver.h"

const struct sense_times *panel_sense_times(const struct panel *panel)
{
    return &driver_of(panel->controller)->display->sensing->times;
}

bool sense_time_parse(const char *text, struct place place, int32_t *time_us, struct error *error)
{
    if (!quantity_parse(text, UNIT_MILLISECOND, place, time_us, error))
        return false;
    if (*time_us < 1000000)
        return FAIL_AT(error, place, "sensing takes whole seconds; write it as in 3s");
    return true;
}

bool panel_find_sense_time(const struct panel *panel, int32_t time_us, size_t *index,
                           struct error *error)
{
    const struct sense_times *times = panel_sense_times(panel);

    *index = times->usual;
    if (time_us == 0)
        return true;
    for (*index = 0; *index < times->count; ++*index)
        if (times->seconds[*index] * 1000000 == time_us)
            return true;
    error_set(error, STATUS_INVALID, NO_PLACE, "the %s cannot sense for %gs; it takes ",
              panel->controller->name, time_us / 1e6);
    for (size_t i = 0; i + 1 < times->count; i++)
        error_append(error, "%us, ", times->seconds[i]);
    error_append(error, "or %us", times->seconds[times->count - 1]);
    return false;
}

bool panel_trusts_reading(const struct panel *panel, int32_t vcom_mv)
{
    return vcom_mv < panel_nearest_vcom_mv(panel, 0) &&
           vcom_mv > panel_nearest_vcom_mv(panel, INT32_MIN);
}

const char *self_test_text(enum self_test test, enum self_test_result result)
{
    static const char *const texts[SELF_TEST_COUNT][2] = {
        [SELF_TEST_SUPPLY] = {"above the chip's low-supply level",
                              "the chip says that its supply is low; check the 3.3 V at the panel"},
        [SELF_TEST_HIGH_VOLTAGE] = {"ready", "the chip says that its high voltages are not ready; "
                                             "check the booster's parts"},
        [SELF_TEST_GLASS] = {"its edge trace is whole",
                             "no edge trace is seen; that proves no damage, since a panel may have "
                             "none"},
    };

    return result == SELF_TEST_NOT_RUN ? "not tested" : texts[test][result == SELF_TEST_BAD];
}

void driver_require_supplies(struct device *device, struct self_tests tests)
{
    for (enum self_test test = 0; test < SELF_TEST_GLASS; test++)
        if (tests.of[test] == SELF_TEST_BAD)
            driver_doubt(device, "%s", self_test_text(test, SELF_TEST_BAD));
}

void driver_await_sensing(struct device *device, uint64_t expected_us)
{
    uint64_t took_us =
        bus_wait(&device->bus, (struct wait){"VCOM sensing", 2 * expected_us, .must_move = true});

    if (took_us < expected_us / 2)
        bus_fail(&device->bus, STATUS_NO_DEVICE,
                 "VCOM sensing ended after %.1f s of its %.0f; check the panel's supply",
                 (double)took_us / 1e6, (double)expected_us / 1e6);
}
