/* The panels that can be made: blank, programmed, and with each fault. */
#include "tests/support/sim_host.h"

#define READY "22 80, 20, wait, vpp on"
#define BURN_ID "38 ff ff 00 00 00 00 00 00 00 00, 36"

static void assert_id(struct host *host, const char *hex)
{
    assert_bytes(sim_otp(host->sim)->user_id, hex);
}

static void reconnect(struct host *host)
{
    struct sim_wiring wiring = sim_default_wiring();

    assert_succeeds(sim_connect(host->sim, &wiring, &host->port, &host->error), &host->error);
    *host = host_on_port(&host->port, false);
}

TEST(without_vpp_a_burn_looks_good_until_a_reset)
{
    struct host host = host_start("ssd1681", "no-vpp");

    host_run(&host, READY "," BURN_ID ", wait, vpp off");
    host_assert_reads(&host, 0x2e, "ff ff");
    host_run(&host, "reset");
    host_assert_reads(&host, 0x2e, "00 00");
    host_finish(&host);
}

TEST(vpp_outside_the_range_burns_nothing)
{
    struct sim_options options = host_options("ssd1681", NULL);
    struct sim_wiring wiring = sim_default_wiring();

    wiring.vpp_mv = 7200;

    struct host host = host_start_with(&options, &wiring);
    host_run(&host, READY "," BURN_ID);
    assert_id(&host, "00 00");
    host_finish_in_violation(&host, "outside the chip's range");
}

TEST(a_stuck_bit_waits_for_its_burn_and_outlasts_a_retry)
{
    struct host host = host_start("ssd1681", "stuck-bit=2");

    host_run(&host, READY ", 2c 28, 2a, wait," BURN_ID ", wait, 36, wait");
    assert_bytes(sim_otp(host.sim)->vcom, "28");
    assert_id(&host, "ff fe");
    sim_set_faults(host.sim, &(struct sim_faults){0});
    host_run(&host, "36, wait");
    assert_id(&host, "ff ff");
    host_finish(&host);
}

TEST(a_power_loss_leaves_half_a_burn_and_a_deaf_chip_once)
{
    struct host host = host_start("ssd1681", "power-loss");

    host_run(&host, READY "," BURN_ID ", wait, 22 01, 20, wait, vpp off");
    assert_id(&host, "ff 00");
    host_assert_reads(&host, 0x2f, "ff");
    host_run(&host, "reset," READY "," BURN_ID ", wait");
    assert_id(&host, "ff ff");
    host_finish(&host);
}

TEST(busy_can_stick_from_a_burn_on)
{
    struct host host = host_start("ssd1681", "busy-stuck=1");

    host_run(&host, READY);
    assert_false(host_sees_busy(&host));
    host_run(&host, BURN_ID);
    host.port.pause(host.port.context, 60000000);
    assert_true(host_sees_busy(&host));
    host_finish(&host);
}

TEST(read_noise_flips_one_bit_in_about_one_byte_of_n)
{
    struct host host = host_start("uc8151d", "read-noise=8");
    uint8_t dump[1 + 4096];
    unsigned wrong = 0;

    host_read(&host, 0xa2, dump, sizeof(dump));
    for (size_t i = 1; i < sizeof(dump); i++) {
        unsigned flipped = dump[i] ^ 0xffU;

        assert_int_equal(flipped & (flipped - 1), 0);
        wrong += flipped != 0;
    }
    assert_in_range(wrong, 400, 624);
    host_finish(&host);
}

/* Three USB writes start the host, and six more the burn. */
TEST(unplugging_cuts_vpp_and_the_burn_short_once)
{
    struct host host = host_start("ssd1681", "unplug=10");

    host_run(&host, READY "," BURN_ID);
    host.port.pause(host.port.context, 5500);
    assert_true(host_write(&host, "81 87"));
    assert_fails(host_write(&host, "81 87"), &host.error, "unplugged");
    assert_false(sim_link_is_up(host.sim));
    assert_false(sim_vpp_is_on(host.sim));
    assert_id(&host, "ff 00");
    reconnect(&host);
    host_run(&host, READY "," BURN_ID ", wait, vpp off");
    assert_id(&host, "ff ff");
    host_finish(&host);
}

