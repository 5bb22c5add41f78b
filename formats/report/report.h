/* The results of checking many files, written one file at a time. See docs/checks.md. */
#ifndef FORMATS_REPORT_REPORT_H
#define FORMATS_REPORT_REPORT_H

#include "lutlib/base/buffer.h"
#include "lutlib/base/findings.h"

enum report_format {
    REPORT_TEXT,
    REPORT_JSON,
    REPORT_SARIF,
    REPORT_JUNIT,
};

/* Ends with NULL. */
extern const char *const report_format_names[];

/* Findings that no check in the table makes, and that therefore cannot be waived. */
#define RULE_INPUT "input"
#define RULE_AGAINST "against"

enum verdict {
    VERDICT_PASSED,
    VERDICT_FAILED,
    VERDICT_UNREADABLE, /* its findings say why */
    VERDICT_COUNT,
};

struct checked_file {
    const char *path;
    const char *controller; /* NULL if it is not known */
    enum verdict verdict;
    const struct findings *findings;
};

struct report_totals {
    size_t files;
    size_t verdicts[VERDICT_COUNT];
    size_t skipped;      /* files in folders that hold no waveform; the caller counts these */
    size_t luts;         /* checked in source code, under --sources; counted likewise */
    size_t luts_skipped; /* by a rule */
    size_t errors;
    size_t warnings;
    size_t waived;
};

/* Set the first two fields and zero the rest. */
struct check_report {
    enum report_format format;
    bool strict;

    struct report_totals totals;
    struct buffer out;  /* the caller may send and empty this at any time */
    struct buffer held; /* text that must wait for the totals */
    size_t items;       /* in the JSON list that is open */
};

void check_report_begin(struct check_report *report);
void check_report_add(struct check_report *report, const struct checked_file *file);
void check_report_end(struct check_report *report);
void check_report_free(struct check_report *report);

#endif
