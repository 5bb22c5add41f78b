/* Each frame-rate code is timed with LUTs that drive nothing. Two lengths cancel the overheads. */
#include <stdio.h>
#include <stdlib.h>

#include "programmer/device/qualify_steps.h"
#include "programmer/drivers/own_programs.h"

#define SHORT_FRAMES 2
#define LUT_RATE_CODES 8 /* SSD1681 p14 */
#define TOLERANCE_PERCENT 10

/* False if the chip has no such code. */
static bool set_code(struct program *program, unsigned code)
{
    const struct controller *controller = program->target.controller;
    const struct setting_field *field = &controller->settings[SETTING_FRAME_RATE];
    const struct span *span;
    struct error ignored; /* a resting program has room for one more register */
    int32_t rate_millihz;

    if (program_has_rate_in_lut(program)) {
        program_set_rate_code(program, (uint8_t)code);
        return code < LUT_RATE_CODES;
    }
    if (controller->line_clock) {
        struct setting_field width = {.opcode = controller->line_clock->width_opcode, .width = 8};

        return code < ARRAY_SIZE(controller->line_clock->width_us) &&
               program_set_field(program, &width, (uint8_t)code, NO_PLACE, &ignored);
    }
    span = scale_read(field->scale, (uint8_t)code, &rate_millihz);
    return span && program_set_field(program, field, (uint8_t)code, NO_PLACE, &ignored);
}

static void report_rate(struct observer observer, struct observation observation,
                        struct value listed)
{
    double rate_hz = (double)observation.value / 1000;

    if (listed.kind != VALUE_PHYSICAL) {
        observation.verdict = TRIAL_LEARNED;
        observe(observer, observation, "%.1f Hz; no datasheet lists this code", rate_hz);
        return;
    }

    bool close = llabs(observation.value - listed.number) * 100 <=
                 (int64_t)listed.number * TOLERANCE_PERCENT;
    observation.verdict = close ? TRIAL_PASS : TRIAL_FAIL;
    observe(observer, observation, "%.1f Hz; epdwave takes it for %.1f Hz", rate_hz,
            (double)listed.number / 1000);
}

static bool time_code(struct device *device, const struct program programs[2], unsigned code,
                      const struct picture *white, struct observer observer, struct error *error)
{
    struct observation observation = {.verdict = TRIAL_FAIL};
    uint64_t times_us[2];

    snprintf(observation.name, sizeof(observation.name), "rate-0x%02x", code);
    for (size_t i = 0; i < 2; i++) {
        if (!device_refresh(device, &(struct refresh){&programs[i], .picture = white}, &times_us[i],
                            error)) {
            observe(observer, observation, "%s", error->message);
            return device_can_go_on(device);
        }
    }
    if (times_us[1] <= times_us[0]) {
        observe(observer, observation, "more frames took no longer");
        return true;
    }
    observation.quantity = "rate_mhz";
    observation.value = (int64_t)(UINT64_C(1000000000) * (RESTING_MAX_FRAMES - SHORT_FRAMES) /
                                  (times_us[1] - times_us[0]));
    report_rate(observer, observation, program_setting(&programs[0], SETTING_FRAME_RATE));
    return true;
}

bool qualify_rates(struct device *device, struct observer observer, struct error *error)
{
    struct program programs[2];
    struct picture white = {0};

    bool ok = program_resting(&programs[0], device->panel, SHORT_FRAMES, error) &&
              program_resting(&programs[1], device->panel, RESTING_MAX_FRAMES, error) &&
              picture_from_pattern(&white, PATTERN_WHITE, device->panel, MODE_ABSOLUTE, error);
    for (unsigned code = 0; ok && code <= UINT8_MAX; code++)
        if (set_code(&programs[0], code) && set_code(&programs[1], code))
            ok = time_code(device, programs, code, &white, observer, error);
    picture_free(&white);
    return ok;
}
