#include "programmer/device/sense.h"

#include "programmer/drivers/driver.h"
#include "programmer/drivers/own_programs.h"

static bool needs_status_pin(const struct panel *panel, enum operation operation)
{
    const struct chip_driver *driver = driver_of(panel->controller);

    return driver && driver->status_pin &&
           (operation == OPERATION_VCOM_READ || operation == OPERATION_VCOM_MEASURE);
}

bool panel_may_support(const struct panel *panel, enum operation operation, struct error *error)
{
    return needs_status_pin(panel, operation) || panel_supports(panel, operation, error);
}

bool device_supports(struct device *device, enum operation operation, struct error *error)
{
    if (!needs_status_pin(device->panel, operation))
        return panel_supports(device->panel, operation, error);

    bool answers = device->driver->status_pin->answers(device);
    if (!bus_finish(&device->bus, error))
        return false;
    if (answers || panel_supports(device->panel, operation, error))
        return true;
    error_append(error, ". Nothing answers on its status pin; see docs/vcom.md");
    return false;
}

bool device_read_vcom(struct device *device, struct otp_contents *contents, struct error *error)
{
    if (!needs_status_pin(device->panel, OPERATION_VCOM_READ))
        return device_read_what_fits(device, contents, error);
    if (!device_supports(device, OPERATION_VCOM_READ, error))
        return false;
    *contents = (struct otp_contents){.has_cells = true};
    if (!device->driver->status_pin->read_vcom(device, &contents->vcom_cell))
        bus_fail(&device->bus, STATUS_NO_DEVICE,
                 "no reset loads the VCOM register from the OTP, so what is burned cannot be read");
    return bus_finish(&device->bus, error);
}

bool device_sense_vcom(struct device *device, struct sensing sensing, int32_t *readings_mv,
                       size_t *count, struct error *error)
{
    const struct span *scale = device->panel->controller->settings[SETTING_VCOM].scale;
    size_t wanted = MIN(*count, VCOM_MAX_READINGS);
    uint8_t codes[VCOM_MAX_READINGS];
    struct program program;
    size_t time;

    *count = 0;
    if (!device_supports(device, OPERATION_VCOM_MEASURE, error) ||
        !panel_find_sense_time(device->panel, sensing.time_us, &time, error) ||
        !program_for_sensing(&program, device->panel, sensing.conditions, error))
        return false;
    device->driver->display->sensing->sense_vcom(device, &program, time, codes, wanted);
    if (!bus_finish(&device->bus, error))
        return false;
    for (; *count < wanted; ++*count)
        if (!scale_read(scale, codes[*count], &readings_mv[*count]) ||
            !panel_trusts_reading(device->panel, readings_mv[*count]))
            return FAIL(error, STATUS_INVALID,
                        "VCOM was sensed as code 0x%02x, at or beyond the end of the chip's "
                        "scale; check the booster's parts and the VCOM capacitor",
                        codes[*count]);
    return true;
}

bool device_test_self(struct device *device, struct self_tests *tests, struct error *error)
{
    *tests = device->driver->display->sensing->test_self(device);
    return bus_finish(&device->bus, error);
}

bool device_require_supplies(struct device *device, struct error *error)
{
    driver_require_supplies(device, device->driver->display->sensing->test_self(device));
    return bus_finish(&device->bus, error);
}
