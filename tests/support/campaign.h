/*
 * One burn on one simulated panel, run again and again under faults and judged by what the panel
 * then holds. A case that breaks a rule is printed and counted, so that a run shows them all.
 */
#ifndef TESTS_SUPPORT_CAMPAIGN_H
#define TESTS_SUPPORT_CAMPAIGN_H

#include "tests/support/scenarios.h"

#define NO_HABIT SIM_HABIT_COUNT

struct tally {
    unsigned cases;
    unsigned by_status[STATUS_BURN_FAILED + 1];
    unsigned unverified; /* of those that exit 0: the chip cannot be read */
    unsigned unseen;     /* of those: wrong, in a way that no host can see */
    unsigned reruns;
    unsigned broken;
};

struct campaign {
    const struct scenario *scenario;
    enum sim_habit habit;
    struct tally *tally;
    struct bench *bench;
    struct sim *start;
    struct sim *golden;
    struct sim *damaged;       /* what a rerun starts from, after noise was burned; or NULL */
    char dump_path[64];        /* the payload borrows it */
    bool has_order;            /* false if the golden panel could not be dumped */
    bool is_refused;           /* even without a fault */
    struct sim_counters clean; /* of the run without a fault */
    struct buffer waits;       /* the bench's, of that run */
    struct sim_otp last_rerun; /* the state that the last rerun started from */
    char what[64];             /* the case, for messages */
};

/* Runs and judges the burn without a fault. False if the panel cannot have the habit. */
bool campaign_start(struct campaign *campaign, const struct scenario *scenario,
                    enum sim_habit habit, struct tally *tally);
void campaign_finish(struct campaign *campaign);

/* False in the midst of a wait with VPP off, where one cut is like the next. */
bool campaign_is_worth_cutting(const struct campaign *campaign, uint32_t write);

/* A fault of the simulator's; a number of 0 is left out. */
void campaign_try_fault(struct campaign *campaign, enum sim_fault fault, uint32_t number);

/* `setting` is one of the bench's, for what happens on the host at that USB write. */
void campaign_try_host_fault(struct campaign *campaign, const char *name, uint32_t *setting,
                             uint32_t write);

/* As if a noisy burn had left one wrong bit in that byte of the OTP. */
void campaign_try_stray_bit(struct campaign *campaign, size_t address);

void tally_print(const char *title, const struct tally *tally);

#endif
