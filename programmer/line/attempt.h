/* The state that the steps of unit_run() share. */
#ifndef PROGRAMMER_LINE_ATTEMPT_H
#define PROGRAMMER_LINE_ATTEMPT_H

#include "programmer/line/recognise.h"
#include "programmer/line/unit.h"

#define CAUSE_PANEL "panel"
#define CAUSE_LINK "link"
#define CAUSE_READ "read"
#define CAUSE_ID "id"
#define CAUSE_VCOM_MEASURE "vcom-measure"
#define CAUSE_VCOM_LIMITS "vcom-limits"
#define CAUSE_VCOM_SPREAD "vcom-spread"
#define CAUSE_REFUSED "refused"
#define CAUSE_SERIALS "serials"
#define CAUSE_LEDGER "ledger"
#define CAUSE_BURN "burn"
#define CAUSE_PATTERN "pattern"
#define CAUSE_STOPPED "stopped"

struct attempt {
    struct nest *nest;
    const struct loaded_job *loaded;
    struct outcome *outcome;
    struct record *record;
    const char *scan;
    const char *cause; /* what to blame if the step under way fails */
    json_t *steps;
    uint64_t step_start_us;

    struct burn burn;
    struct user_id scanned;
    struct recognition recognition;
    bool keeps_vcom; /* the one that an earlier attempt measured */
    bool already_done;
};

/* Settles the serial, ID and VCOM, plans every burn, and puts the intent on disk. */
bool attempt_plan(struct attempt *attempt, struct error *error);

/* Adds the attempt to the ledger, with the job and prior contents. Needs ledger_begin(). */
bool attempt_store(struct attempt *attempt, struct error *error);

#endif
