#include "programmer/device/learn.h"

#include "programmer/device/band_times.h"
#include "programmer/drivers/driver.h"
#include "programmer/drivers/own_programs.h"

#define SHIFTS (LEARNING_MOST_SHIFT + 1)

/* A rate whose listed time is further off than this is not worth a refresh. */
#define MOST_CLOCK_ERROR_PERCENT 25

/* Every place before the tables is the frame rate's until a band's time rules it out. */
struct rate_search {
    struct device *device;
    struct learning *learning;
    bool is_ruled_out[OTP_MAX_BLOCK_BYTES][SHIFTS];
};

static bool is_near(uint64_t listed_us, uint64_t measured_us)
{
    return (MAX(listed_us, measured_us) - MIN(listed_us, measured_us)) * 100 <=
           measured_us * MOST_CLOCK_ERROR_PERCENT;
}

/* `*duration_us` stays 0 for a code that is no rate, or is far from the OTP's. */
static bool time_code(const struct rate_search *search, size_t slot, uint8_t code,
                      uint64_t *duration_us, struct error *error)
{
    struct program program;

    if (!learning_program(search->learning, slot, code, &program, error))
        return false;
    program.mode = band_mode(search->device->panel);
    if (program_setting(&program, SETTING_FRAME_RATE).kind != VALUE_PHYSICAL ||
        !is_near(program_duration_us(&program, NULL), search->learning->bands[slot].otp_us))
        return true;
    return band_time_from_registers(search->device, &program, duration_us, error);
}

static bool time_band(struct rate_search *search, size_t slot, struct error *error)
{
    struct timed_band *band = &search->learning->bands[slot];
    uint64_t code_us[UINT8_MAX + 1] = {0};

    band->timed_at_mc = band_middle_mc(band->temperatures);
    if (!band_time_from_otp(search->device, band->timed_at_mc, &band->otp_us, error))
        return false;
    for (size_t at = 0; at < learning_settings_bytes(search->learning); at++) {
        for (unsigned shift = 0; shift < SHIFTS; shift++) {
            uint8_t code = learning_code(search->learning, SETTING_FRAME_RATE, slot, at, shift);

            if (search->is_ruled_out[at][shift])
                continue;
            if (code_us[code] == 0 && !time_code(search, slot, code, &code_us[code], error))
                return false;
            if (code_us[code] > 0 && band_times_agree(band->otp_us, code_us[code]))
                band->registers_us = code_us[code];
            else
                search->is_ruled_out[at][shift] = true;
        }
    }
    if (band->registers_us == 0)
        return FAIL(error, STATUS_REFUSED,
                    "at %s the chip refreshes from OTP for %.0f ms, which the tables of block %zu "
                    "do not at any frame rate that the block holds",
                    quantity_text(band->timed_at_mc, UNIT_CELSIUS).text,
                    (double)band->otp_us / 1000, slot);
    return true;
}

bool device_time_block(struct device *device, struct learning *learning, size_t slot,
                       struct error *error)
{
    struct rate_search search = {.device = device, .learning = learning};

    return time_band(&search, slot, error);
}

/*
 * A rate is a ratio, so a code read one bit up can give it again: 32 is 6/2, and 19 is 3/1. That is
 * no rival to the plain code, since no related chip starts a setting at bit 1.
 */
static bool is_echo(const struct rate_search *search, size_t at, unsigned shift)
{
    return shift == 1 && !search->is_ruled_out[at][0];
}

static bool settle_rate(const struct rate_search *search, size_t *rate_at, struct error *error)
{
    size_t count = 0;

    for (size_t at = 0; at < learning_settings_bytes(search->learning); at++) {
        for (unsigned shift = 0; shift < SHIFTS; shift++) {
            if (search->is_ruled_out[at][shift] || is_echo(search, at, shift))
                continue;
            if (shift > 0)
                return FAIL(error, STATUS_REFUSED,
                            "the frame rate may be in the higher bits of byte %zu, which an "
                            "otp_layout cannot say",
                            at);
            if (count++ > 0)
                return FAIL(error, STATUS_REFUSED,
                            "bytes %zu and %zu both give every band's time, so either could be "
                            "the frame rate",
                            *rate_at, at);
            *rate_at = at;
        }
    }
    return true;
}

bool device_learn(struct device *device, struct learning *learning, struct error *error)
{
    struct rate_search search = {.device = device, .learning = learning};
    struct identity identity;
    size_t rate_at = 0;

    learning->target = device_target(device);
    if (!learning_admit(learning->target, error))
        return false;
    if (band_mode(device->panel) != MODE_DIFFERENTIAL)
        return FAIL(error, STATUS_USAGE,
                    "only a black-and-white panel's layout can be learned; clone this one with "
                    "'epdprog otp dump' and 'epdprog otp burn'");
    if (!device_identify(device, &identity, error))
        return false;
    if (!device_read_otp(device, &learning->contents, error))
        return false;
    if (!learning_find_tables(learning, error))
        return false;
    for (size_t slot = 0; slot < learning->layout.slot_count; slot++)
        if (!time_band(&search, slot, error))
            return false;
    if (!settle_rate(&search, &rate_at, error))
        return false;
    learning_conclude(learning, rate_at);
    return true;
}
