/* The SSD operations that burn nothing. */
#include <stdio.h>

#include "programmer/drivers/own_programs.h"
#include "programmer/drivers/ssd/ssd.h"

/* A LUT that is sent before the OTP's is loaded, and the longest that it could seem to take. */
#define DECOY_FRAMES 6
#define DECOY_MOST_US 250000

static int32_t read_temperature_mc(struct device *device)
{
    struct double_read read;

    ssd_load_slot(device, NULL, false);
    ssd_ask_temperature(device, &read);
    bus_exchange(&device->bus);
    driver_settle_read(device, SSD_READ_TEMPERATURE, &read);
    return ssd_temperature_mc(read.bytes[0]);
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
    identity->has_temperature = ssd_traits(device)->has_sensor;
    if (identity->has_temperature)
        identity->temperature_mc = read_temperature_mc(device);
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
    ssd_open_picture(device);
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
    struct program usual;

    driver_make_resting(device, &usual, decoy_frames);
    ssd_load_leaving(device, &usual, SSD_LEAVE_VCOM);
    ssd_load_slot(device, refresh->has_temperature ? &refresh->temperature_mc : NULL, false);
}

static void load_picture(struct device *device, const struct refresh *refresh,
                         unsigned decoy_frames)
{
    bool has_old_ram = ssd_traits(device)->has_old_ram;
    enum mode otp_mode = has_old_ram ? MODE_ABSOLUTE : MODE_DIFFERENTIAL;
    enum mode mode = refresh->program ? refresh->program->mode : otp_mode;

    if (has_old_ram)
        write_plane(device, SSD_WRITE_OLD_RAM, refresh, mode, PLANE_OLD);
    else if (mode != MODE_ABSOLUTE)
        display_as_old_image(device, refresh, mode);
    if (refresh->program)
        ssd_load(device, refresh->program);
    else
        load_from_otp(device, refresh, decoy_frames);
    write_plane(device, SSD_WRITE_RAM, refresh, mode, PLANE_NEW);
}

static bool should_compare_lut(struct device *device, const struct program *program)
{
    return program && device->consults_glass && ssd_traits(device)->gives_lut &&
           driver_can_check(device, "that the LUT arrived");
}

/* What is read travels with steps that take a round trip anyway. */
static uint64_t draw(struct device *device, const struct refresh *refresh, unsigned decoy_frames)
{
    const struct program *program = refresh->program;
    bool surveys = ssd_traits(device)->answers && driver_should_survey(device, refresh);
    bool compares = should_compare_lut(device, program);
    struct double_read late_cell;
    uint8_t heard[LUT_MAX_BYTES];

    if (surveys)
        ssd_wake_and_survey(device, &late_cell);
    else
        ssd_wake(device);
    load_picture(device, refresh, decoy_frames);
    if (compares)
        bus_ask(&device->bus, SSD_READ_LUT, heard, layout_size(program->target.controller->layout));
    ssd_power_up(device);
    if (surveys)
        ssd_end_survey(device, program, &late_cell);
    if (compares)
        ssd_compare_lut(device, program, heard);
    return ssd_display_and_power_down(device, program);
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

static void gather_replies(struct device *device, struct reply replies[MAX_REPLIES + 1])
{
    const struct layout *layout = device->panel->controller->layout;
    struct program resting;

    ssd_wake(device);
    if (!ssd_traits(device)->answers)
        return;
    *replies++ = driver_ask(device, SSD_READ_STATUS, 1);
    *replies++ = driver_ask(device, SSD_READ_OPTION, SSD_OPTION_REPLY_BYTES);
    if (ssd_traits(device)->has_user_id)
        *replies++ = driver_ask(device, SSD_READ_USER_ID, ID_CELL_BYTES);
    *replies++ = driver_ask(device, SSD_READ_TEMPERATURE, 2);
    driver_make_resting(device, &resting, RESTING_MAX_FRAMES);
    ssd_load(device, &resting);
    *replies = driver_ask(device, SSD_READ_LUT, MIN(layout_size(layout) + 1, REPLY_MAX_BYTES));
}

static bool tells_vcom(const struct panel *panel)
{
    const struct ssd_traits *traits = driver_of(panel->controller)->traits;

    return traits->answers;
}

const struct display_ops ssd_display_ops = {
    .detect = detect,
    .identify = identify,
    .refresh = refresh_panel,
    .sensing = &ssd_sensing_ops,
    .gather_replies = gather_replies,
    .tells_vcom = tells_vcom,
    .extract = ssd_extract,
    .peek = ssd_peek,
};
