/* Reading the OTP, and believing "blank" only of a chip that behaves so. */
#include "programmer/device/device.h"
#include "programmer/drivers/driver.h"

/* Longer than the frames that a chip may add to nothing, and shorter than any full refresh. */
#define LEAST_FULL_REFRESH_US 200000

static void prove_no_waveform(struct device *device)
{
    struct picture white = {0};
    struct refresh refresh = {
        .picture = &white, .has_temperature = true, .temperature_mc = ROOM_TEMPERATURE_MC};
    struct error error;

    if (!picture_from_pattern(&white, PATTERN_WHITE, device->panel, MODE_ABSOLUTE, &error)) {
        bus_fail_with(&device->bus, &error);
        return;
    }

    uint64_t duration_us = device->driver->display->refresh(device, &refresh);
    if (duration_us >= LEAST_FULL_REFRESH_US)
        driver_doubt(
            device,
            "the OTP cannot be read rightly: it reads as having no waveform, yet a refresh "
            "from it takes %.0f ms; 'epdprog qualify' writes a report to send back",
            (double)duration_us / 1000);
    picture_free(&white);
}

static void prove_cells(struct device *device, const struct otp_contents *contents)
{
    if (device->driver->otp->prove_cells)
        device->driver->otp->prove_cells(device, contents);
}

bool device_read_otp(struct device *device, struct otp_contents *contents, struct error *error)
{
    struct otp_summary summary;

    *contents = (struct otp_contents){0};
    if (!driver_reads_otp(device->driver))
        return true;
    device->driver->otp->read_otp(device, contents);
    prove_cells(device, contents);
    contents_summarise(contents, device_target(device), &summary);
    if (!device->bus.failed && !summary.has_waveform)
        prove_no_waveform(device);
    return bus_finish(&device->bus, error);
}

bool device_read_cells(struct device *device, struct otp_contents *contents, struct error *error)
{
    if (!driver_reads_otp(device->driver) || !device->driver->otp->read_cells)
        return device_read_otp(device, contents, error);
    *contents = (struct otp_contents){0};
    device->driver->otp->read_cells(device, contents);
    prove_cells(device, contents);
    return bus_finish(&device->bus, error);
}

bool device_read_what_fits(struct device *device, struct otp_contents *contents,
                           struct error *error)
{
    if (device_read_otp(device, contents, error))
        return true;
    return error->status == STATUS_REFUSED && device_read_cells(device, contents, error);
}

bool device_read_again(struct device *device, const struct otp_contents *earlier,
                       struct otp_contents *contents, struct error *error)
{
    if (earlier->otp_length == 0)
        return device_read_cells(device, contents, error);
    *contents = (struct otp_contents){0};
    device->driver->otp->read_otp(device, contents);
    return bus_finish(&device->bus, error);
}
