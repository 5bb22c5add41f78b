#include "programmer/device/device.h"

#include <stdlib.h>

#include "programmer/device/adapter.h"
#include "programmer/drivers/driver.h"
#include "programmer/drivers/own_programs.h"

/* Slow enough for jumper wires and the resistor in SDA. */
#define USUAL_WRITE_HZ 5000000
#define USUAL_READ_HZ 1000000

static bool settle_clock(int32_t *clock_hz, int32_t usual_hz, int32_t most_hz, const char *name,
                         const struct chip_driver *driver, struct error *error)
{
    if (*clock_hz == 0)
        *clock_hz = MIN(usual_hz, most_hz);
    return *clock_hz <= most_hz ||
           FAIL(error, STATUS_INVALID,
                "the fixture's %s clock is %s, but %s takes at most %s; lower it", name,
                quantity_text(*clock_hz, UNIT_KILOHERTZ).text, driver->name,
                quantity_text(most_hz, UNIT_KILOHERTZ).text);
}

static bool configure(struct device *device, const struct device_options *options,
                      struct error *error)
{
    struct bus *bus = &device->bus;

    if (!panel_supports(options->panel, OPERATION_UPLOAD, error))
        return false;
    device->panel = options->panel;
    device->driver = driver_of(options->panel->controller);
    bus->fixture = options->fixture ? *options->fixture : fixture_default();
    bus->profile = &device->driver->bus;
    device->trusts_panel = options->trusts_panel;
    device->consults_glass = options->consults_glass;
    bus->progress = options->progress;
    bus->stop = options->stop;
    return settle_clock(&bus->fixture.write_hz, USUAL_WRITE_HZ, bus->profile->most_write_hz,
                        "write", device->driver, error) &&
           settle_clock(&bus->fixture.read_hz, USUAL_READ_HZ, bus->profile->most_read_hz, "read",
                        device->driver, error) &&
           trace_open(&bus->trace, options->trace_path, &bus->fixture, error);
}

/* The first failure is the one that is reported. */
static bool release(struct device *device, bool ok, struct error *error)
{
    struct link *link = device->bus.link;
    struct error later;

    if (link)
        ok = link->close(link, ok ? error : &later) && ok;
    ok = trace_close(&device->bus.trace, ok ? error : &later) && ok;
    buffer_free(&device->adapter_name);
    buffer_free(&device->unchecked);
    free(device);
    return ok;
}

struct device *device_open_port(const struct device_options *options, struct port port,
                                struct error *error)
{
    struct device *device = calloc(1, sizeof(*device));

    if (!device) {
        port.close(port.context, error);
        (void)FAIL_NO_MEMORY(error);
        return NULL;
    }
    device->bus.link = link_from_port(port, error);
    buffer_puts(&device->adapter_name, options->adapter ? options->adapter : "ftdi");
    if (device->bus.link && configure(device, options, error) && bus_start(&device->bus, error))
        return device;
    release(device, false, error);
    return NULL;
}

struct device *device_open(const struct device_options *options, struct error *error)
{
    struct device *device = calloc(1, sizeof(*device));

    if (!device) {
        (void)FAIL_NO_MEMORY(error);
        return NULL;
    }
    if (configure(device, options, error))
        device->bus.link =
            adapter_open(options->adapter, &device->bus.fixture, &device->adapter_name, error);
    if (device->bus.link && bus_start(&device->bus, error))
        return device;
    release(device, false, error);
    return NULL;
}

bool device_close(struct device *device, struct error *error)
{
    if (!device)
        return true;

    /* Every operation ends with VPP off, so this is a second try after a link that faltered. */
    if (device->bus.vpp_on)
        bus_make_safe(&device->bus);
    return release(device, true, error);
}

const char *device_adapter_name(const struct device *device)
{
    return buffer_text(&device->adapter_name);
}

const char *device_why_no_reads(const struct device *device)
{
    return bus_why_no_reads(&device->bus);
}

const char *device_unchecked(const struct device *device)
{
    return device->unchecked.length > 0 ? buffer_text(&device->unchecked) : NULL;
}

const struct glass_facts *device_glass(const struct device *device)
{
    return &device->glass;
}

const char *device_doubt(const struct device *device, size_t index)
{
    return index < device->doubt_count ? device->doubts[index] : NULL;
}

uint64_t device_clock_us(struct device *device)
{
    return device->bus.link->pause(device->bus.link, 0);
}

bool device_link_is_up(struct device *device)
{
    struct error ignored;

    return device->bus.link->synchronise(device->bus.link, &ignored);
}

bool device_can_go_on(struct device *device)
{
    return !(device->bus.stop && *device->bus.stop) && device_link_is_up(device);
}

bool device_identify(struct device *device, struct identity *identity, struct error *error)
{
    *identity = (struct identity){0};
    device->driver->display->identify(device, identity);
    return bus_finish(&device->bus, error);
}

bool device_detect(struct device *device, bool *present, struct error *error)
{
    /* Where an open BUSY pin reads as ready, only a reply shows that a panel is there. */
    if (device_why_no_reads(device) && !device->driver->bus.busy_is_high)
        return FAIL(error, STATUS_NO_DEVICE, "a panel's arrival cannot be seen: %s",
                    device_why_no_reads(device));
    device->driver->display->detect(device);
    *present = bus_finish(&device->bus, error);
    return *present || device_can_go_on(device);
}

bool device_refresh(struct device *device, const struct refresh *refresh, uint64_t *duration_us,
                    struct error *error)
{
    struct refresh completed = *refresh;
    struct program program;

    if (refresh->program) {
        program = *refresh->program;
        program.target.panel = device->panel;
        completed.program = &program;
        if (!program_prepare(&program, NULL, error))
            return false;
    }
    *duration_us = device->driver->display->refresh(device, &completed);
    if (!bus_finish(&device->bus, error))
        return false;
    return refresh->program || *duration_us >= LEAST_DRAWING_US ||
           FAIL(error, STATUS_INVALID,
                "the chip found no waveform in its OTP for this temperature; burn one with "
                "'epdprog otp burn'");
}

bool device_show_from_otp(struct device *device, enum pattern pattern, uint64_t *duration_us,
                          struct error *error)
{
    struct picture picture = {0};

    bool ok = picture_from_pattern(&picture, pattern, device->panel, MODE_ABSOLUTE, error) &&
              device_refresh(device, &(struct refresh){.picture = &picture}, duration_us, error);
    picture_free(&picture);
    return ok;
}
