/*
 * A knob is a number in the text that the page may change: {name, line, column, digits, unit}. The
 * page replaces those digits and nothing else, so it needs to know nothing of the language.
 */
#ifndef TOOLS_WORKBENCH_KNOBS_H
#define TOOLS_WORKBENCH_KNOBS_H

#include "formats/show/chart.h"
#include "tools/workbench/draft.h"

/* Replies with the "sliders" of the band's lets, and the "edges" of the chart's steps. */
bool knobs_reply(struct request *request, struct draft *draft, const struct chart *chart,
                 struct error *error);

#endif
