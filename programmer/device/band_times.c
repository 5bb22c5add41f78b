#include "programmer/device/band_times.h"

#include <string.h>

#include "programmer/drivers/driver.h"

#define MC_PER_DEGREE 1000
#define BEYOND_EDGE_MC 2000
#define MOST_FETCH_US 10000 /* to take the tables from OTP, which no datasheet times */
#define POLLING_US 2000     /* by which two sightings of BUSY may differ */

int32_t band_middle_mc(struct temperatures band)
{
    if (band.above_mc == OPEN_BELOW && band.up_to_mc == OPEN_ABOVE)
        return ROOM_TEMPERATURE_MC;
    if (band.above_mc == OPEN_BELOW)
        return band.up_to_mc - BEYOND_EDGE_MC;
    if (band.up_to_mc == OPEN_ABOVE)
        return band.above_mc + BEYOND_EDGE_MC;
    return band.up_to_mc - (band.up_to_mc - band.above_mc) / (2 * MC_PER_DEGREE) * MC_PER_DEGREE;
}

static bool time_refresh(struct device *device, struct refresh refresh, uint64_t *duration_us,
                         struct error *error)
{
    struct fixture *fixture = &device->bus.fixture;
    int32_t write_hz = fixture->write_hz;
    struct picture picture = {0};

    /* One wrong bit in a table would spoil the comparison, so write no faster than the reads. */
    fixture->write_hz = MIN(write_hz, fixture->read_hz);
    refresh.picture = &picture;
    bool ok =
        picture_from_pattern(&picture, PATTERN_CHECKER, device->panel, MODE_ABSOLUTE, error) &&
        device_refresh(device, &refresh, duration_us, error);
    fixture->write_hz = write_hz;
    picture_free(&picture);
    return ok;
}

bool band_time_from_otp(struct device *device, int32_t temperature_mc, uint64_t *duration_us,
                        struct error *error)
{
    struct refresh refresh = {.has_temperature = true, .temperature_mc = temperature_mc};

    *duration_us = 0;
    return time_refresh(device, refresh, duration_us, error) || error->status == STATUS_INVALID;
}

bool band_time_from_registers(struct device *device, const struct program *program,
                              uint64_t *duration_us, struct error *error)
{
    const struct setting_field *rate = &program->target.controller->settings[SETTING_FRAME_RATE];
    struct program bare = {.target = program->target, .mode = program->mode};
    uint8_t code;

    memcpy(bare.lut, program->lut, sizeof(bare.lut));
    if (program_setting_code(program, SETTING_FRAME_RATE, &code) &&
        !program_set_field(&bare, rate, code, NO_PLACE, error))
        return false;
    return time_refresh(device, (struct refresh){.program = &bare}, duration_us, error);
}

bool band_times_agree(uint64_t otp_us, uint64_t registers_us)
{
    uint64_t tolerance_us =
        MAX(MAX(otp_us, registers_us) * BAND_TIME_TOLERANCE_PERCENT / 100, POLLING_US);

    if (otp_us < registers_us)
        return registers_us - otp_us <= tolerance_us;
    return otp_us - registers_us <= tolerance_us + MOST_FETCH_US;
}

enum mode band_mode(const struct panel *panel)
{
    const struct program setup = {.target = {panel->controller, panel}, .registers = panel->setup};

    return program_allowed_modes(&setup) & 1U << MODE_DIFFERENTIAL ? MODE_DIFFERENTIAL
                                                                   : MODE_TRICOLOUR;
}
