/*
 * Takes one simulated panel through a job. Prints, in microseconds, the simulator's clock, busy and
 * wire times, and then what one reset and one switching of VPP are given.
 */
#include <inttypes.h>

#include "programmer/drivers/driver.h"
#include "programmer/line/unit.h"
#include "programmer/sim/sim.h"

static bool time_unit(struct nest *nest, const char *panel_path, struct error *error)
{
    struct sim_wiring wiring = sim_default_wiring();
    struct outcome outcome = {0};
    struct port port;

    if (!sim_open(panel_path, &wiring, &port, error))
        return false;
    nest->device = device_open_port(&nest->options, port, error);
    bool ran = nest->device && unit_run(nest, NULL, &outcome, error);
    buffer_free(&outcome.plan);
    if (!ran)
        return false;
    if (!record_passed(&outcome.record))
        return FAIL(error, STATUS_INVALID, "%s", outcome.record.message);

    struct sim_counters counters = sim_counters(sim_of_port(&port));
    const struct bus *bus = &nest->device->bus;
    printf("%" PRIu64 " %" PRIu64 " %" PRIu64 " %u %d\n", counters.clock_us, counters.busy_us,
           counters.wire_us,
           bus->profile->reset_pulses *
               (bus->profile->reset_low_us + bus->profile->reset_recovery_us),
           bus->fixture.vpp_settle_us);
    return true;
}

int main(int argc, char **argv)
{
    struct loaded_job loaded = {0};
    struct station station = {.loaded = &loaded, .name = "benchmark", .operator_name = ""};
    struct nest nest = {0};
    struct error error;
    struct error ignored;

    if (argc != 4) {
        fputs("usage: line_cycle JOB PANEL.sim TRACE\n", stderr);
        return STATUS_USAGE;
    }
    bool ok =
        job_load(&loaded, argv[1], &(struct job_overrides){0}, &error) &&
        nest_open(&nest, &station,
                  &(struct device_options){.panel = loaded.target.panel, .trace_path = argv[3]},
                  &error) &&
        time_unit(&nest, argv[2], &error);
    if (!ok)
        fprintf(stderr, "line_cycle: %s\n", error.message);
    nest_close(&nest, &ignored);
    job_unload(&loaded);
    return ok ? 0 : 1;
}
