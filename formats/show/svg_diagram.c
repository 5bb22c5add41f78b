#include "formats/show/svg_diagram.h"

#include "formats/show/captions.h"

enum {
    GROUPS_HEIGHT = 22,
    VOLTAGE_HEIGHT = 52,
    CHARGE_HEIGHT = 36,
    GAP = 14,
    AXIS_HEIGHT = 44,
    MOST_TICKS = 12,
};

const char svg_diagram_style[] =
    "svg text { font-family: system-ui, 'Segoe UI', Helvetica, Arial, sans-serif;"
    " font-size: 12px; fill: #1f2733 }\n"
    "svg .name { font-size: 13px; font-weight: bold }\n"
    "svg .small { font-size: 10px; fill: #5b6675 }\n"
    "svg .caption { font-size: 11px; fill: #5b6675 }\n"
    "svg .middle { text-anchor: middle }\n"
    "svg .end { text-anchor: end }\n"
    "svg .grid { stroke: #e8ebf0 }\n"
    "svg .zero, svg .rule { stroke: #c5ccd6 }\n"
    "svg .bracket { stroke: #9aa4b2; fill: none }\n"
    "svg .trace { stroke: #1f2733; stroke-width: 1.1; fill: none }\n"
    "svg .charge { stroke: #12857a; fill: #12857a; fill-opacity: .16 }\n"
    "svg .H { fill: #46536a }\n"
    "svg .L { fill: #cfe3f7 }\n"
    "svg .R { fill: #d6453d }\n"
    "svg .Z { fill: #f3dc9b }\n"
    "svg .X { fill: #e9a8e0 }\n"
    "svg .on-H, svg .on-R { fill: #fff }\n"
    "svg .on-L { fill: #1f2733 }\n";

static unsigned row_height(const struct chart *chart, const struct chart_row *row)
{
    unsigned height = GROUPS_HEIGHT + VOLTAGE_HEIGHT + GAP;

    if (row->name == ROW_VCOM)
        return height;
    return height + (chart->vcom_swings ? VOLTAGE_HEIGHT + GAP : 0) + CHARGE_HEIGHT + GAP;
}

unsigned svg_diagram_height(const struct chart *chart)
{
    unsigned height = AXIS_HEIGHT;

    for (size_t i = 0; i < chart->row_count; i++)
        height += row_height(chart, &chart->rows[i]);
    return chart->figures.frames > 0 ? height : 0;
}

static void put_rule(struct buffer *out, double y)
{
    buffer_printf(out, "<path class=\"rule\" d=\"M%d %.1fH%d\"/>\n", SVG_MARGIN, y + 0.5,
                  SVG_WIDTH - SVG_MARGIN);
}

static void put_caption(const struct strip *strip, double below_top, const char *text)
{
    svg_put_text(strip->out, "caption", SVG_MARGIN, strip->top + below_top, text);
}

static void move_down(struct strip *strip, double height)
{
    strip->top += strip->height + GAP;
    strip->height = height;
}

static void put_what_ink_sees(struct strip strip, struct buffer *storage)
{
    put_caption(&strip, 39, caption_of_flashes(strip.row->flashes).text);
    if (strip.chart->vcom_swings) {
        move_down(&strip, VOLTAGE_HEIGHT);
        put_caption(&strip, 30, "source minus VCOM");
        strip_curve(&strip, CURVE_ACROSS, storage);
        strip_put_voltage(&strip, CURVE_ACROSS);
    }
    move_down(&strip, CHARGE_HEIGHT);
    put_caption(&strip, 15, "running charge,");
    put_caption(&strip, 29,
                caption_printf("ends at %s", caption_of_charge(strip.row->volt_seconds).text).text);
    strip_put_charge(&strip);
}

static struct strip placed(struct strip strip, double top, double height)
{
    strip.top = top;
    strip.height = height;
    return strip;
}

static void put_row(struct buffer *out, const struct chart *chart, const struct chart_row *row,
                    double top, bool with_targets)
{
    struct strip whole = {out, chart, row, .top = top + 1, .height = row_height(chart, row) - 1.0};
    struct buffer storage = {0};

    strip_curve(&whole, CURVE_LANE, &storage);
    struct strip groups = placed(whole, top, GROUPS_HEIGHT - 2);
    struct strip voltage = placed(whole, top + GROUPS_HEIGHT, VOLTAGE_HEIGHT);

    buffer_printf(out, "<g data-row=\"%s\">\n", row_names[row->name]);
    if (with_targets)
        strip_put_targets(&whole);
    put_rule(out, top);
    svg_put_text(out, "name", SVG_MARGIN, voltage.top + 7, row_names[row->name]);
    put_caption(&voltage, 24, caption_of_frames(chart->figures.lanes[row->lane].frames).text);
    if (row->name == chart->border_drift.rows[0])
        put_caption(&voltage, 54, "the border follows it");
    strip_put_groups(&groups);
    strip_put_voltage(&voltage, CURVE_LANE);
    if (row->name != ROW_VCOM)
        put_what_ink_sees(voltage, &storage);
    buffer_puts(out, "</g>\n");
    buffer_free(&storage);
}

static void put_time_axis(struct buffer *out, const struct chart *chart, double top, double bottom)
{
    double tick_seconds = chart_tick_seconds(chart, MOST_TICKS);

    for (unsigned tick = 0; tick * tick_seconds <= chart->figures.seconds + 1e-6; tick++) {
        double x = svg_x_at(chart, tick * tick_seconds);

        buffer_printf(out, "<path class=\"grid\" d=\"M%.1f %.1fV%.1f\"/>\n", x, top, bottom + 4);
        svg_put_text(out, "small middle", x, bottom + 15,
                     caption_printf("%.12g s", tick * tick_seconds).text);
    }
    put_rule(out, bottom);
}

static void put_legend(struct buffer *out, const struct chart *chart, double y)
{
    static const char *const meanings[LEVEL_COUNT] = {
        [LEVEL_H] = "H: to black", [LEVEL_L] = "L: to white",  [LEVEL_R] = "R: second rail",
        [LEVEL_Z] = "Z: floating", [LEVEL_X] = "X: forbidden",
    };
    int x = PLOT_LEFT;

    for (enum level level = LEVEL_H; level < LEVEL_COUNT; level++) {
        if (!chart_uses(chart, level))
            continue;
        buffer_printf(out, "<path class=\"%c\" d=\"M%d %.1fh14v-9h-14z\"/>\n", LEVEL_LETTERS[level],
                      x, y + 1);
        svg_put_text(out, "small", x + 19, y, meanings[level]);
        x += 110;
    }
    svg_put_text(out, "small end", SVG_WIDTH - SVG_MARGIN, y, "Steps are labelled in frames");
}

void svg_put_diagram(struct buffer *out, const struct chart *chart, double top, bool with_targets)
{
    unsigned height = svg_diagram_height(chart);

    if (height == 0)
        return;
    put_time_axis(out, chart, top, top + height - AXIS_HEIGHT);
    put_legend(out, chart, top + height - 8);
    for (size_t i = 0; i < chart->row_count; i++) {
        put_row(out, chart, &chart->rows[i], top, with_targets);
        top += row_height(chart, &chart->rows[i]);
    }
}
