/* One run of `check`: takes each path's files through the checks and into the reports. */
#ifndef TOOLS_EPDWAVE_CHECK_JOB_H
#define TOOLS_EPDWAVE_CHECK_JOB_H

#include "formats/report/report.h"
#include "tools/epdwave/against.h"
#include "tools/epdwave/check_rules.h"

struct check_job {
    struct arena arena;
    struct input_options options;
    const char **allowed;
    bool sources;
    struct check_rules rules;  /* for the present path, with `sources` */
    struct against against;    /* if it has a path */
    struct check_report shown; /* goes to standard output as it grows */
    struct check_report saved; /* goes to `output` at the end, unless that is NULL */
    const char *output;
    enum status status;
};

/* A file's failure goes into `status`; this fails only if a report cannot be made. */
bool check_job_run(struct check_job *job, const char *const paths[], size_t count,
                   struct error *error);

void check_job_free(struct check_job *job);

#endif
