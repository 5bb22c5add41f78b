/* What one adapter has lately done under one job, for the checks that watch over a line. */
#ifndef PROGRAMMER_LEDGER_RECENT_H
#define PROGRAMMER_LEDGER_RECENT_H

#include "programmer/ledger/ledger.h"

struct recent_query {
    const char *station;
    const char *adapter;
    const char *job_sha256;
    const char *run_mark;
};

/* The text lasts only for the visit. */
struct recent_attempt {
    const char *result;
    const char *cause;
    bool burned;
    int64_t vcom_measured_mv;
    bool is_this_runs;
    double age_hours;
};

/* Returns whether to go on. */
typedef bool recent_visitor(void *context, const struct recent_attempt *attempt);

/* Newest first, among the ledger's last 100,000 rows. */
bool ledger_each_recent(struct ledger *ledger, struct recent_query query, recent_visitor *visit,
                        void *context, struct error *error);

#endif
