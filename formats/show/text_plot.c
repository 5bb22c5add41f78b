#include "formats/show/text_plot.h"

#include <math.h>
#include <string.h>

#include "formats/show/captions.h"

#define LEAST_COLUMNS 40U
#define MOST_COLUMNS 400U
#define COLUMNS_BY_TICK 10
#define MOST_WALKED_STEPS 20000
#define MOST_LINES (LEVEL_COUNT * LEVEL_COUNT) /* every source level against every VCOM level */

/* The curve enters a column at one voltage, leaves at another, and may visit others between. */
struct column {
    int32_t enters_mv;
    int32_t leaves_mv;
    int32_t least_mv;
    int32_t most_mv;
    enum level level; /* at which it leaves */
    double volt_seconds;
};

struct plot {
    struct column columns[MOST_COLUMNS];
    int32_t lines_mv[MOST_LINES]; /* highest first */
    size_t line_count;
};

struct text_pen text_pen_for(struct buffer *out, unsigned line_columns, bool colour)
{
    unsigned columns = MIN(MAX(line_columns, LEAST_COLUMNS), MOST_COLUMNS);

    return (struct text_pen){out, columns - TEXT_MARGIN - 1, colour, NULL};
}

void text_pen_dip(struct text_pen *pen, const char *ink)
{
    if (pen->colour && ink != pen->ink)
        buffer_printf(pen->out, "\033[0%s%sm", ink ? ";" : "", ink ? ink : "");
    pen->ink = ink;
}

void text_pen_end_line(struct text_pen *pen)
{
    struct buffer *out = pen->out;

    while (out->length > 0 && out->data[out->length - 1] == ' ' && !out->failed)
        buffer_truncate(out, out->length - 1);
    text_pen_dip(pen, NULL);
    buffer_put(out, '\n');
}

static void start_line(struct text_pen *pen, const char *label)
{
    text_pen_dip(pen, PEN_FAINT);
    buffer_printf(pen->out, "%*s ", TEXT_MARGIN - 1, label);
}

static unsigned column_at(const struct text_pen *pen, const struct chart *chart, double seconds)
{
    /* The nudge keeps rows whose sums differ in the last place in the same column. */
    double column = seconds / chart->figures.seconds * (pen->columns - 1) + 0.500001;

    return MIN((unsigned)column, pen->columns - 1);
}

static void add_line(struct plot *plot, int32_t mv)
{
    size_t at = 0;

    while (at < plot->line_count && plot->lines_mv[at] > mv)
        at++;
    if (at < plot->line_count && plot->lines_mv[at] == mv)
        return;
    memmove(&plot->lines_mv[at + 1], &plot->lines_mv[at], (plot->line_count++ - at) * sizeof(mv));
    plot->lines_mv[at] = mv;
}

static void add_piece(struct plot *plot, const struct curve_piece *piece, unsigned first,
                      unsigned last)
{
    struct column *edge = &plot->columns[first];
    int32_t mv = piece->last_mv;
    double charge = piece->volt_seconds - edge->volt_seconds;

    add_line(plot, mv);
    edge->leaves_mv = mv;
    edge->least_mv = MIN(edge->least_mv, piece->least_mv);
    edge->most_mv = MAX(edge->most_mv, piece->most_mv);
    edge->level = piece->level;
    for (unsigned at = first + 1; at <= last; at++) {
        double so_far = edge->volt_seconds + charge * (at - first) / (last - first);

        plot->columns[at] = (struct column){mv, mv, mv, mv, piece->level, so_far};
    }
    plot->columns[last].volt_seconds = piece->volt_seconds;
}

static void fill_plot(struct plot *plot, const struct text_pen *pen, const struct chart *chart,
                      const struct chart_row *row, enum curve_kind kind)
{
    struct curve curve;
    struct curve_piece piece;

    *plot = (struct plot){.line_count = 1};
    chart_curve(chart, row, kind, &curve);
    if (row->pieces > MOST_WALKED_STEPS)
        curve.leap_seconds = chart->figures.seconds / pen->columns / 2;
    while (curve_next(&curve, &piece))
        add_piece(plot, &piece, column_at(pen, chart, piece.start_seconds),
                  column_at(pen, chart, piece.end_seconds));
}

