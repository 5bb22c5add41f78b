/* A job's `central` key. See docs/centre.md. */
#ifndef PROGRAMMER_LINE_JOB_CENTRAL_H
#define PROGRAMMER_LINE_JOB_CENTRAL_H

#include "formats/base/yaml_tree.h"

struct job_central {
    const char *url; /* NULL without a centre */
    int64_t lease;
    int32_t wait_us;   /* for the centre, by a unit that needs it */
    bool starts_alone; /* a run may use an earlier one's lease before it has reached the centre */
};

/* `node` may be NULL. */
bool job_read_central(const struct node *node, struct job_central *central, struct error *error);

#endif
