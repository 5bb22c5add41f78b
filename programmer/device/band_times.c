#include "programmer/device/band_times.h"

#include <string.h>

#include "programmer/device/burn_stages.h"
#include "programmer/drivers/driver.h"

#define MC_PER_DEGREE 1000
#define BEYOND_EDGE_MC 2000
#define POLLING_US 2000 /* by which two sightings of BUSY may differ */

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
    struct picture picture = {0};

    refresh.picture = &picture;
    bool ok =
        picture_from_pattern(&picture, PATTERN_CHECKER, device->panel, MODE_ABSOLUTE, error) &&
        device_refresh(device, &refresh, duration_us, error);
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

bool band_times_agree(uint64_t one_us, uint64_t other_us)
{
    uint64_t longer_us = MAX(one_us, other_us);

    return longer_us - MIN(one_us, other_us) <=
           MAX(longer_us * BAND_TIME_TOLERANCE_PERCENT / 100, POLLING_US);
}

enum mode band_mode(const struct panel *panel)
{
    const struct program setup = {.target = {panel->controller, panel}, .registers = panel->setup};

    return program_allowed_modes(&setup) & 1U << MODE_DIFFERENTIAL ? MODE_DIFFERENTIAL
                                                                   : MODE_TRICOLOUR;
}

static bool runs_alike(const struct program *one, const struct program *other)
{
    struct value rate = program_setting(one, SETTING_FRAME_RATE);

    return memcmp(one->lut, other->lut, sizeof(one->lut)) == 0 &&
           rate.number == program_setting(other, SETTING_FRAME_RATE).number;
}

static bool time_entries(struct device *device, const struct document *bank, struct error *error)
{
    uint64_t wanted_us = 0;
    uint64_t found_us;

    for (size_t i = 0; i < bank->entry_count; i++) {
        const struct entry *entry = &bank->entries[i];
        int32_t temperature_mc = band_middle_mc(entry->temperatures);
        bool is_timed = i > 0 && runs_alike(&entry->program, &entry[-1].program);

        if (!is_timed && !band_time_from_registers(device, &entry->program, &wanted_us, error))
            return false;
        if (!band_time_from_otp(device, temperature_mc, &found_us, error))
            return false;
        if (!band_times_agree(found_us, wanted_us))
            return FAIL(error, STATUS_BURN_FAILED,
                        "at %s the chip refreshes for %.0f ms, and the band takes %.0f ms from the "
                        "registers, so it does not read the bank as the otp_layout says. Set the "
                        "panel aside, and burn no more with this panel file",
                        quantity_text(temperature_mc, UNIT_CELSIUS).text, (double)found_us / 1000,
                        (double)wanted_us / 1000);
    }
    return true;
}

/* Bank 1 cannot run before bank 0 is retired, and nothing shows that a blank panel is of the lot.
 */
static bool needs_timing(const struct burn_plan *plan)
{
    struct target target = plan_target(plan);

    if (!otp_panel_layout(target) ||
        (!plan->request.payload && plan->request.vcom == VCOM_NOT_REQUESTED))
        return false;
    return otp_is_learned(target) ||
           otp_live_bank(target.controller->otp, plan->after.otp, plan->after.otp_length) > 0;
}

bool burn_time_bands(struct device *device, struct burn_plan *plan, struct error *error)
{
    if (!plan->panel || !needs_timing(plan))
        return true;

    struct document bank = {.target = plan_target(plan)};
    bool ok = otp_read(plan->after.otp, plan->after.otp_length, band_mode(plan->panel), NULL, &bank,
                       NULL, error) &&
              time_entries(device, &bank, error);
    if (ok) {
        plan_add_evidence(plan, "%zu band%s timed from OTP", bank.entry_count,
                          PLURAL(bank.entry_count));
    } else {
        error_prefix(error, "the OTP reads back right, but timing its bands failed: ");
        if (plan->began)
            error->status = STATUS_BURN_FAILED;
    }
    document_free(&bank);
    return ok;
}
