/* temperature-coverage: a temperature that no band serves gets no update at all. */
#include "lutlib/checks/inspection.h"

static void report_gap(const struct inspection *inspection, const struct entry *beside,
                       struct temperatures gap)
{
    inspection_report(inspection, SEVERITY_WARNING, beside->origin.band,
                      "no band serves temperatures %s; widen this band or add one",
                      temperatures_text(gap).text);
}

static void report_short_of_panel(const struct inspection *inspection,
                                  const struct entry *outermost, const char *verb, int32_t edge_mc,
                                  int32_t panel_mc)
{
    inspection_report(inspection, SEVERITY_WARNING, outermost->origin.band,
                      "the bands %s %s, but %s is rated to %s; widen this band or add one", verb,
                      quantity_text(edge_mc, UNIT_CELSIUS).text,
                      inspection->document->target.panel->name,
                      quantity_text(panel_mc, UNIT_CELSIUS).text);
}

static void check_waveform(const struct inspection *inspection, struct series series)
{
    const struct entry *coldest = series.entries;
    const struct panel *panel = inspection->document->target.panel;
    const struct entry *warmest = coldest;

    for (const struct entry *entry = coldest + 1; entry < coldest + series.count; entry++) {
        struct temperatures gap = {warmest->temperatures.up_to_mc, entry->temperatures.above_mc};

        if (gap.above_mc < gap.up_to_mc)
            report_gap(inspection, entry, gap);
        if (entry->temperatures.up_to_mc > warmest->temperatures.up_to_mc)
            warmest = entry;
    }
    if (!panel || !panel->temperature_mc.given)
        return;
    if (coldest->temperatures.above_mc >= panel->temperature_mc.least)
        report_short_of_panel(inspection, coldest, "start above", coldest->temperatures.above_mc,
                              panel->temperature_mc.least);
    if (warmest->temperatures.up_to_mc < panel->temperature_mc.most)
        report_short_of_panel(inspection, warmest, "end at", warmest->temperatures.up_to_mc,
                              panel->temperature_mc.most);
}

void check_temperature_coverage(const struct inspection *inspection)
{
    for (size_t i = 0; i < document_waveform_count(inspection->document); i++)
        check_waveform(inspection, document_series(inspection->document, i));
}