static const char *glyph_at(const struct column *column, int32_t mv)
{
    static const char *const glyphs[] = {" ", "╴", "╶", "─", "╵", "┘", "└", "┴",
                                         "╷", "┐", "┌", "┬", "│", "┤", "├", "┼"};
    unsigned left = mv == column->enters_mv;
    unsigned right = mv == column->leaves_mv;
    unsigned up = mv >= column->least_mv && mv < column->most_mv;
    unsigned down = mv > column->least_mv && mv <= column->most_mv;
    unsigned strokes = left | right << 1 | up << 2 | down << 3;

    if (left && right && !up && !down && column->level >= LEVEL_Z)
        return column->level == LEVEL_Z ? "z" : "x";
    return glyphs[strokes];
}

static const char *ink_of(double sign)
{
    return sign > 0 ? PEN_YELLOW : sign < 0 ? PEN_CYAN : NULL;
}

void text_plot_voltage(struct text_pen *pen, const struct chart *chart, const struct chart_row *row,
                       enum curve_kind kind)
{
    const int32_t *level_mv = chart->figures.level_mv;
    struct plot plot;

    fill_plot(&plot, pen, chart, row, kind);
    for (size_t line = 0; line < plot.line_count; line++) {
        int32_t mv = plot.lines_mv[line];

        start_line(pen, caption_of_voltage(mv).text);
        for (const struct column *column = plot.columns; column < plot.columns + pen->columns;
             column++) {
            const char *glyph = glyph_at(column, mv);
            bool is_red = kind == CURVE_LANE && column->level == LEVEL_R && mv == level_mv[LEVEL_R];

            if (glyph[0] != ' ')
                text_pen_dip(pen, is_red ? PEN_RED : ink_of(mv));
            buffer_puts(pen->out, is_red && strcmp(glyph, "─") == 0 ? "═" : glyph);
        }
        text_pen_end_line(pen);
    }
}

/* The height of a bar is the size of the charge, on a scale that all rows share. */
static void put_charge_bars(struct text_pen *pen, const struct chart *chart,
                            const struct plot *plot, int sign)
{
    static const char *const bars[] = {" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    const long highest = ARRAY_SIZE(bars) - 1;
    double scale = MAX(chart->most_volt_seconds, -chart->least_volt_seconds);
    long heights[MOST_COLUMNS];
    bool any = false;

    for (unsigned at = 0; at < pen->columns; at++) {
        double share = scale > 0 ? sign * plot->columns[at].volt_seconds / scale : 0;

        heights[at] = MIN(MAX(lround(ceil(share * (double)highest - 1e-3)), 0), highest);
        any |= heights[at] > 0;
    }
    if (!any)
        return;
    start_line(pen, sign > 0 ? "charge +" : "charge -");
    text_pen_dip(pen, ink_of(sign));
    for (unsigned at = 0; at < pen->columns; at++)
        buffer_puts(pen->out, bars[heights[at]]);
    text_pen_end_line(pen);
}

void text_plot_charge(struct text_pen *pen, const struct chart *chart, const struct chart_row *row)
{
    struct plot plot;

    fill_plot(&plot, pen, chart, row, CURVE_ACROSS);
    put_charge_bars(pen, chart, &plot, 1);
    put_charge_bars(pen, chart, &plot, -1);
}

void text_plot_time_axis(struct text_pen *pen, const struct chart *chart)
{
    double tick_seconds = chart_tick_seconds(chart, pen->columns / COLUMNS_BY_TICK);
    bool is_tick[MOST_COLUMNS] = {false};
    char labels[MOST_COLUMNS + 1] = "";

    memset(labels, ' ', pen->columns);
    for (unsigned tick = 0; tick * tick_seconds <= chart->figures.seconds + 1e-6; tick++) {
        unsigned at = column_at(pen, chart, tick * tick_seconds);
        struct caption label = caption_printf("%.12g s", tick * tick_seconds);
        size_t length = strlen(label.text);

        is_tick[at] = true;
        if (at + length <= pen->columns)
            memcpy(labels + at, label.text, length);
    }
    start_line(pen, "");
    for (unsigned at = 0; at < pen->columns; at++)
        buffer_puts(pen->out, is_tick[at] ? "┬" : "─");
    text_pen_end_line(pen);
    start_line(pen, "");
    buffer_puts(pen->out, labels);
    text_pen_end_line(pen);
}
