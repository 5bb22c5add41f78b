/* The state that the steps of unit_run() share. */
#ifndef PROGRAMMER_LINE_ATTEMPT_H
#define PROGRAMMER_LINE_ATTEMPT_H

#include "programmer/line/reason.h"
#include "programmer/line/recognise.h"
#include "programmer/line/unit.h"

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
    struct holding holding; /* once the panel is read */
    struct user_id scanned;
    struct recognition recognition;
    bool keeps_vcom; /* the one that an earlier attempt measured */
    bool already_done;
    bool is_golden;                   /* so it is measured, and is no unit */
    char hook_id[2 * RECORD_ID_SIZE]; /* longer than any ID, so one that is cut is refused */
};

/* Takes the panel from `identify` to `pattern`. */
bool attempt_run_steps(struct attempt *attempt, struct error *error);

/* These follow the stages that identify, read and measure. Their context is the attempt. */
burn_hook attempt_screen_unread;
burn_hook attempt_screen_read;
burn_hook attempt_check_drift;

/* Holds a panel to the job's `expect`, once it has been recognised or found to be new. */
bool attempt_check_lot(struct attempt *attempt, struct error *error);

/* The job's hooks. The first may supply the scan; the second is told the record as it stands. */
bool attempt_ask_before(struct attempt *attempt, struct error *error);
bool attempt_tell_after(struct attempt *attempt, struct error *error);

/* Finds which unit the holding is, as far as that can be told before the plan. */
bool attempt_recognise(struct attempt *attempt, struct error *error);

/* Its search of the ledger, for a job with an ID. */
bool attempt_recognise_by_id(struct attempt *attempt, struct error *error);

/* The same for any job with a centre, from which it first fetches what this panel calls for. */
bool attempt_consult(struct attempt *attempt, struct error *error);

/* After a failure: records what will tell this panel from others when it is loaded again. */
void attempt_note_traces(struct attempt *attempt);

/* Takes the result of a search of the ledger, and blames a refusal on `cause`. */
bool attempt_blame(struct attempt *attempt, bool ok, const char *cause, const struct error *error);

/* Plans the burns for this ID, which may be empty, and settles which VCOM they use. */
bool attempt_plan_burns(struct attempt *attempt, const struct user_id *id, struct error *error);

/* Settles the serial, ID and VCOM, plans every burn, and puts the intent on disk. */
bool attempt_plan(struct attempt *attempt, struct error *error);

/* Adds the attempt to the ledger, with the job and prior contents. Needs ledger_begin(). */
bool attempt_store(struct attempt *attempt, struct error *error);

#endif
