/* A station of the line with a tray of simulated panels, all in memory but the job's files. */
#ifndef TESTS_SUPPORT_SHIFT_H
#define TESTS_SUPPORT_SHIFT_H

#include "programmer/line/unit.h"
#include "programmer/sim/sim.h"

/* A job's keys. NULL or 0 leaves one out. */
struct shift_job {
    unsigned swings; /* of the waveform: each drives a pixel one way and then the other */
    const char *vcom;
    const char *id;
    const char *bank_state;
    bool pattern;
};

/* The adapter is pulled out so many USB writes after the Nth burn has begun. */
struct shift_cut {
    uint32_t burn; /* 0 for no cut */
    uint32_t writes;
    bool kills; /* the program dies too, so that the ledger keeps only its intent */
};

struct shift {
    char folder[32];
    char job_path[64];
    char waveform_path[64];
    const char *panel;
    struct loaded_job loaded;
    struct ledger *ledger;
    struct outcome outcome; /* of the last panel */
};

/* With an empty ledger and no job. */
struct shift *shift_new(const char *panel);
void shift_free(struct shift *shift);

void shift_set_job(struct shift *shift, struct shift_job job);

/* One `epdprog run`. `finishes` is the serial for --finish, or NULL. */
const struct record *shift_run(struct shift *shift, struct sim *sim, struct shift_cut cut,
                               const int64_t *finishes);

#endif
