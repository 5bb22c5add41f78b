#include "programmer/sim/glass.h"

#include "programmer/sim/bench.h"

/* 2.4 V s from black to white: a little under the shortest closing push of a vendor's table. */
#define SHADE_MV_US INT64_C(10000000)
#define SWING_MV_US (SIM_WHITE * SHADE_MV_US)
#define NEARLY (SIM_WHITE / 4)

static int64_t moved(const struct sim_stroke *stroke, int64_t position)
{
    return MIN(MAX(position + stroke->shift, stroke->darkest), stroke->lightest);
}

struct sim_stroke sim_stroke(int32_t across_mv, bool red_rail, uint64_t ticks)
{
    bool drives = across_mv != 0 && ticks != 0;

    return (struct sim_stroke){
        .shift = -across_mv * (int64_t)(ticks / SIM_TICKS_PER_US),
        .lightest = SWING_MV_US,
        .pushes = drives,
        .starts_dark = drives && across_mv > 0,
        .ends_dark = drives && across_mv > 0,
        .ends_red = drives && red_rail,
        .ticks = ticks,
        .dark_ticks = across_mv > 0 ? ticks : 0,
        .light_ticks = across_mv < 0 ? ticks : 0,
    };
}

struct sim_stroke sim_stroke_none(void)
{
    return sim_stroke(0, false, 0);
}

struct sim_stroke sim_stroke_then(struct sim_stroke first, struct sim_stroke second)
{
    bool carries_on = first.pushes && second.pushes && first.ends_dark == second.starts_dark;

    return (struct sim_stroke){
        .shift = first.shift + second.shift,
        .darkest = moved(&second, first.darkest),
        .lightest = moved(&second, first.lightest),
        .pushes = first.pushes + second.pushes - carries_on,
        .starts_dark = first.pushes ? first.starts_dark : second.starts_dark,
        .ends_dark = second.pushes ? second.ends_dark : first.ends_dark,
        .ends_red = second.pushes ? second.ends_red : first.ends_red,
        .ticks = first.ticks + second.ticks,
        .dark_ticks = first.dark_ticks + second.dark_ticks,
        .light_ticks = first.light_ticks + second.light_ticks,
    };
}

struct sim_stroke sim_stroke_times(struct sim_stroke stroke, unsigned runs)
{
    struct sim_stroke whole = sim_stroke_none();

    for (unsigned run = 0; run < runs; run++)
        whole = sim_stroke_then(whole, stroke);
    return whole;
}

uint8_t sim_stroke_apply(const struct sim_stroke *stroke, uint8_t pixel)
{
    if (stroke->pushes == 0)
        return pixel;
    if (stroke->ends_red)
        return SIM_RED;

    int64_t position = pixel == SIM_RED ? 0 : pixel * SHADE_MV_US;
    return (uint8_t)((moved(stroke, position) + SHADE_MV_US / 2) / SHADE_MV_US);
}

bool sim_strokes_draw(const struct sim_stroke strokes[SIM_STROKES])
{
    bool black = false;
    bool white = false;

    for (int i = 0; i < SIM_STROKES; i++) {
        uint8_t from_black = sim_stroke_apply(&strokes[i], SIM_BLACK);

        black |= sim_stroke_apply(&strokes[i], SIM_WHITE) <= SIM_BLACK + NEARLY;
        white |= from_black != SIM_RED && from_black >= SIM_WHITE - NEARLY;
    }
    return black && white;
}

void sim_pixel_rgb(uint8_t pixel, uint8_t rgb[3])
{
    uint8_t grey = (uint8_t)(pixel == SIM_RED ? 0 : pixel * 255 / SIM_WHITE);

    rgb[0] = pixel == SIM_RED ? 255 : grey;
    rgb[1] = grey;
    rgb[2] = grey;
}
