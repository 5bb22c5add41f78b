#include "formats/report/report.h"

#include "formats/report/writer.h"

const char *const report_format_names[] = {"text", "json", "sarif", "junit", NULL};

static const struct report_writer *const writers[] = {
    [REPORT_TEXT] = &report_text,
    [REPORT_JSON] = &report_json,
    [REPORT_SARIF] = &report_sarif,
    [REPORT_JUNIT] = &report_junit,
};

void report_put_item(struct check_report *report, json_t *item)
{
    buffer_puts(&report->out, report->items++ ? ",\n  " : "\n  ");
    json_put(&report->out, item);
}

void check_report_begin(struct check_report *report)
{
    if (writers[report->format]->begin)
        writers[report->format]->begin(report);
}

void check_report_add(struct check_report *report, const struct checked_file *file)
{
    struct report_totals *totals = &report->totals;

    totals->files++;
    totals->verdicts[file->verdict]++;
    totals->errors += findings_count(file->findings, SEVERITY_ERROR);
    totals->warnings += findings_count(file->findings, SEVERITY_WARNING);
    for (size_t i = 0; i < file->findings->count; i++)
        totals->waived += file->findings->items[i].waiver != NULL;
    writers[report->format]->add(report, file);
}

void check_report_end(struct check_report *report)
{
    writers[report->format]->end(report);
}

void check_report_free(struct check_report *report)
{
    buffer_free(&report->out);
    buffer_free(&report->held);
}
