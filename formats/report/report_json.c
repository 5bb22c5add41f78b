/* A check's report as JSON. */
#include "formats/report/writer.h"

static void begin(struct check_report *report)
{
    buffer_printf(&report->out, "{\"version\": 1, \"strict\": %s, \"files\": [",
                  report->strict ? "true" : "false");
}

static void add(struct check_report *report, const struct checked_file *file)
{
    static const char *const verdicts[] = {"passed", "failed", "unreadable"};

    report_put_item(report,
                    json_pack("{s:o, s:s?, s:s, s:o}", "path", json_from_text(file->path),
                              "controller", file->controller, "verdict", verdicts[file->verdict],
                              "findings", json_from_findings(file->findings)));
}

static void end(struct check_report *report)
{
    const struct report_totals *totals = &report->totals;

    buffer_printf(&report->out,
                  "\n], \"summary\": {\"files\": %zu, \"passed\": %zu, \"failed\": %zu, "
                  "\"unreadable\": %zu, \"skipped\": %zu, \"errors\": %zu, \"warnings\": %zu, "
                  "\"waived\": %zu}, \"passed\": %s}\n",
                  totals->files, totals->verdicts[VERDICT_PASSED], totals->verdicts[VERDICT_FAILED],
                  totals->verdicts[VERDICT_UNREADABLE], totals->skipped, totals->errors,
                  totals->warnings, totals->waived,
                  totals->verdicts[VERDICT_PASSED] == totals->files ? "true" : "false");
}

const struct report_writer report_json = {begin, add, end};
