#include "programmer/drivers/ssd/timing.h"

#include "programmer/drivers/own_programs.h"
#include "programmer/drivers/ssd/ssd.h"
#include "programmer/otp/plan.h"

/*
 * Both runs of a band share one oscillator, so they should differ by little more than the polling:
 * half a frame at 50 Hz, or in a long refresh two of the gaps between polls.
 */
#define TOLERANCE_US 10000
#define TOLERANCE_SHARE 256

/* A lost frame shows every time, and a late poll does not. */
#define TRIES 3

/* In tolerances: how far the OTP's old time must be from the new for a burn to show. */
#define DISTINCT 3

#define DEGREE_MC 1000
#define HOTTEST_MC 127000 /* that the temperature register holds, in whole degrees */

struct band_time {
    uint64_t otp_us;
    uint64_t sent_us; /* of the same LUT, sent to the chip's register */
};

/* The image's bands, and the pictures that they are timed with. */
struct trial {
    struct document document;
    struct picture pattern;
    struct picture white;
};

/* After a failure there are no bands. */
static void trial_start(struct trial *trial, struct device *device, const uint8_t *image,
                        size_t length)
{
    struct document *document = &trial->document;
    const struct panel *panel = device->panel;
    struct error error;

    *trial = (struct trial){.document.target = device_target(device)};
    if (otp_read(image, length, MODE_UNKNOWN, NULL, document, NULL, &error) &&
        otp_require_entries(document, &error) &&
        picture_from_pattern(&trial->pattern, PATTERN_TEST, panel, MODE_ABSOLUTE, &error) &&
        picture_from_pattern(&trial->white, PATTERN_WHITE, panel, MODE_ABSOLUTE, &error))
        return;
    bus_fail_with(&device->bus, &error);
    document->entry_count = 0;
}

static void trial_free(struct trial *trial)
{
    picture_free(&trial->pattern);
    picture_free(&trial->white);
    document_free(&trial->document);
}

/* A bit that does not take can only lower a limit, so the top of a band is where that shows. */
static int32_t top_of(struct temperatures band)
{
    if (band.up_to_mc != OPEN_ABOVE)
        return band.up_to_mc;
    return band.above_mc == OPEN_BELOW ? ROOM_TEMPERATURE_MC : HOTTEST_MC;
}

/* The panel is cleared and drawn in turn, so that a differential waveform stays balanced. */
static struct band_time time_band(struct device *device, const struct trial *trial,
                                  const struct entry *band, int32_t temperature_mc)
{
    struct program program = band->program;
    struct refresh sent = {.program = &program, .picture = &trial->white, .base = &trial->pattern};
    struct refresh from_otp = {
        .picture = &trial->pattern, .has_temperature = true, .temperature_mc = temperature_mc};
    struct band_time time;
    struct error error;

    if (!program_complete(&program, &error))
        bus_fail_with(&device->bus, &error);
    time.sent_us = ssd_display_ops.refresh(device, &sent);
    time.otp_us = ssd_display_ops.refresh(device, &from_otp);
    return time;
}

static bool agrees(struct band_time time, unsigned tolerances)
{
    return MAX(time.otp_us, time.sent_us) - MIN(time.otp_us, time.sent_us) <=
           tolerances * MAX(TOLERANCE_US, time.sent_us / TOLERANCE_SHARE);
}

/* Closer than DISTINCT, by which the image's own burn had to differ from what was there before. */
bool timing_matches_image(struct device *device, const uint8_t *image, size_t length)
{
    struct trial trial;
    bool alike = true;

    trial_start(&trial, device, image, length);
    for (size_t i = 0; i < trial.document.entry_count && alike; i++) {
        const struct entry *band = &trial.document.entries[i];

        alike = agrees(time_band(device, &trial, band, top_of(band->temperatures)), DISTINCT - 1);
    }
    trial_free(&trial);
    return alike;
}

void timing_check_beforehand(struct device *device, const struct burn_plan *plan)
{
    struct trial trial;
    uint64_t longest_us = 0;
    bool alike = true;

    if (!plan->request.payload)
        return;
    trial_start(&trial, device, plan->image.bytes, plan->image.length);
    for (size_t i = 0; i < trial.document.entry_count; i++) {
        const struct entry *band = &trial.document.entries[i];
        struct band_time time = time_band(device, &trial, band, top_of(band->temperatures));

        longest_us = MAX(longest_us, time.otp_us);
        alike &= agrees(time, DISTINCT);
    }
    trial_free(&trial);
    if (alike)
        bus_fail(&device->bus, STATUS_REFUSED,
                 "the OTP already takes as long as this waveform in every band. It may have been "
                 "burned before; if not, timing could not show that a burn took, so make one band "
                 "longer or shorter by 2%% and two frames");
    if (plan->request.bank_states.of[BANK_PART_WAVEFORM] == BANK_STATE_FRESH &&
        longest_us >= LEAST_DRAWING_US)
        bus_fail(&device->bus, STATUS_REFUSED,
                 "the bank is not fresh: a refresh from OTP takes %.0f ms. If it has been burned "
                 "only once, the waveform's state is default-used",
                 (double)longest_us / 1000);
}

static struct band_time confirm_at(struct device *device, const struct trial *trial,
                                   const struct entry *band, int32_t temperature_mc)
{
    struct band_time time = time_band(device, trial, band, temperature_mc);

    for (int tried = 1; tried < TRIES && !agrees(time, 1); tried++)
        time = time_band(device, trial, band, temperature_mc);
    if (!agrees(time, 1))
        bus_fail(&device->bus, STATUS_BURN_FAILED,
                 "the timings disagree: at %s a refresh takes %.0f ms from OTP and %.0f ms when "
                 "the LUT is sent; check that VPP reaches the panel, and the bank state. A chip "
                 "may use its new bank only after a power cycle: then look at 'epdprog otp show'",
                 quantity_text(temperature_mc, UNIT_CELSIUS).text, (double)time.otp_us / 1000,
                 (double)time.sent_us / 1000);
    return time;
}

void timing_confirm(struct device *device, struct burn_plan *plan)
{
    struct trial trial;

    trial_start(&trial, device, plan->image.bytes, plan->image.length);
    for (size_t i = 0; i < trial.document.entry_count && !device->bus.failed; i++) {
        const struct entry *band = &trial.document.entries[i];
        struct temperatures range = band->temperatures;
        struct band_time time = confirm_at(device, &trial, band, top_of(range));

        /* The exception is the sign of a lower limit, whose loss raises it. */
        if (range.above_mc != OPEN_BELOW && range.above_mc < 0)
            confirm_at(device, &trial, band, MIN(range.above_mc + DEGREE_MC, range.up_to_mc));
        plan_add_evidence(plan, "%s: %.0f ms from OTP, %.0f ms when sent",
                          temperatures_text(range).text, (double)time.otp_us / 1000,
                          (double)time.sent_us / 1000);
    }
    trial_free(&trial);
    if (!device->bus.failed)
        plan_add_evidence(plan, "timing does not show a wrong level or voltage: look at the "
                                "picture from 'epdprog otp show'");
}
