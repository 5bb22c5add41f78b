/* A ledger's report as an HTML page. */
#include <math.h>

#include "formats/base/markup.h"
#include "programmer/ledger/control.h"
#include "programmer/ledger/report.h"
#include "programmer/ledger/report_tables.h"

#define PLOT_WIDTH 880.0
#define PLOT_TOP 40.0
#define PLOT_BASE 200.0
#define PLOT_HEIGHT 228.0
#define MOST_TICKS 12
#define WIDEST_BIN_MV 100.0

static const char page_head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>Production report</title>\n<style>\n"
    ":root { color-scheme: light dark; --faint: #8884; --good: #3d7fc1; --bad: #d64541 }\n"
    "body { font: 15px/1.45 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto;"
    " padding: 0 1rem }\n"
    "h2 { font-size: 1.15rem; margin: 2rem 0 .5rem }\n"
    "#collisions h2 { color: var(--bad) }\n"
    "section { overflow-x: auto }\n"
    "dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(11.5rem, 1fr));"
    " gap: .6rem }\n"
    "dl div { border: 1px solid var(--faint); border-radius: 6px; padding: .5rem .8rem }\n"
    "dd { margin: 0 }\n"
    "dd.number { font-size: 1.6rem; font-weight: 600 }\n"
    "table { border-collapse: collapse }\n"
    "th, td { border-bottom: 1px solid var(--faint); padding: .3rem .8rem; text-align: left;"
    " vertical-align: top }\n"
    "td:first-child, table .number { white-space: nowrap }\n"
    "table .number { text-align: right; font-variant-numeric: tabular-nums }\n"
    "figure { margin: 1rem 0 }\n"
    "svg text { fill: currentColor; font-size: 12px; text-anchor: middle }\n"
    "svg line { stroke: currentColor }\n"
    "svg .limit { stroke: var(--bad); stroke-dasharray: 5 4 }\n"
    "svg rect { fill: var(--good) }\n"
    "svg polyline { fill: none; stroke: var(--faint); stroke-width: 2 }\n"
    "svg .unit { fill: var(--good) }\n"
    "svg .golden, svg .drift { fill: none; stroke: #c90; stroke-width: 2 }\n"
    "svg .drift { stroke: var(--bad) }\n"
    "svg .outside { fill: var(--bad) }\n"
    "</style>\n</head>\n<body>\n<h1>Production report</h1>\n";

struct axis {
    double left_mv;
    double right_mv;
    double bin_mv;
};

static void put_element(struct buffer *out, const char *tag, enum cell_style style,
                        const char *text)
{
    bool is_number = style != CELL_TEXT && style != CELL_TIME;

    buffer_printf(out, "<%s%s>", tag, is_number ? " class=\"number\"" : "");
    markup_put_text(out, text);
    buffer_printf(out, "</%s>", tag);
}

static void put_table(struct buffer *out, struct buffer *cell, const struct report_table *table,
                      const json_t *rows)
{
    buffer_puts(out, "<table>\n<tr>");
    for (const struct report_column *column = table->columns; column->key; column++)
        put_element(out, "th", column->style, column->heading);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        buffer_puts(out, "</tr>\n<tr>");
        for (const struct report_column *column = table->columns; column->key; column++)
            put_element(out, "td", column->style,
                        report_cell(cell, json_array_get(rows, i), column));
    }
    buffer_puts(out, "</tr>\n</table>\n");
}

/* Wide enough for the limits and every bin; bins are as wide as the nearest two are apart. */
static struct axis axis_of(const struct histogram *histogram)
{
    double left_mv = fmin(histogram->least_mv, histogram_bin(histogram, histogram->first).vcom_mv);
    double right_mv =
        fmax(histogram->most_mv, histogram_bin(histogram, histogram->end - 1).vcom_mv);
    double margin_mv = fmax(WIDEST_BIN_MV, (right_mv - left_mv) / 10);
    double bin_mv = WIDEST_BIN_MV;

    for (size_t i = histogram->first + 1; i < histogram->end; i++)
        bin_mv = fmin(bin_mv, histogram_bin(histogram, i).vcom_mv -
                                  histogram_bin(histogram, i - 1).vcom_mv);
    return (struct axis){left_mv - margin_mv, right_mv + margin_mv, bin_mv};
}

static double x_of(const struct axis *axis, double mv)
{
    return PLOT_WIDTH * (mv - axis->left_mv) / (axis->right_mv - axis->left_mv);
}

