/* The report's control charts: each adapter's latest measurements of VCOM, in their order. */
#ifndef PROGRAMMER_LEDGER_CONTROL_H
#define PROGRAMMER_LEDGER_CONTROL_H

#include "programmer/ledger/ledger.h"

/* A row for each station, adapter and panel, with its `points`. See docs/process-control.md. */
bool ledger_control_charts(struct ledger *ledger, const struct ledger_filter *filter,
                           json_t **charts, struct error *error);

/* One of those rows, as a figure for the HTML report. */
void control_chart_put_html(struct buffer *out, const json_t *chart);

#endif
