/* What the adapter and the panel share: the clock, the wiring, the VPP switch and the tally. */
#ifndef PROGRAMMER_SIM_BENCH_H
#define PROGRAMMER_SIM_BENCH_H

#include "programmer/sim/sim.h"

/* Time is counted in ticks of the engine's 60 MHz clock, so that every SCK period is exact. */
#define SIM_TICKS_PER_US 60
#define SIM_US(microseconds) (SIM_TICKS_PER_US * (uint64_t)(microseconds))
#define SIM_MS(milliseconds) (SIM_US(1000) * (uint64_t)(milliseconds))
#define SIM_SECOND SIM_MS(1000)

struct sim_bench {
    uint64_t now;
    struct sim_wiring wiring;
    bool vpp_on;
    uint64_t vpp_switched_at;

    struct sim_stroke *record;    /* for each pixel, or NULL */
    struct sim_counters counters; /* but for the times, which are worked out from those below */
    uint64_t connected_at;
    uint64_t busy_ticks;
    uint64_t wire_ticks;
    uint64_t vpp_ticks;
    char violation[SIM_VIOLATION_SIZE]; /* the first in the present USB write */
};

void sim_bench_violation(struct sim_bench *bench, const char *format, ...) PRINTF_LIKE(2, 3);
void sim_bench_switch_vpp(struct sim_bench *bench, bool on);
void sim_bench_restart_tally(struct sim_bench *bench);
struct sim_counters sim_bench_tally(const struct sim_bench *bench);

#endif
