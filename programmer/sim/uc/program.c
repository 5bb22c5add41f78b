/* Program mode: UC8175 p26-27 and p36, IL0323 p26, UC8151D p26-27, UC8151C p24-25. */
#include "programmer/sim/uc/uc.h"

struct span {
    size_t start;
    size_t length;
};

/* What one "UC8151D-compatible" panel was found to hold, where the boundaries should be. */
static const uint8_t look_alike_header[] = {0xa5, 0x01, 0xd7, 0x00, 0x17, 0x17, 0x3e, 0x00};

/* Empty, after a violation, for a reserved range. */
static struct span selected_span(struct sim_panel *panel)
{
    static const struct span uc8175_spans[8] = {
        {0x000, 0x800}, {0x000, 0x800}, {0x000, 0x400}, {0x400, 0x400},
        {0x00c, 0x014}, {0x40c, 0x014}, {0x000, 0x800}, {0x000, 0x800},
    };
    struct span span = uc8175_spans[panel->logic.registers[SIM_UC_PGM][0] & 7];

    if (sim_is(panel, SIM_UC_8151))
        return (struct span){0, panel->chip->otp_bytes};
    if (!sim_require(panel, !panel->kept.options.revision_b || span.length >= 0x400,
                     "uses a PGM range that this revision reserves"))
        span.length = 0;
    return span;
}

void sim_uc_enter_program_mode(struct sim_panel *panel)
{
    if (!sim_is(panel, SIM_UC8151C) || panel->logic.registers[SIM_UC_PGM][0] == SIM_UC_CHECK_CODE)
        panel->logic.uc.program_mode = true;
    panel->logic.uc.staged = 0;
}

static bool spares_makers_area(const struct sim_panel *panel, struct span span)
{
    size_t bank_bytes = panel->chip->otp_bytes / 2U;

    for (size_t i = 0; i < span.length; i++) {
        if ((span.start + i) % bank_bytes >= bank_bytes - SIM_UC_MAKERS_BYTES &&
            panel->staging[i] != 0xff)
            return false;
    }
    return true;
}

/* A short or trespassing image is reported and then burned all the same, as a chip might. */
void sim_uc_burn(struct sim_panel *panel)
{
    if (!sim_require(panel, panel->logic.uc.program_mode, "came outside program mode"))
        return;

    struct span span = selected_span(panel);
    sim_require(panel, panel->logic.uc.staged >= span.length,
                "burns before DTM1 has filled the whole range");
    sim_require(panel, spares_makers_area(panel, span), "burns into the chip maker's area");
    sim_fuses_burn(panel, &panel->kept.otp.cells[span.start], panel->staging, span.length);
}

int sim_uc_give_otp(struct sim_panel *panel, size_t index)
{
    struct span span = selected_span(panel);

    sim_require(panel, !panel->bench->vpp_on, "reads the OTP with VPP on");
    if (index == 0)
        return (uint8_t)sim_panel_random(panel);
    if (index > span.length)
        return SIM_FLOATING;

    size_t address = span.start + index - 1;
    if (sim_has_fault(panel, SIM_LOOK_ALIKE) && address < sizeof(look_alike_header))
        return look_alike_header[address];
    return panel->kept.otp.cells[address];
}
