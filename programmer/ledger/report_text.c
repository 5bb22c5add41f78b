/* A ledger's report for a terminal. */
#include <math.h>
#include <string.h>

#include "programmer/ledger/report.h"
#include "programmer/ledger/report_tables.h"

#define LABEL_COLUMNS 18
#define BAR_COLUMNS 40

static size_t count_characters(const char *text)
{
    size_t count = 0;

    for (; *text; text++)
        count += ((unsigned char)*text & 0xc0) != 0x80;
    return count;
}

/* A NULL row is the headings. */
static const char *text_of(struct buffer *cell, const json_t *row,
                           const struct report_column *column)
{
    return row ? report_cell(cell, row, column) : column->heading;
}

static void put_row(struct buffer *out, struct buffer *cell, const struct report_table *table,
                    const size_t widths[], const json_t *row)
{
    for (size_t i = 0; table->columns[i].key; i++) {
        const char *text = text_of(cell, row, &table->columns[i]);
        int padding = (int)(widths[i] - count_characters(text));

        if (table->columns[i].style != CELL_TEXT)
            buffer_printf(out, "  %*s%s", padding, "", text);
        else
            buffer_printf(out, "  %s%*s", text, table->columns[i + 1].key ? padding : 0, "");
    }
    buffer_put(out, '\n');
}

static void put_table(struct buffer *out, struct buffer *cell, const struct report_table *table,
                      const json_t *rows)
{
    size_t widths[REPORT_MAX_COLUMNS] = {0};

    for (size_t i = 0; table->columns[i].key; i++) {
        /* The index after the last gives NULL, which measures the heading. */
        for (size_t row = 0; row <= json_array_size(rows); row++) {
            size_t width =
                count_characters(text_of(cell, json_array_get(rows, row), &table->columns[i]));

            widths[i] = MAX(widths[i], width);
        }
    }
    buffer_printf(out, "\n%s\n", table->title);
    put_row(out, cell, table, widths, NULL);
    for (size_t row = 0; row < json_array_size(rows); row++)
        put_row(out, cell, table, widths, json_array_get(rows, row));
}

static void put_histogram(struct buffer *out, const char *panel, struct histogram histogram)
{
    buffer_printf(out, "\n  %s, limits %.3fV to %.3fV\n", panel, histogram.least_mv / 1e3,
                  histogram.most_mv / 1e3);
    for (size_t i = histogram.first; i < histogram.end; i++) {
        struct histogram_bin bin = histogram_bin(&histogram, i);

        buffer_printf(out, "  %7.3fV %7.0f ", bin.vcom_mv / 1e3, bin.units);
        for (int left = (int)ceil(BAR_COLUMNS * bin.units / histogram.tallest); left > 0; left--)
            buffer_put(out, '#');
        buffer_puts(out, bin.within_limits ? "\n" : " out of limits\n");
    }
}

void ledger_summary_put_text(struct buffer *out, const json_t *summary)
{
    struct buffer cell = {0};

    for (const struct report_column *total = report_totals; total->key; total++)
        buffer_printf(out, "%-*s %s\n", LABEL_COLUMNS, total->heading,
                      report_cell(&cell, json_object_get(summary, "totals"), total));
    for (const struct report_table *table = report_tables; table->key; table++) {
        const json_t *rows = json_object_get(summary, table->key);

        if (json_array_size(rows) > 0)
            put_table(out, &cell, table, rows);
        for (size_t i = 0; table->has_histograms && i < json_array_size(rows); i++)
            put_histogram(out, report_cell(&cell, json_array_get(rows, i), &table->columns[0]),
                          histogram_of(summary, json_array_get(rows, i)));
    }
    out->failed |= cell.failed;
    buffer_free(&cell);
}
