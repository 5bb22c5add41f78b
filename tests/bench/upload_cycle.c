/*
 * Uploads a waveform to a simulated panel, as `epdprog upload` does. Prints the simulator's clock,
 * busy and wire times, in microseconds.
 */
#include <inttypes.h>

#include "programmer/device/device.h"
#include "tests/support/bench.h"
#include "tests/support/testing.h"

#define ROUND_TRIP_US 500

int main(int count, char **words)
{
    require(count == 3);

    struct bench *bench = bench_new(words[1]);
    struct sim_options glass = bench_sim_options(bench, true);
    struct device_options options = {.panel = bench->target.panel, .consults_glass = true};
    struct sim_wiring wiring = sim_default_wiring();
    struct picture picture;
    struct port port;
    struct error error;
    uint64_t duration_us;

    bench_order(bench, (struct order){.waveform = words[2]});
    assert_succeeds(
        picture_from_pattern(&picture, PATTERN_TEST, options.panel, MODE_ABSOLUTE, &error), &error);
    glass.round_trip_us = ROUND_TRIP_US;

    struct sim *sim = sim_new(&glass, &error);
    assert_succeeds(sim && sim_connect(sim, &wiring, &port, &error), &error);

    struct device *device = device_open_port(&options, port, &error);
    struct refresh refresh = {payload_usual_program(&bench->payload), .picture = &picture};
    assert_succeeds(device && device_refresh(device, &refresh, &duration_us, &error), &error);

    struct sim_counters counters = sim_counters(sim);
    printf("%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", counters.clock_us, counters.busy_us,
           counters.wire_us);
    assert_succeeds(device_close(device, &error), &error);
    picture_free(&picture);
    sim_free(sim);
    bench_free(bench);
    return 0;
}
