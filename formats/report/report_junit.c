/* JUnit XML: a test case for each file. The totals come first, so the cases are held back. */
#include "formats/base/diagnostic.h"
#include "formats/base/markup.h"
#include "formats/report/writer.h"

static bool fails_the_file(const struct check_report *report, const struct finding *finding)
{
    return !finding->waiver &&
           finding->severity >= (report->strict ? SEVERITY_WARNING : SEVERITY_ERROR);
}

static void put_lines(struct check_report *report, const struct checked_file *file, bool failing)
{
    struct buffer line = {0};

    for (size_t i = 0; i < file->findings->count; i++) {
        if (fails_the_file(report, &file->findings->items[i]) != failing)
            continue;
        buffer_truncate(&line, 0);
        diagnostic_put_finding(&line, file->path, &file->findings->items[i]);
        markup_put_text(&report->held, buffer_text(&line));
        buffer_put(&report->held, '\n');
    }
    report->held.failed |= line.failed;
    buffer_free(&line);
}

static void put_failure(struct check_report *report, const struct checked_file *file,
                        const struct finding *first)
{
    const char *element = file->verdict == VERDICT_UNREADABLE ? "error" : "failure";

    buffer_printf(&report->held, "<%s type=\"%s\" message=\"", element,
                  first->check ? first->check : RULE_INPUT);
    markup_put_text(&report->held, first->message);
    buffer_puts(&report->held, "\">");
    put_lines(report, file, true);
    buffer_printf(&report->held, "</%s>", element);
}

static void add(struct check_report *report, const struct checked_file *file)
{
    struct buffer *out = &report->held;
    size_t failing = 0;

    buffer_puts(out, "    <testcase classname=\"epdwave.check\" name=\"");
    markup_put_text(out, file->path);
    buffer_puts(out, "\">");
    for (size_t i = 0; i < file->findings->count; i++)
        if (fails_the_file(report, &file->findings->items[i]) && failing++ == 0)
            put_failure(report, file, &file->findings->items[i]);
    if (failing < file->findings->count) {
        buffer_puts(out, "<system-out>");
        put_lines(report, file, false);
        buffer_puts(out, "</system-out>");
    }
    buffer_puts(out, "</testcase>\n");
}

static void put_opening(struct check_report *report, const char *start)
{
    const struct report_totals *totals = &report->totals;

    buffer_printf(&report->out,
                  "%s name=\"epdwave check\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\">\n",
                  start, totals->files, totals->verdicts[VERDICT_FAILED],
                  totals->verdicts[VERDICT_UNREADABLE]);
}

static void end(struct check_report *report)
{
    buffer_puts(&report->out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    put_opening(report, "<testsuites");
    put_opening(report, "  <testsuite");
    buffer_puts(&report->out, buffer_text(&report->held));
    buffer_puts(&report->out, "  </testsuite>\n</testsuites>\n");
    report->out.failed |= report->held.failed;
}

const struct report_writer report_junit = {.add = add, .end = end};
