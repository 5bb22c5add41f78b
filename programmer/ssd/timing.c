#include "programmer/ssd/timing.h"

#include "programmer/plan.h"
#include "programmer/programs.h"
#include "programmer/ssd/ssd.h"

/* Both runs of a band share one oscillator, so they may differ by little more than the polling. */
#define TOLERANCE_US 10000
#define TOLERANCE_PERCENT 1
#define DEGREE_MC 1000

struct band_time {
    struct temperatures temperatures;
    uint64_t otp_us;
    uint64_t sent_us; /* of the same LUT, sent to the chip's register */
};

struct band_times {
    struct band_time bands[2 * OTP_MAX_SLOTS];
    size_t count;
};

static int32_t temperature_within(struct temperatures band)
{
    if (band.up_to_mc != OPEN_ABOVE)
        return band.up_to_mc;
    return band.above_mc == OPEN_BELOW ? ROOM_TEMPERATURE_MC : band.above_mc + DEGREE_MC;
}

/* The panel is cleared and drawn in turn, so that a differential waveform stays balanced. */
static struct band_time time_band(struct device *device, const struct entry *entry,
                                  const struct picture *pattern, const struct picture *white)
{
    struct band_time time = {.temperatures = entry->temperatures};
    struct program program = entry->program;
    struct refresh sent = {.program = &program, .picture = white, .base = pattern};
    struct refresh from_otp = {.picture = pattern,
                               .has_temperature = true,
                               .temperature_mc = temperature_within(entry->temperatures)};
    struct error error;

    if (!program_complete(&program, NULL, &error))
        bus_fail_with(&device->bus, &error);
    time.sent_us = ssd_driver.refresh(device, &sent);
    time.otp_us = ssd_driver.refresh(device, &from_otp);
    return time;
}

static void time_bands(struct device *device, const struct otp_image *image,
                       struct band_times *times)
{
    struct document document = {.target = device_target(device)};
    struct picture pattern = {0};
    struct picture white = {0};
    struct error error;

    times->count = 0;
    if (otp_read(image->bytes, image->length, MODE_UNKNOWN, NULL, &document, NULL, &error) &&
        otp_require_entries(&document, &error) &&
        picture_from_pattern(&pattern, PATTERN_TEST, device->panel, MODE_ABSOLUTE, &error) &&
        picture_from_pattern(&white, PATTERN_WHITE, device->panel, MODE_ABSOLUTE, &error))
        times->count = MIN(document.entry_count, ARRAY_SIZE(times->bands));
    else
        bus_fail_with(&device->bus, &error);
    for (size_t i = 0; i < times->count; i++)
        times->bands[i] = time_band(device, &document.entries[i], &pattern, &white);
    picture_free(&pattern);
    picture_free(&white);
    document_free(&document);
}

static bool agrees(const struct band_time *band, unsigned tolerances)
{
    return MAX(band->otp_us, band->sent_us) - MIN(band->otp_us, band->sent_us) <=
           tolerances * (TOLERANCE_US + band->sent_us * TOLERANCE_PERCENT / 100);
}

void timing_check_beforehand(struct device *device, const struct burn_plan *plan)
{
    struct band_times times;
    uint64_t longest_us = 0;
    bool alike = true;

    if (!plan->request.payload)
        return;
    time_bands(device, &plan->image, &times);
    for (size_t i = 0; i < times.count; i++) {
        longest_us = MAX(longest_us, times.bands[i].otp_us);
        alike &= agrees(&times.bands[i], 2);
    }
    if (alike)
        bus_fail(&device->bus, STATUS_REFUSED,
                 "the OTP already takes as long as this waveform in every band. It may have been "
                 "burned before; if not, timing could not show that a burn took, so make one band "
                 "longer or shorter by 3%% and two frames");
    if (plan->request.bank_state == BANK_STATE_FRESH && longest_us >= LEAST_DRAWING_US)
        bus_fail(&device->bus, STATUS_REFUSED,
                 "the bank is not fresh: a refresh from OTP takes %.0f ms. If it has been burned "
                 "only once, the bank state is default-used",
                 (double)longest_us / 1000);
}

void timing_confirm(struct device *device, struct burn_plan *plan)
{
    struct band_times times;

    time_bands(device, &plan->image, &times);
    for (size_t i = 0; i < times.count && !device->bus.failed; i++) {
        const struct band_time *band = &times.bands[i];
        struct temperatures_text name = temperatures_text(band->temperatures);

        plan_add_evidence(plan, "%s: %.0f ms from OTP, %.0f ms when sent", name.text,
                          (double)band->otp_us / 1000, (double)band->sent_us / 1000);
        if (!agrees(band, 1))
            bus_fail(&device->bus, STATUS_UNVERIFIED,
                     "the timings disagree: for %s a refresh takes %.0f ms from OTP and %.0f ms "
                     "when the LUT is sent; check that VPP reaches the panel, and the bank state",
                     name.text, (double)band->otp_us / 1000, (double)band->sent_us / 1000);
    }
}
