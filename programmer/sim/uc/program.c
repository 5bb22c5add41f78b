/* Program mode: UC8175 p26-27 and p36, IL0323 p26, UC8151D p26-27, UC8151C p24-25. */
#include <string.h>

#include "programmer/sim/uc/uc.h"

struct span {
    size_t start;
    size_t length;
};

/* Pervasive Displays' reader waits this long. */
#define SLOW_READ_DELAY SIM_MS(10)

static struct span whole_otp(const struct sim_panel *panel)
{
    return (struct span){0, panel->chip->otp_bytes};
}

/* Empty for a reserved range, which is a violation if the host has chosen it. */
static struct span selected_span(struct sim_panel *panel)
{
    static const struct span uc8175_spans[8] = {
        {0x000, 0x800}, {0x000, 0x800}, {0x000, 0x400}, {0x400, 0x400},
        {0x00c, 0x014}, {0x40c, 0x014}, {0x000, 0x800}, {0x000, 0x800},
    };
    struct span span = uc8175_spans[panel->logic.registers[SIM_UC_PGM][0] & 7];

    if (!sim_uc(panel)->has_ranges || sim_has_habit(panel, SIM_RANGE_IGNORED))
        return whole_otp(panel);
    if (panel->kept.options.revision_b && span.length < 0x400) {
        sim_require(panel, !panel->logic.uc.program_mode,
                    "uses a PGM range that this revision reserves");
        span.length = 0;
    }
    return span;
}

void sim_uc_enter_program_mode(struct sim_panel *panel)
{
    if (!sim_uc(panel)->program_needs_key ||
        panel->logic.registers[SIM_UC_PGM][0] == SIM_UC_CHECK_CODE)
        panel->logic.uc.program_mode = true;
    panel->logic.uc.staged = 0;
}

static bool spares_makers_area(const struct sim_panel *panel, struct span span,
                               const uint8_t *image)
{
    size_t bank_bytes = panel->chip->otp_bytes / 2U;

    for (size_t i = 0; i < span.length; i++) {
        if ((span.start + i) % bank_bytes >= bank_bytes - SIM_UC_MAKERS_BYTES && image[i] != 0xff)
            return false;
    }
    return true;
}

static void blank_out_valid_banks(struct sim_panel *panel)
{
    size_t bank_bytes = panel->chip->otp_bytes / 2U;

    for (size_t at = 0; at < panel->chip->otp_bytes; at += bank_bytes)
        if (panel->kept.otp.cells[at] == SIM_UC_CHECK_CODE)
            memset(&panel->staging[at], 0xff, bank_bytes);
}

/* A short or trespassing image is reported and then burned all the same, as a chip might. */
void sim_uc_burn(struct sim_panel *panel)
{
    if (!sim_require(panel, panel->logic.uc.program_mode, "came outside program mode") ||
        !sim_require(panel, sim_uc(panel)->map.defaults_at,
                     "burns a chip whose burn is not modelled"))
        return;

    struct span span = selected_span(panel);
    size_t from = sim_has_habit(panel, SIM_BANK1_FROM_400) ? span.start : 0;
    sim_require(panel, panel->logic.uc.staged >= from + span.length,
                "burns before DTM1 has filled the whole range");
    sim_require(panel, spares_makers_area(panel, span, &panel->staging[from]),
                "burns into the chip maker's area");
    if (sim_has_habit(panel, SIM_BANK_LOCKS))
        blank_out_valid_banks(panel);
    panel->logic.uc.has_burned = true;
    sim_fuses_burn(panel, &panel->kept.otp.cells[span.start], &panel->staging[from], span.length);
}

static bool answers_read(const struct sim_panel *panel)
{
    if (sim_has_habit(panel, SIM_OTP_UNANSWERED) || panel->logic.uc.read_too_soon)
        return false;
    return panel->logic.uc.program_mode || !sim_has_habit(panel, SIM_OTP_NEEDS_PGM);
}

/* Several habits are readings of "(n) is depending on the amount of programmed data" (UC8175 p27).
 */
static struct span readable_span(struct sim_panel *panel)
{
    struct span span = selected_span(panel);

    if (sim_has_habit(panel, SIM_OTP_OUTSIDE_PGM)) {
        if (panel->logic.uc.program_mode)
            span.length = MIN(span.length, panel->logic.uc.ever_staged);
        else
            span = whole_otp(panel);
    }
    if (sim_has_habit(panel, SIM_READ_ENDS_AT_400))
        span.length = MIN(span.length, panel->chip->otp_bytes / 2U);
    if (sim_has_habit(panel, SIM_OTP_AFTER_BURN) && !panel->logic.uc.has_burned)
        span.length = 0;
    return span;
}

static bool is_past_the_data(const struct sim_panel *panel, size_t address)
{
    return sim_has_habit(panel, SIM_OTP_SHORT) &&
           sim_fuses_are_blank(panel, &panel->kept.otp.cells[address],
                               panel->chip->otp_bytes - address);
}

int sim_uc_give_otp(struct sim_panel *panel, size_t index)
{
    struct span span = readable_span(panel);
    size_t dummies = sim_uc(panel)->reads_without_dummy ? 0 : sim_decoder_dummies(panel);

    sim_require(panel, !panel->bench->vpp_on, "reads the OTP with VPP on");
    if (index == 0)
        panel->logic.uc.read_too_soon = sim_has_habit(panel, SIM_OTP_SLOW) &&
                                        panel->bench->now - panel->command_at < SLOW_READ_DELAY;
    if (!answers_read(panel))
        return SIM_FLOATING;
    if (index < dummies)
        return sim_decoder_dummy(panel);

    size_t address = span.start + index - dummies;
    if (address >= span.start + span.length || is_past_the_data(panel, address))
        return SIM_FLOATING;
    return sim_uc_as_look_alike(panel, address, panel->kept.otp.cells[address]);
}
