/* Each bit of a burned image is undone in turn. What changes a refresh's length must be seen. */
#include "programmer/drivers/ssd/timing.h"
#include "tests/support/bench.h"
#include "tests/support/testing.h"

#define FRAME_US 18000 /* a little under one at 50 Hz */

static uint64_t otp_time_us(struct device *device, int32_t degrees)
{
    struct picture picture;
    struct refresh refresh = {
        .picture = &picture, .has_temperature = true, .temperature_mc = degrees * 1000};
    struct error error;
    uint64_t duration_us = 0;

    require(picture_from_pattern(&picture, PATTERN_WHITE, device->panel, MODE_ABSOLUTE, &error));
    if (!device_refresh(device, &refresh, &duration_us, &error))
        assert_int_equal(error.status, STATUS_INVALID); /* no waveform */
    picture_free(&picture);
    return duration_us;
}

static void undo_each_bit(const char *panel)
{
    static const int32_t degrees[] = {-40, -6, -4, 0, 19, 21, 40, 70, 100};
    struct bench *bench = bench_new(panel);
    struct sim *sim = bench_new_sim(bench, false);
    struct device_options options = {.panel = bench->target.panel};
    struct sim_wiring wiring = sim_default_wiring();
    uint64_t whole_us[ARRAY_SIZE(degrees)];
    unsigned seen = 0;
    struct port port;

    bench_burn(bench, sim,
               (struct order){BENCH_DATA "banded.yaml", .bank_state = BANK_STATE_FRESH});
    require(sim_connect(sim, &wiring, &port, &bench->error));

    struct device *device = device_open_port(&options, port, &bench->error);
    require(device);
    for (size_t i = 0; i < ARRAY_SIZE(degrees); i++)
        whole_us[i] = otp_time_us(device, degrees[i]);

    for (size_t bit = 0; bit < 8 * bench->plan.image.length; bit++) {
        uint8_t *cell = &sim_otp(sim)->cells[bit / 8];
        uint8_t whole = *cell;

        *cell &= (uint8_t) ~(1U << bit % 8);
        if (*cell == whole)
            continue;
        timing_confirm(device, &bench->plan);

        bool passed = bus_finish(&device->bus, &bench->error);
        for (size_t i = 0; passed && i < ARRAY_SIZE(degrees); i++) {
            uint64_t time_us = otp_time_us(device, degrees[i]);

            if (MAX(time_us, whole_us[i]) - MIN(time_us, whole_us[i]) >= FRAME_US)
                fail_msg("bit %zu of byte %zu was missed at %d C", bit % 8, bit / 8, degrees[i]);
        }
        seen += !passed;
        *cell = whole;
    }
    require(seen > 0);
    require(device_close(device, &bench->error));
    sim_free(sim);
    bench_free(bench);
}

TEST(a_lost_bit_that_changes_a_length_is_seen_on_an_ssd1673)
{
    undo_each_bit(BENCH_DATA "ssd1673.yaml");
}

TEST(a_lost_bit_that_changes_a_length_is_seen_on_an_ssd1608)
{
    undo_each_bit(BENCH_DATA "ssd1608.yaml");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lost_bit_that_changes_a_length_is_seen_on_an_ssd1673),
        cmocka_unit_test(a_lost_bit_that_changes_a_length_is_seen_on_an_ssd1608),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
