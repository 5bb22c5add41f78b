/* One adapter's place on the line, with its own connection to the ledger. One thread uses it. */
#ifndef PROGRAMMER_LINE_NEST_H
#define PROGRAMMER_LINE_NEST_H

#include "programmer/line/spent.h"

/* What all nests share. It is borrowed, and does not change while they run. */
struct station {
    const struct loaded_job *loaded;
    const char *name;
    const char *operator_name; /* may be "" */
    bool dry_run;
    bool loops;
    struct run_mark mark;
    const int64_t *finishes; /* the serial that the user says the panel is, or NULL */

    /* With a centre; see central.h. A dry run has no courier, but the other two. */
    struct courier *courier;
    bool saw_centre;
    int64_t first_free;
};

struct nest {
    const struct station *station;
    struct device_options options;
    struct ledger *ledger;
    struct spent_image *spent;      /* as the ledger stood when the nest was opened */
    struct device *device;          /* NULL while the adapter is away */
    _Atomic(const char *) activity; /* the step under way, for any thread to show */
};

/* Opens the ledger, or for a dry run a rehearsal of it. The adapter is opened on first use. */
bool nest_open(struct nest *nest, const struct station *station,
               const struct device_options *options, struct error *error);
bool nest_close(struct nest *nest, struct error *error);

bool nest_connect(struct nest *nest, struct error *error);

/* After a failure: closes an adapter that no longer answers, and returns whether it did. */
bool nest_drop_dead_link(struct nest *nest);

#endif
