/* What a panel really holds: the judge of a burn. It works on a copy of the chip, past the bus. */
#include "programmer/sim/adapter.h"

static struct sim_drive drive_of(const struct sim_stroke *stroke)
{
    return (struct sim_drive){
        .dark_us = stroke->dark_ticks / SIM_TICKS_PER_US,
        .light_us = stroke->light_ticks / SIM_TICKS_PER_US,
        .total_us = stroke->ticks / SIM_TICKS_PER_US,
        .pushes = stroke->pushes,
        .ends_dark = stroke->ends_dark,
    };
}

struct sim_holdings sim_holds(const struct sim *sim, int32_t temperature_c, bool mode_2)
{
    struct sim_panel scratch = sim->panel;
    struct sim_stroke strokes[SIM_STROKES];
    struct sim_holdings held = {0};

    scratch.kept.options.temperature_c = temperature_c;
    sim_panel_reset_registers(&scratch, SIM_BY_READER);
    scratch.chip->family->read_holdings(&scratch, mode_2, &held, strokes);
    if (!held.has_waveform)
        return held;
    held.draws = sim_strokes_draw(strokes);
    for (size_t i = 0; i < SIM_STROKES; i++)
        held.drives[i] = drive_of(&strokes[i]);
    return held;
}

bool sim_otp_draws(const struct sim *sim)
{
    return sim_holds(sim, sim->panel.kept.options.temperature_c, false).draws;
}
