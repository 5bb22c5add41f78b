/* The SSD operations that burn nothing. */
#include <stdio.h>

#include "programmer/drivers/own_programs.h"
#include "programmer/drivers/ssd/ssd.h"

#define INTERNAL_SENSOR 0x80
#define VCOM_AT_RESET 0x00

/* A LUT that is sent before the OTP's is loaded, and the longest that it could seem to take. */
#define DECOY_FRAMES 6
#define DECOY_MOST_US 250000

/* The chip counts sixteenths of a degree in the top 12 bits (SSD1681 p16). */
static int32_t read_temperature_mc(struct device *device)
{
    uint8_t bytes[2];

    BUS_SEND(&device->bus, SSD_SENSOR, INTERNAL_SENSOR);
    ssd_run(device, SSD_CLOCK_ON | SSD_LOAD_TEMPERATURE | SSD_LOAD_LUT | SSD_CLOCK_OFF);
    bus_read_register(&device->bus, SSD_READ_TEMPERATURE, bytes, sizeof(bytes));
    return ((int8_t)bytes[0] * 16 + (bytes[1] >> 4)) * 1000 / 16;
}

static void write_temperature(struct device *device, int32_t temperature_mc)
{
    int64_t sixteenths = (int64_t)temperature_mc * 16 / 1000;
    uint16_t bits = (uint16_t)(MIN(MAX(sixteenths, -2048), 2047) * 16);

    BUS_SEND(&device->bus, SSD_WRITE_TEMPERATURE, (uint8_t)(bits >> 8), (uint8_t)bits);
}

/* The LUT layouts differ, so a relative takes another time over the same bytes. */
static void identify_by_timing(struct device *device, struct identity *identity)
{
    struct program resting;

    driver_make_resting(device, &resting, RESTING_MAX_FRAMES);
    ssd_load(device, &resting);

    uint64_t measured_us = ssd_display(device, &resting);
    uint64_t predicted_us = program_duration_us(&resting, NULL);
    if (!ssd_time_is_about(measured_us, predicted_us))
        driver_doubt(device,
                     "wrong chip: a LUT that takes an %s %.0f ms took %.0f ms; check --panel",
                     device->driver->name, (double)predicted_us / 1000, (double)measured_us / 1000);
    snprintf(identity->evidence, sizeof(identity->evidence),
             "it cannot be read, but a LUT that drives nothing took %.0f ms where %.0f ms was "
             "predicted",
             (double)measured_us / 1000, (double)predicted_us / 1000);
}

static void identify(struct device *device, struct identity *identity)
{
    ssd_wake(device);
    if (!ssd_traits(device)->answers || bus_why_no_reads(&device->bus)) {
        identify_by_timing(device, identity);
        return;
    }
    identity->temperature_mc = read_temperature_mc(device);
    identity->has_temperature = true;
    snprintf(identity->evidence, sizeof(identity->evidence),
             "its status has chip ID 01, as other SSD chips' has");
}

/* An open BUSY pin reads as busy. */
static void detect(struct device *device)
{
    bus_reset(&device->bus);
    bus_wait(&device->bus, (struct wait){"the reset", 100000, .finds_panel = true});
}

static void write_plane(struct device *device, uint8_t opcode, const struct refresh *refresh,
                        enum mode mode, enum plane plane)
{
    const struct panel *panel = device->panel;

    ssd_open_window(device, (struct ssd_window){(uint16_t)((panel->width + 7) / 8), panel->height});
    driver_send_plane(device, opcode, refresh, mode, plane);
}

/* The older chips' old image is whatever they displayed last (SSD1608 p17). */
static void display_as_old_image(struct device *device, const struct refresh *refresh,
                                 enum mode mode)
{
    struct program resting;

    driver_make_resting(device, &resting, 1);
    ssd_load(device, &resting);
    write_plane(device, SSD_WRITE_RAM, refresh, mode, PLANE_OLD);
    ssd_display(device, &resting);
}

