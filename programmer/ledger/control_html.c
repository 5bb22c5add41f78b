/* A control chart as SVG, in the styles of report_html.c. */
#include <math.h>
#include <string.h>

#include "formats/base/markup.h"
#include "programmer/ledger/control.h"

#define WIDTH 880.0
#define HEIGHT 190.0
#define LEFT 110.0
#define MARGIN 12.0
#define BASE 160.0
#define LEAST_SPAN_MV 200.0
#define MINUTE_LENGTH 16 /* of "2025-03-01T08:00" */

struct scale {
    double low_mv;
    double high_mv;
    size_t count;
};

static const struct {
    const char *key;
    const char *name;
    const char *style;
} levels[] = {
    {"upper_mv", "upper", "limit"},
    {"mean_mv", "mean", "mean"},
    {"lower_mv", "lower", "limit"},
};

static const char *text_of(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static void widen(struct scale *scale, const json_t *value)
{
    if (!json_is_number(value))
        return;
    scale->low_mv = fmin(scale->low_mv, json_number_value(value));
    scale->high_mv = fmax(scale->high_mv, json_number_value(value));
}

static struct scale scale_of(const json_t *chart, const json_t *points)
{
    struct scale scale = {INFINITY, -INFINITY, json_array_size(points)};

    for (size_t i = 0; i < ARRAY_SIZE(levels); i++)
        widen(&scale, json_object_get(chart, levels[i].key));
    for (size_t i = 0; i < scale.count; i++)
        widen(&scale, json_object_get(json_array_get(points, i), "vcom_mv"));

    double lack_mv = fmax(0, LEAST_SPAN_MV - (scale.high_mv - scale.low_mv));
    return (struct scale){scale.low_mv - lack_mv / 2, scale.high_mv + lack_mv / 2, scale.count};
}

static double x_at(const struct scale *scale, size_t index)
{
    return LEFT + (WIDTH - LEFT - MARGIN) * ((double)index + 0.5) / (double)scale->count;
}

static double y_of(const struct scale *scale, const json_t *mv)
{
    return BASE - (BASE - MARGIN) * (json_number_value(mv) - scale->low_mv) /
                      (scale->high_mv - scale->low_mv);
}

static void put_levels(struct buffer *out, const struct scale *scale, const json_t *chart)
{
    for (size_t i = 0; i < ARRAY_SIZE(levels); i++) {
        const json_t *mv = json_object_get(chart, levels[i].key);
        double y = y_of(scale, mv);

        if (json_is_number(mv))
            buffer_printf(out,
                          "<line class=\"%s\" x1=\"%.0f\" x2=\"%.0f\" y1=\"%.1f\" y2=\"%.1f\"/>"
                          "<text x=\"%.0f\" y=\"%.1f\">%s %.3fV</text>\n",
                          levels[i].style, LEFT, WIDTH, y, y, LEFT / 2, y + 4, levels[i].name,
                          json_number_value(mv) / 1e3);
    }
}

static void put_point(struct buffer *out, const struct scale *scale, const json_t *chart,
                      size_t index)
{
    const json_t *point = json_array_get(json_object_get(chart, "points"), index);
    const json_t *lower = json_object_get(chart, "lower_mv");
    const json_t *value = json_object_get(point, "vcom_mv");
    const char *kind = text_of(point, "kind");
    double mv = json_number_value(value);
    bool is_beyond = strcmp(kind, "unit") == 0 && json_is_number(lower) &&
                     (mv < json_number_value(lower) ||
                      mv > json_number_value(json_object_get(chart, "upper_mv")));

    buffer_printf(out, "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"%d\"><title>%s, %.3fV, ",
                  is_beyond ? "outside" : kind, x_at(scale, index), y_of(scale, value),
                  strcmp(kind, "unit") == 0 ? 3 : 5, kind, mv / 1e3);
    markup_put_text(out, text_of(point, "started_at"));
    buffer_puts(out, "</title></circle>\n");
}

static void put_time(struct buffer *out, double x, const json_t *point)
{
    const char *time = text_of(point, "started_at");

    buffer_printf(out, "<text x=\"%.0f\" y=\"%.0f\">%.*s</text>\n", x, HEIGHT - 6,
                  (int)MIN(strspn(time, "0123456789-:T"), MINUTE_LENGTH), time);
}

void control_chart_put_html(struct buffer *out, const json_t *chart)
{
    const json_t *points = json_object_get(chart, "points");
    struct scale scale = scale_of(chart, points);

    buffer_puts(out, "<figure>\n<figcaption>Measured VCOM on ");
    markup_put_text(out, text_of(chart, "station"));
    buffer_puts(out, ", ");
    markup_put_text(out, text_of(chart, "adapter"));
    buffer_printf(out,
                  ". Gold rings are the golden panel, and red ones drift stops.</figcaption>\n"
                  "<svg viewBox=\"0 0 %.0f %.0f\" role=\"img\" "
                  "aria-label=\"Control chart of measured VCOM\">\n<polyline points=\"",
                  WIDTH, HEIGHT);
    for (size_t i = 0; i < scale.count; i++)
        if (strcmp(text_of(json_array_get(points, i), "kind"), "golden") != 0)
            buffer_printf(out, "%.1f,%.1f ", x_at(&scale, i),
                          y_of(&scale, json_object_get(json_array_get(points, i), "vcom_mv")));
    buffer_puts(out, "\"/>\n");
    put_levels(out, &scale, chart);
    for (size_t i = 0; i < scale.count; i++)
        put_point(out, &scale, chart, i);
    put_time(out, LEFT + LEFT / 2, json_array_get(points, 0));
    put_time(out, WIDTH - LEFT / 2, json_array_get(points, scale.count - 1));
    buffer_puts(out, "</svg>\n</figure>\n");
}
