/* The burn route on a simulator in memory, as epdprog takes it. */
#ifndef TESTS_SUPPORT_BENCH_H
#define TESTS_SUPPORT_BENCH_H

#include "programmer/device/burn.h"
#include "programmer/sim/sim.h"

#define BENCH_DATA "tests/data/programmer/"
#define FIRST_WAVEFORM BENCH_DATA "first.yaml"
#define SECOND_WAVEFORM BENCH_DATA "second.yaml"
#define VERSIONED_WAVEFORM BENCH_DATA "versioned.yaml"
#define PARTIAL_WAVEFORM BENCH_DATA "partial.yaml"

/* What to burn. A zero or NULL leaves the part out. */
struct order {
    const char *waveform;
    int32_t vcom_mv;
    bool sensed;
    const char *id;
    enum bank_state bank_state; /* of both parts, with --no-readback */
    const char *partial;        /* a second file, beside `waveform` */
};

struct bench {
    struct arena arena;
    struct target target;
    struct payload payload;
    struct burn_request request;
    uint32_t stop_after;    /* a signal comes after this USB write; 0 for none */
    uint32_t failing_write; /* this one fails though the link stays up; 0 for none */
    struct buffer waits;    /* these three are of the last run; a 1 for each poll with VPP off */
    struct burn_plan plan;
    struct error error;
};

struct bench *bench_new(const char *panel);
void bench_free(struct bench *bench);

struct sim_options bench_sim_options(const struct bench *bench, bool factory);
struct sim *bench_new_sim(const struct bench *bench, bool factory);
void bench_set_fault(struct sim *sim, const char *fault);

/* The second fails the test where the first returns false: on a file that cannot be read. */
bool bench_try_order(struct bench *bench, struct order order);
void bench_order(struct bench *bench, struct order order);

/* Returns the exit code. */
enum status bench_run(struct bench *bench, struct sim *sim);

/* Orders and runs, and fails the test unless that succeeds. */
void bench_burn(struct bench *bench, struct sim *sim, struct order order);

#endif
