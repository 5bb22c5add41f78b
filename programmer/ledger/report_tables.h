/* What a report shows of a summary, and in which words. */
#ifndef PROGRAMMER_LEDGER_REPORT_TABLES_H
#define PROGRAMMER_LEDGER_REPORT_TABLES_H

#include "formats/base/json.h"

#define REPORT_MAX_COLUMNS 12

enum cell_style {
    CELL_TEXT,
    CELL_TIME, /* to the minute, from ISO 8601 */
    CELL_COUNT,
    CELL_PERCENT,
    CELL_RATIO,
    CELL_VOLTS,   /* from millivolts */
    CELL_SECONDS, /* from microseconds */
};

struct report_column {
    const char *key;
    const char *heading;
    enum cell_style style;
};

struct report_table {
    const char *key;
    const char *title;
    struct report_column columns[REPORT_MAX_COLUMNS]; /* one without a key ends them */
    bool has_histograms;
    bool has_control_charts;
};

/* Each ends with an entry that has no key. A table without rows is left out of a report. */
extern const struct report_column report_totals[];
extern const struct report_table report_tables[];

/* Replaces the buffer's contents with the cell as one printable line, and returns that. */
const char *report_cell(struct buffer *cell, const json_t *row, const struct report_column *column);

/* The rows of "vcom_distribution" that belong to one row of "vcom", lowest voltage first. */
struct histogram {
    const json_t *bins;
    size_t first;
    size_t end;
    double least_mv;
    double most_mv;
    double tallest;
};

struct histogram_bin {
    double vcom_mv;
    double units;
    bool within_limits;
};

struct histogram histogram_of(const json_t *summary, const json_t *group);
struct histogram_bin histogram_bin(const struct histogram *histogram, size_t index);

#endif
