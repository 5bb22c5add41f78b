#include "formats/show/svg_strip.h"

#include <math.h>
#include <string.h>

#include "formats/base/markup.h"
#include "formats/show/captions.h"

/* Up to here every step is drawn, however thin, so that the picture can be magnified. */
#define MOST_EXACT_PIECES 1000
#define MERGED_PIECE_WIDTH 1.5
#define BAR_HEIGHT 10.0
#define SMALL_CHARACTER_WIDTH 6.4
#define SMALL_TEXT_HEIGHT 10.0
#define SMALL_TEXT_DROP 3.5 /* from its middle to its baseline */

/* Maps a value to its height in the strip. */
struct scale {
    double zero_y;
    double pixels_by_unit;
};

static double y_at(struct scale scale, double value)
{
    return scale.zero_y - value * scale.pixels_by_unit;
}

double svg_x_at(const struct chart *chart, double seconds)
{
    /* The nudge keeps sums that differ in the last place from being rounded apart. */
    return PLOT_LEFT + seconds / chart->figures.seconds * PLOT_WIDTH + 1e-6;
}

void svg_put_text(struct buffer *out, const char *classes, double x, double y, const char *text)
{
    if (!text[0])
        return;
    buffer_printf(out, "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">", classes, x, y);
    markup_put_text(out, text);
    buffer_puts(out, "</text>\n");
}

void svg_put_step_attribute(struct buffer *out, struct lut_field step)
{
    buffer_printf(out, " data-step=\"%u.%u.%u\"", step.lane, step.group, step.index);
}

void strip_curve(struct strip *strip, enum curve_kind kind, struct buffer *storage)
{
    struct curve curve;
    struct curve_piece piece;

    chart_curve(strip->chart, strip->row, kind, &curve);
    if (strip->row->pieces > MOST_EXACT_PIECES)
        curve.merge_seconds = strip->chart->figures.seconds * MERGED_PIECE_WIDTH / PLOT_WIDTH;
    curve.leap_seconds = curve.merge_seconds;
    buffer_truncate(storage, 0);
    while (curve_next(&curve, &piece))
        buffer_append(storage, &piece, sizeof(piece));
    strip->out->failed |= storage->failed;
    strip->pieces = (const void *)storage->data;
    strip->piece_count = storage->length / sizeof(piece);
}

static void put_rectangle(const struct strip *strip, const struct curve_piece *piece, double top,
                          double bottom)
{
    double left = svg_x_at(strip->chart, piece->start_seconds);

    buffer_printf(strip->out, " x=\"%.2f\" y=\"%.1f\" width=\"%.2f\" height=\"%.1f\"/>\n", left,
                  top, svg_x_at(strip->chart, piece->end_seconds) - left, bottom - top);
}

static void put_axis_mark(const struct strip *strip, const char *classes, double y,
                          const char *label)
{
    buffer_printf(strip->out, "<path class=\"%s\" d=\"M%d %.1fh%d\"/>\n", classes, PLOT_LEFT, y,
                  PLOT_WIDTH);
    svg_put_text(strip->out, "small end", PLOT_LEFT - 6, y + SMALL_TEXT_DROP, label);
}

static bool label_fits(const char *label, double width)
{
    return (double)strlen(label) * SMALL_CHARACTER_WIDTH <= width;
}

static void put_step_label(const struct strip *strip, const struct curve_piece *piece, double top,
                           double bottom)
{
    double left = svg_x_at(strip->chart, piece->start_seconds);
    double right = svg_x_at(strip->chart, piece->end_seconds);
    char letter = LEVEL_LETTERS[piece->level];
    struct caption label = caption_printf(
        "%c%u", letter, chart_group(strip->chart, piece->step)->frames[piece->step.index]);
    bool fits_inside = bottom - top > SMALL_TEXT_HEIGHT && piece->level < LEVEL_Z;
    double y = fits_inside ? (top + bottom) / 2 + SMALL_TEXT_DROP : top - SMALL_TEXT_DROP;

    if (label_fits(label.text, right - left - 2))
        svg_put_text(strip->out,
                     caption_printf("small middle on-%c", fits_inside ? letter : 'G').text,
                     (left + right) / 2, y, label.text);
}

/* Fills the area between the piece and 0 V. A level without a voltage gets a bar instead. */
static void put_area(const struct strip *strip, const struct curve_piece *piece, struct scale scale,
                     enum curve_kind kind)
{
    bool has_no_voltage = kind == CURVE_LANE && piece->level >= LEVEL_Z;
    double top = y_at(scale, MAX(piece->most_mv, 0)) - (has_no_voltage ? BAR_HEIGHT / 2 : 0);
    double bottom = y_at(scale, MIN(piece->least_mv, 0)) + (has_no_voltage ? BAR_HEIGHT / 2 : 0);
    bool is_one_level = kind == CURVE_LANE && piece->least_mv == piece->most_mv;
    enum level fill = is_one_level ? piece->level : piece->most_mv > 0 ? LEVEL_H : LEVEL_L;

    if (bottom > top) {
        buffer_printf(strip->out, "<rect class=\"%c\"", LEVEL_LETTERS[fill]);
        put_rectangle(strip, piece, top, bottom);
    }
    if (kind == CURVE_LANE && piece->has_step)
        put_step_label(strip, piece, top, bottom);
}

static void put_outline(const struct strip *strip, struct scale scale, enum curve_kind kind)
{
    buffer_printf(strip->out, "<path class=\"%s\" d=\"M%d %.1f",
                  kind == CURVE_LANE ? "trace" : "trace across", PLOT_LEFT, scale.zero_y);
    for (size_t i = 0; i < strip->piece_count; i++) {
        const struct curve_piece *piece = &strip->pieces[i];

        if (piece->least_mv != piece->most_mv)
            buffer_printf(strip->out, "V%.1fV%.1f", y_at(scale, piece->least_mv),
                          y_at(scale, piece->most_mv));
        buffer_printf(strip->out, "V%.1fH%.2f", y_at(scale, piece->last_mv),
                      svg_x_at(strip->chart, piece->end_seconds));
    }
    buffer_puts(strip->out, "\"/>\n");
}

void strip_put_voltage(const struct strip *strip, enum curve_kind kind)
{
    const struct chart *chart = strip->chart;
    const int32_t *level_mv = chart->figures.level_mv;
    int32_t red_mv = chart_uses(chart, LEVEL_R) ? level_mv[LEVEL_R] : 0;
    int32_t across_mv = chart->across_mv ? chart->across_mv : level_mv[LEVEL_H];
    int32_t most_mv = kind == CURVE_LANE ? MAX(level_mv[LEVEL_H], red_mv) : across_mv;
    int32_t least_mv = kind == CURVE_LANE ? level_mv[LEVEL_L] : -across_mv;
    double pixels_by_mv = strip->height / (most_mv - least_mv);
    struct scale scale = {strip->top + most_mv * pixels_by_mv, pixels_by_mv};

    put_axis_mark(strip, "grid", y_at(scale, most_mv), caption_of_voltage(most_mv).text);
    put_axis_mark(strip, "zero", scale.zero_y, strip->row->name == ROW_VCOM ? "DC" : "0V");
    put_axis_mark(strip, "grid", y_at(scale, least_mv), caption_of_voltage(least_mv).text);
    for (size_t i = 0; i < strip->piece_count; i++)
        put_area(strip, &strip->pieces[i], scale, kind);
    put_outline(strip, scale, kind);
}

void strip_put_charge(const struct strip *strip)
{
    double least = strip->chart->least_volt_seconds;
    double most = strip->chart->most_volt_seconds;
    double pixels = most > least ? strip->height / (most - least) : 0;
    struct scale scale = {strip->top + (pixels > 0 ? most * pixels : strip->height / 2), pixels};

    if (most > least) {
        put_axis_mark(strip, "grid", y_at(scale, most), caption_of_charge(most).text);
        put_axis_mark(strip, "grid", y_at(scale, least), caption_of_charge(least).text);
    }
    put_axis_mark(strip, "zero", scale.zero_y, "");
    buffer_printf(strip->out, "<path class=\"charge\" d=\"M%d %.1f", PLOT_LEFT, scale.zero_y);
    for (size_t i = 0; i < strip->piece_count; i++)
        buffer_printf(strip->out, " %.2f %.1f",
                      svg_x_at(strip->chart, strip->pieces[i].end_seconds),
                      y_at(scale, strip->pieces[i].volt_seconds));
    buffer_printf(strip->out, "V%.1f\"/>\n", scale.zero_y);
}

static struct caption group_label(const struct chart *chart, struct lut_field step)
{
    const struct program *program = &chart->entry->program;
    unsigned runs = chart_group(chart, step)->runs;
    struct caption label = runs > 1 ? caption_printf(" x%u", runs) : (struct caption){""};

    if (chart->rates_vary)
        label =
            caption_printf("%s %.4gHz", label.text, 1 / chart->figures.frame_seconds[step.group]);
    if (program_gates_on(program, &chart->lut, step.group, 0) ||
        program_gates_on(program, &chart->lut, step.group, 1))
        label = caption_printf("%s all gates on", label.text);
    return label;
}

void strip_put_groups(const struct strip *strip)
{
    const struct chart *chart = strip->chart;
    struct lut_field step = {FIELD_LEVEL, strip->row->lane, 0, 0};
    double bottom = strip->top + strip->height;
    double seconds = 0;

    for (; step.group < chart->lut.lanes[step.lane].live_groups; step.group++) {
        double frames = (double)group_frames(chart_group(chart, step));
        double left = svg_x_at(chart, seconds);

        seconds += frames * chart->figures.frame_seconds[step.group];
        double width = svg_x_at(chart, seconds) - left;
        if (width < 4)
            continue;
        buffer_printf(strip->out, "<path class=\"bracket\" d=\"M%.1f %.1fv-3h%.1fv3\"/>\n",
                      left + 1.5, bottom, width - 3);

        struct caption label = group_label(chart, step);
        if (label.text[0] && label_fits(label.text + 1, width))
            svg_put_text(strip->out, "small middle", left + width / 2, bottom - 6, label.text + 1);
    }
}

void strip_put_targets(const struct strip *strip)
{
    for (size_t i = 0; i < strip->piece_count && strip->pieces[i].has_step; i++) {
        buffer_puts(strip->out, "<rect class=\"target\"");
        svg_put_step_attribute(strip->out, strip->pieces[i].step);
        put_rectangle(strip, &strip->pieces[i], strip->top, strip->top + strip->height);
    }
}