TEST(a_hung_adapter_keeps_vpp_on_until_the_next_connection)
{
    struct host host = host_start("ssd1681", "hang=9");

    host_run(&host, READY "," BURN_ID);
    assert_fails(host_write(&host, "80 48 db"), &host.error, "takes no more");
    host_assert_reply(&host, "");
    assert_true(sim_vpp_is_on(host.sim));
    reconnect(&host);
    assert_false(sim_vpp_is_on(host.sim));
    assert_id(&host, "ff ff");
    host_finish(&host);
}

TEST(a_wrong_resistor_shows_on_the_undriven_enable_pin)
{
    static const char *const faults[] = {NULL, "vpp-rests-on"};
    static const char *const levels[] = {"5f", "df"};

    for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
        struct host host = host_start("ssd1681", faults[i]);

        host_write(&host, "80 00 00 81 87");
        host_assert_reply(&host, levels[i]);
        assert_int_equal(sim_vpp_is_on(host.sim), i);
        host_finish(&host);
    }
}

TEST(a_wrong_fault_is_wrong_usage)
{
    static const char *const cases[][2] = {
        {"stuck-bits", "did you mean 'stuck-bit'"},
        {"unplug", "unplug=7"},
        {"unplug=", "the fault unplug"},
        {"unplug=-1", "the fault unplug"},
        {"read-noise=0", "the fault read-noise"},
        {"no-vpp=1", "takes no number"},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct sim_faults faults = {0};
        struct error error;

        assert_fails(sim_faults_add(&faults, cases[i][0], &error), &error, cases[i][1]);
        assert_int_equal(error.status, STATUS_USAGE);
    }
}

TEST(a_factory_panel_draws_from_otp_and_a_blank_one_does_not)
{
    static const char *const chips[] = {"ssd1673", "ssd1608", "ssd1681", "ssd1680",
                                        "uc8175",  "uc8151d", "uc8151c"};

    for (size_t i = 0; i < 2 * ARRAY_SIZE(chips); i++) {
        struct sim_options options = host_options(chips[i / 2], NULL);

        options.factory = i % 2;

        struct host host = host_start_with(&options, NULL);
        host_run(&host, host.ultrachip ? "00 1f, 04, wait, 13 0f, 12, wait"
                                       : "1a 19 00, 24 0f, 22 d7, 20, wait");
        assert_int_equal(host_pixel(&host, 0, 0), options.factory ? HOST_BLACK : HOST_WHITE);
        assert_int_equal(host_pixel(&host, 7, 0), HOST_WHITE);
        assert_int_equal(sim_otp_draws(host.sim), options.factory);
        host_finish(&host);
    }
}

TEST(a_panel_must_fit_its_chip)
{
    struct sim_options options = sim_default_options("uc8175", "wide", 88, 128);
    struct error error;

    assert_fails(sim_new(&options, &error), &error, "up to 80 x 160");
    options.controller = "uc8159";
    assert_fails(sim_new(&options, &error), &error, "no model");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_vpp_a_burn_looks_good_until_a_reset),
        cmocka_unit_test(vpp_outside_the_range_burns_nothing),
        cmocka_unit_test(a_stuck_bit_waits_for_its_burn_and_outlasts_a_retry),
        cmocka_unit_test(a_power_loss_leaves_half_a_burn_and_a_deaf_chip_once),
        cmocka_unit_test(busy_can_stick_from_a_burn_on),
        cmocka_unit_test(read_noise_flips_one_bit_in_about_one_byte_of_n),
        cmocka_unit_test(unplugging_cuts_vpp_and_the_burn_short_once),
        cmocka_unit_test(a_hung_adapter_keeps_vpp_on_until_the_next_connection),
        cmocka_unit_test(a_wrong_resistor_shows_on_the_undriven_enable_pin),
        cmocka_unit_test(a_wrong_fault_is_wrong_usage),
        cmocka_unit_test(a_factory_panel_draws_from_otp_and_a_blank_one_does_not),
        cmocka_unit_test(a_panel_must_fit_its_chip),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
