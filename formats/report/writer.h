/* One report format. */
#ifndef FORMATS_REPORT_WRITER_H
#define FORMATS_REPORT_WRITER_H

#include "formats/base/json.h"
#include "formats/report/report.h"

struct report_writer {
    void (*begin)(struct check_report *report); /* may be NULL */
    void (*add)(struct check_report *report, const struct checked_file *file);
    void (*end)(struct check_report *report);
};

extern const struct report_writer report_text;
extern const struct report_writer report_json;
extern const struct report_writer report_sarif;
extern const struct report_writer report_junit;

/* Adds a line to the JSON list that is open, and takes over the reference. */
void report_put_item(struct check_report *report, json_t *item);

#endif