static void put_label(struct buffer *out, double x, double y)
{
    buffer_printf(out, "<text x=\"%.1f\" y=\"%.1f\">", x, y);
}

static void put_axis(struct buffer *out, const struct axis *axis)
{
    double step_mv = 100 * ceil((axis->right_mv - axis->left_mv) / 100 / MOST_TICKS);
    double first_mv = step_mv * ceil(axis->left_mv / step_mv + 0.3);

    buffer_printf(out, "<line x2=\"%.0f\" y1=\"%.0f\" y2=\"%.0f\"/>\n", PLOT_WIDTH, PLOT_BASE,
                  PLOT_BASE);
    for (int i = 0; i < MOST_TICKS && first_mv + (i + 0.3) * step_mv < axis->right_mv; i++) {
        put_label(out, x_of(axis, first_mv + i * step_mv), PLOT_BASE + 18);
        buffer_printf(out, "%.1fV</text>\n", (first_mv + i * step_mv) / 1e3);
    }
}

static void put_limit(struct buffer *out, double x, const char *name)
{
    buffer_printf(out, "<line class=\"limit\" x1=\"%.1f\" x2=\"%.1f\" y1=\"18\" y2=\"%.0f\"/>\n", x,
                  x, PLOT_BASE);
    put_label(out, x, 12);
    buffer_printf(out, "%s</text>\n", name);
}

static void put_bar(struct buffer *out, const struct axis *axis, struct histogram_bin bin,
                    double tallest)
{
    double x = x_of(axis, bin.vcom_mv);
    double width = 0.85 * x_of(axis, axis->left_mv + axis->bin_mv);
    double height = fmax(2, (PLOT_BASE - PLOT_TOP) * bin.units / tallest);

    buffer_printf(out,
                  "<rect%s x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\">"
                  "<title>%.3fV: %.0f</title></rect>\n",
                  bin.within_limits ? "" : " class=\"outside\"", x - width / 2, PLOT_BASE - height,
                  width, height, bin.vcom_mv / 1e3, bin.units);
    put_label(out, x, PLOT_BASE - height - 4);
    buffer_printf(out, "%.0f</text>\n", bin.units);
}

static void put_histogram(struct buffer *out, const char *panel, struct histogram histogram)
{
    struct axis axis = axis_of(&histogram);

    buffer_puts(out, "<figure>\n<figcaption>Units by measured VCOM: ");
    markup_put_text(out, panel);
    buffer_printf(out,
                  "</figcaption>\n<svg viewBox=\"0 0 %.0f %.0f\" role=\"img\" "
                  "aria-label=\"Histogram of measured VCOM\">\n",
                  PLOT_WIDTH, PLOT_HEIGHT);
    for (size_t i = histogram.first; i < histogram.end; i++)
        put_bar(out, &axis, histogram_bin(&histogram, i), histogram.tallest);
    put_axis(out, &axis);
    put_limit(out, x_of(&axis, histogram.least_mv), "low limit");
    put_limit(out, x_of(&axis, histogram.most_mv), "high limit");
    buffer_puts(out, "</svg>\n</figure>\n");
}

void ledger_summary_put_html(struct buffer *out, const json_t *summary)
{
    struct buffer cell = {0};

    buffer_printf(out, "%s<dl>\n", page_head);
    for (const struct report_column *total = report_totals; total->key; total++) {
        buffer_printf(out, "<div><dt>%s</dt>", total->heading);
        put_element(out, "dd", total->style,
                    report_cell(&cell, json_object_get(summary, "totals"), total));
        buffer_puts(out, "</div>\n");
    }
    buffer_puts(out, "</dl>\n");
    for (const struct report_table *table = report_tables; table->key; table++) {
        const json_t *rows = json_object_get(summary, table->key);

        if (json_array_size(rows) == 0)
            continue;
        buffer_printf(out, "<section id=\"%s\">\n<h2>%s</h2>\n", table->key, table->title);
        put_table(out, &cell, table, rows);
        for (size_t i = 0; table->has_histograms && i < json_array_size(rows); i++)
            put_histogram(out, report_cell(&cell, json_array_get(rows, i), &table->columns[0]),
                          histogram_of(summary, json_array_get(rows, i)));
        for (size_t i = 0; table->has_control_charts && i < json_array_size(rows); i++)
            control_chart_put_html(out, json_array_get(rows, i));
        buffer_puts(out, "</section>\n");
    }
    buffer_puts(out, "</body>\n</html>\n");
    out->failed |= cell.failed;
    buffer_free(&cell);
}
