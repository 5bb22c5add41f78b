#include "programmer/sim/bench.h"

#include <string.h>

void sim_bench_violation(struct sim_bench *bench, const char *format, ...)
{
    va_list arguments;

    bench->counters.violations++;
    if (bench->violation[0])
        return;
    va_start(arguments, format);
    message_format(bench->violation, sizeof(bench->violation), format, arguments);
    va_end(arguments);
    if (!bench->counters.first_violation[0])
        memcpy(bench->counters.first_violation, bench->violation, sizeof(bench->violation));
}

static uint64_t vpp_ticks(const struct sim_bench *bench)
{
    uint64_t since = MAX(bench->vpp_switched_at, bench->connected_at);

    return bench->vpp_ticks + (bench->vpp_on ? bench->now - since : 0);
}

void sim_bench_switch_vpp(struct sim_bench *bench, bool on)
{
    bench->vpp_ticks = vpp_ticks(bench);
    bench->vpp_on = on;
    bench->vpp_switched_at = bench->now;
}

void sim_bench_restart_tally(struct sim_bench *bench)
{
    bench->counters = (struct sim_counters){0};
    bench->connected_at = bench->now;
    bench->busy_ticks = 0;
    bench->wire_ticks = 0;
    bench->vpp_ticks = 0;
}

struct sim_counters sim_bench_tally(const struct sim_bench *bench)
{
    struct sim_counters counters = bench->counters;

    counters.clock_us = (bench->now - bench->connected_at) / SIM_TICKS_PER_US;
    counters.busy_us = bench->busy_ticks / SIM_TICKS_PER_US;
    counters.wire_us = bench->wire_ticks / SIM_TICKS_PER_US;
    counters.vpp_us = vpp_ticks(bench) / SIM_TICKS_PER_US;
    return counters;
}