/* The panel's settings stand in for a driver's, where a slot has none. VCOM is the OTP's alone. */
static void load_from_otp(struct device *device, const struct refresh *refresh,
                          unsigned decoy_frames)
{
    bool senses = ssd_traits(device)->answers && !refresh->has_temperature;
    struct program usual;

    driver_make_resting(device, &usual, decoy_frames);
    ssd_load_leaving(device, &usual, SSD_LEAVE_VCOM);
    if (senses)
        BUS_SEND(&device->bus, SSD_SENSOR, INTERNAL_SENSOR);
    else
        write_temperature(device,
                          refresh->has_temperature ? refresh->temperature_mc : ROOM_TEMPERATURE_MC);

    /* For the older chips only the EPA122250A101A's datasheet lists a load alone, and as this. */
    if (!ssd_traits(device)->answers)
        ssd_run(device, SSD_CLOCK_ON | SSD_LOAD_LUT);
    ssd_run(device,
            SSD_CLOCK_ON | (senses ? SSD_LOAD_TEMPERATURE : 0) | SSD_LOAD_LUT | SSD_CLOCK_OFF);
}

static uint64_t draw(struct device *device, const struct refresh *refresh, unsigned decoy_frames)
{
    bool has_old_ram = ssd_traits(device)->answers;
    enum mode otp_mode = has_old_ram ? MODE_ABSOLUTE : MODE_DIFFERENTIAL;
    enum mode mode = refresh->program ? refresh->program->mode : otp_mode;

    ssd_wake(device);
    if (has_old_ram)
        write_plane(device, SSD_WRITE_OLD_RAM, refresh, mode, PLANE_OLD);
    else if (mode != MODE_ABSOLUTE)
        display_as_old_image(device, refresh, mode);
    if (refresh->program)
        ssd_load(device, refresh->program);
    else
        load_from_otp(device, refresh, decoy_frames);
    write_plane(device, SSD_WRITE_RAM, refresh, mode, PLANE_NEW);
    return ssd_display(device, refresh->program);
}

/*
 * Where the OTP cannot be read, a refresh that takes no time is the only sign of a blank one. A
 * load that does nothing would give the same, so it must first be seen to replace a decoy.
 */
static uint64_t refresh_panel(struct device *device, const struct refresh *refresh)
{
    if (refresh->program || ssd_traits(device)->answers)
        return draw(device, refresh, 0);

    uint64_t duration_us = draw(device, refresh, DECOY_FRAMES);
    if (duration_us < LEAST_DRAWING_US || duration_us > DECOY_MOST_US)
        return duration_us;
    duration_us = draw(device, refresh, 0);
    if (duration_us < LEAST_DRAWING_US)
        driver_doubt(device, "the chip does not load a LUT from its OTP when told to, so timing "
                             "can show nothing about the OTP");
    return duration_us;
}

static uint8_t read_vcom_register(struct device *device)
{
    uint8_t reply[SSD_OPTION_REPLY_BYTES];

    bus_read_register(&device->bus, SSD_READ_OPTION, reply, sizeof(reply));
    return reply[SSD_OPTION_REPLY_VCOM];
}

/* The register is first seen to clear, so that neither a sent VCOM nor a burned one passes for a
 * reading. */
static uint8_t sense_vcom(struct device *device, const struct program *conditions)
{
    ssd_wake(device);
    ssd_load(device, conditions);
    BUS_SEND(&device->bus, SSD_VCOM, VCOM_AT_RESET);
    if (read_vcom_register(device) != VCOM_AT_RESET)
        bus_fail(
            &device->bus, STATUS_NO_DEVICE,
            "the chip does not give its VCOM register back, so it cannot report what it senses; "
            "measure the glass another way, and give that VCOM");
    ssd_sense(device);

    uint8_t reading = read_vcom_register(device);
    ssd_run(device, SSD_ANALOG_OFF | SSD_CLOCK_OFF);
    return reading;
}

static void gather_replies(struct device *device, struct reply replies[MAX_REPLIES + 1])
{
    const struct layout *layout = device->panel->controller->layout;
    struct program resting;

    ssd_wake(device);
    if (!ssd_traits(device)->answers)
        return;
    replies[0] = driver_ask(device, SSD_READ_STATUS, 1);
    replies[1] = driver_ask(device, SSD_READ_OPTION, SSD_OPTION_REPLY_BYTES);
    replies[2] = driver_ask(device, SSD_READ_USER_ID, ID_CELL_BYTES);
    replies[3] = driver_ask(device, SSD_READ_TEMPERATURE, 2);
    driver_make_resting(device, &resting, RESTING_MAX_FRAMES);
    ssd_load(device, &resting);
    replies[4] = driver_ask(device, SSD_READ_LUT, MIN(layout_size(layout) + 1, REPLY_MAX_BYTES));
}

const struct display_ops ssd_display_ops = {detect, identify, refresh_panel, sense_vcom,
                                            gather_replies};
