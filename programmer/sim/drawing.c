/* A refresh: from the RAM, along the gates and sources, to the glass and its border. */
#include "programmer/sim/panel.h"

#define MV_US_PER_MV_S 1000000

static unsigned ram_bit(const struct sim_panel *panel, int plane, unsigned x, unsigned y)
{
    return sim_bits(panel->image->ram[plane][y][x / 8], 7 - x % 8, 1);
}

/* The SSD oscillators are good to 5%. */
static uint64_t by_own_clock(const struct sim_panel *panel, uint64_t ticks)
{
    if (sim_has_habit(panel, SIM_FAST_CLOCK))
        return ticks * 100 / 105;
    return sim_has_habit(panel, SIM_SLOW_CLOCK) ? ticks * 100 / 95 : ticks;
}

/* Counted from the other end, a line that is past the end wraps round to a huge number. */
static unsigned counted(unsigned line, unsigned lines, bool reversed)
{
    return reversed ? lines - 1 - line : line;
}

/* False if that bit of the RAM has no pixel. */
static bool find_pixel(const struct sim_options *options, struct sim_scan scan, unsigned x,
                       unsigned y, size_t *at)
{
    const struct sim_mount *mount = &options->mount;
    unsigned wired_sources = (options->width + 7U) / 8 * 8;

    if (mount->is_known) {
        x = counted(x, scan.sources, scan.sources_reversed);
        x = counted(x, wired_sources, mount->sources_reversed);
        y = counted(y, scan.gates, scan.gates_reversed);
        y = counted(y, options->height, mount->gates_reversed);
    }
    *at = (size_t)y * options->width + x;
    return x < options->width && y < options->height;
}

static void draw_pixels(struct sim_panel *panel, const struct sim_drawing *drawing)
{
    struct sim_stroke *record = panel->bench->record;
    uint8_t *glass = panel->image->glass;
    struct sim_area area = drawing->area;
    size_t at;

    for (unsigned y = area.top; y < MIN(area.bottom, panel->chip->gates); y++) {
        for (unsigned x = area.left; x < MIN(area.right, panel->chip->sources); x++) {
            if (!find_pixel(&panel->kept.options, drawing->scan, x, y, &at))
                continue;

            const struct sim_stroke *stroke =
                &drawing->strokes[2 * ram_bit(panel, SIM_OLD_PLANE, x, y) +
                                  ram_bit(panel, SIM_NEW_PLANE, x, y)];
            glass[at] = sim_stroke_apply(stroke, glass[at]);
            if (record)
                record[at] = sim_stroke_then(record[at], *stroke);
        }
    }
}

static void draw_border(struct sim_border *border, const struct sim_stroke *stroke)
{
    int64_t half = stroke->shift < 0 ? -MV_US_PER_MV_S / 2 : MV_US_PER_MV_S / 2;
    int64_t net_mv_s = border->net_mv_s - (stroke->shift + half) / MV_US_PER_MV_S;

    border->shade = sim_stroke_apply(stroke, border->shade);
    border->net_mv_s = (int32_t)MIN(MAX(net_mv_s, INT32_MIN), INT32_MAX);
}

uint64_t sim_strokes_ticks(const struct sim_stroke strokes[SIM_STROKES])
{
    uint64_t longest = 0;

    for (int i = 0; i < SIM_STROKES; i++)
        longest = MAX(longest, strokes[i].ticks);
    return longest;
}

void sim_panel_draw(struct sim_panel *panel, const struct sim_drawing *drawing)
{
    draw_pixels(panel, drawing);
    draw_border(&panel->kept.border, &drawing->border);
    sim_panel_work_for(panel, by_own_clock(panel, sim_strokes_ticks(drawing->strokes)));
    panel->work = SIM_REFRESHING;
    panel->bench->counters.refreshes++;
    panel->changed = true;
}
