#include "programmer/ledger/report_tables.h"

#include <string.h>

#include "formats/base/text.h"

const struct report_column report_totals[] = {
    {"yield_percent", "Yield", CELL_PERCENT},
    {"first_pass_yield_percent", "First-pass yield", CELL_PERCENT},
    {"units", "Units", CELL_COUNT},
    {"passed", "Passed", CELL_COUNT},
    {"failed", "Failed", CELL_COUNT},
    {"scrapped", "Of those, scrapped", CELL_COUNT},
    {"unfinished", "Unfinished", CELL_COUNT},
    {"unverified", "Passed unverified", CELL_COUNT},
    {"already_done", "Loaded again", CELL_COUNT},
    {"first_at", "From (UTC)", CELL_TIME},
    {"last_at", "To (UTC)", CELL_TIME},
    {0},
};

const struct report_table report_tables[] = {
    {
        .key = "collisions",
        .title = "Collisions",
        .columns = {{"kind", "Kind", CELL_TEXT},
                    {"value", "Value", CELL_TEXT},
                    {"units", "Units", CELL_COUNT},
                    {"stations", "Stations", CELL_TEXT}},
    },
    {
        .key = "causes",
        .title = "Causes of failure",
        .columns = {{"cause", "Cause", CELL_TEXT},
                    {"attempts", "Attempts", CELL_COUNT},
                    {"percent", "Share", CELL_PERCENT},
                    {"latest_message", "Latest message", CELL_TEXT}},
    },
    {
        .key = "vcom",
        .title = "Measured VCOM",
        .columns = {{"panel", "Panel", CELL_TEXT},
                    {"units", "Units", CELL_COUNT},
                    {"least_mv", "Low limit", CELL_VOLTS},
                    {"most_mv", "High limit", CELL_VOLTS},
                    {"mean_mv", "Mean", CELL_VOLTS},
                    {"sigma_mv", "Sigma", CELL_VOLTS},
                    {"min_mv", "Min", CELL_VOLTS},
                    {"max_mv", "Max", CELL_VOLTS},
                    {"cpk", "Cpk", CELL_RATIO}},
        .has_histograms = true,
    },
    {
        .key = "control",
        .title = "Control of VCOM, by adapter",
        .columns = {{"station", "Station", CELL_TEXT},
                    {"adapter", "Adapter", CELL_TEXT},
                    {"panel", "Panel", CELL_TEXT},
                    {"measured", "Latest", CELL_COUNT},
                    {"mean_mv", "Mean", CELL_VOLTS},
                    {"lower_mv", "Lower", CELL_VOLTS},
                    {"upper_mv", "Upper", CELL_VOLTS},
                    {"beyond", "Beyond", CELL_COUNT},
                    {"drift_stops", "Drifts", CELL_COUNT}},
        .has_control_charts = true,
    },
    {
        .key = "cycle",
        .title = "Cycle time of passed units",
        .columns = {{"panel", "Panel", CELL_TEXT},
                    {"units", "Units", CELL_COUNT},
                    {"mean_us", "Mean", CELL_SECONDS},
                    {"median_us", "Median", CELL_SECONDS},
                    {"p95_us", "95th percentile", CELL_SECONDS},
                    {"max_us", "Longest", CELL_SECONDS}},
    },
    {
        .key = "steps",
        .title = "Steps of passed units",
        .columns = {{"panel", "Panel", CELL_TEXT},
                    {"step", "Step", CELL_TEXT},
                    {"mean_us", "Mean", CELL_SECONDS}},
    },
    {
        .key = "adapters",
        .title = "Adapters",
        .columns = {{"station", "Station", CELL_TEXT},
                    {"adapter", "Adapter", CELL_TEXT},
                    {"attempts", "Attempts", CELL_COUNT},
                    {"passed", "Passed", CELL_COUNT},
                    {"pass_percent", "Rate", CELL_PERCENT}},
    },
    {0},
};

static double number_at(const json_t *row, const char *key)
{
    return json_number_value(json_object_get(row, key));
}

static void shorten_time(struct buffer *cell)
{
    if (cell->length != strlen("2026-01-31T23:59:59.999Z"))
        return;
    cell->data[strlen("2026-01-31")] = ' ';
    buffer_truncate(cell, strlen("2026-01-31 23:59"));
}

const char *report_cell(struct buffer *cell, const json_t *row, const struct report_column *column)
{
    const json_t *value = json_object_get(row, column->key);
    double number = json_number_value(value);

    buffer_truncate(cell, 0);
    if (json_is_string(value))
        text_put_printable(cell, json_string_value(value));
    else if (!json_is_number(value))
        buffer_puts(cell, "-");
    else if (column->style == CELL_PERCENT)
        buffer_printf(cell, "%.2f%%", number);
    else if (column->style == CELL_RATIO)
        buffer_printf(cell, "%.2f", number);
    else if (column->style == CELL_VOLTS)
        buffer_printf(cell, "%.3fV", number / 1e3);
    else if (column->style == CELL_SECONDS)
        buffer_printf(cell, "%.2fs", number / 1e6);
    else
        buffer_printf(cell, "%.0f", number);
    if (column->style == CELL_TIME)
        shorten_time(cell);
    return buffer_text(cell);
}

static bool same_group(const json_t *a, const json_t *b)
{
    static const char *const keys[] = {"panel", "least_mv", "most_mv"};

    for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
        if (!json_equal(json_object_get(a, keys[i]), json_object_get(b, keys[i])))
            return false;
    return true;
}

struct histogram histogram_of(const json_t *summary, const json_t *group)
{
    struct histogram histogram = {
        .bins = json_object_get(summary, "vcom_distribution"),
        .least_mv = number_at(group, "least_mv"),
        .most_mv = number_at(group, "most_mv"),
        .tallest = 1,
    };

    for (size_t i = 0; i < json_array_size(histogram.bins); i++) {
        const json_t *bin = json_array_get(histogram.bins, i);

        if (!same_group(bin, group))
            continue;
        if (histogram.end == 0)
            histogram.first = i;
        histogram.end = i + 1;
        histogram.tallest = MAX(histogram.tallest, number_at(bin, "units"));
    }
    return histogram;
}

struct histogram_bin histogram_bin(const struct histogram *histogram, size_t index)
{
    const json_t *bin = json_array_get(histogram->bins, index);
    double vcom_mv = number_at(bin, "vcom_mv");

    return (struct histogram_bin){
        .vcom_mv = vcom_mv,
        .units = number_at(bin, "units"),
        .within_limits = vcom_mv >= histogram->least_mv && vcom_mv <= histogram->most_mv,
    };
}
