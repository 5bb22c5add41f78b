/* A check's report for people. */
#include "formats/base/diagnostic.h"
#include "formats/report/writer.h"

static void add(struct check_report *report, const struct checked_file *file)
{
    for (size_t i = 0; i < file->findings->count; i++) {
        diagnostic_put_finding(&report->out, file->path, &file->findings->items[i]);
        buffer_put(&report->out, '\n');
    }
}

static void end(struct check_report *report)
{
    const struct report_totals *totals = &report->totals;
    struct buffer *out = &report->out;

    buffer_printf(out, "%zu file%s: %zu passed, %zu failed", totals->files, PLURAL(totals->files),
                  totals->verdicts[VERDICT_PASSED], totals->verdicts[VERDICT_FAILED]);
    if (totals->verdicts[VERDICT_UNREADABLE] > 0)
        buffer_printf(out, ", %zu unreadable", totals->verdicts[VERDICT_UNREADABLE]);
    if (totals->errors + totals->warnings + totals->waived > 0)
        buffer_printf(out, " (%zu error%s, %zu warning%s, %zu waived)", totals->errors,
                      PLURAL(totals->errors), totals->warnings, PLURAL(totals->warnings),
                      totals->waived);
    if (totals->luts + totals->luts_skipped > 0)
        buffer_printf(out, "; %zu LUT%s in source code", totals->luts, PLURAL(totals->luts));
    if (totals->luts_skipped > 0)
        buffer_printf(out, ", and %zu more skipped by rules", totals->luts_skipped);
    if (totals->skipped > 0)
        buffer_printf(out, "; %zu other file%s skipped", totals->skipped, PLURAL(totals->skipped));
    buffer_put(out, '\n');
}

const struct report_writer report_text = {.add = add, .end = end};
