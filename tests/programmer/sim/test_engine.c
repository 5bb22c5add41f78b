/* The adapter and the bus, in raw MPSSE opcodes. */
#include <time.h>

#include "tests/support/sim_host.h"

/* Command 0x2F, then D/C# high and AD1 released. An SSD1681 answers 01. */
#define ASK_STATUS "80 40 db 11 00 00 2f 80 50 d9 "

TEST(an_unknown_opcode_is_echoed_after_fa)
{
    struct host host = host_start("ssd1681", NULL);

    host_write(&host, "aa ab 87");
    host_assert_reply(&host, "fa aa fa ab");
    host_finish(&host);
}

TEST(with_cs_high_ad2_hears_ad1)
{
    struct host host = host_start("ssd1681", NULL);

    host_write(&host, "31 01 00 a5 3c 33 03 a0 3b 03 0a 87");
    host_assert_reply(&host, "a5 3c fa af");
    host_finish(&host);
}

TEST(an_opcode_may_be_split_over_usb_writes)
{
    struct host host = host_start("ssd1681", NULL);

    host_write(&host, "31 01");
    host_write(&host, "00 12");
    host_write(&host, "34 87");
    host_assert_reply(&host, "12 34");
    host_finish(&host);
}

TEST(the_clock_is_60_or_12_mhz_over_twice_the_divisor_plus_one)
{
    static const struct {
        const char *setting;
        uint64_t duration_us;
    } cases[] = {{"8a 86 02 00", 52428}, {"8b 86 05 00", 524288}, {"8a 8c 86 1d 00", 786432}};

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct host host = host_start("ssd1681", NULL);

        host_write(&host, cases[i].setting);

        uint64_t before_us = sim_counters(host.sim).clock_us;
        host_write(&host, "8f ff ff");
        assert_in_range(sim_counters(host.sim).clock_us - before_us - 250, cases[i].duration_us,
                        cases[i].duration_us + 1);
        host_finish(&host);
    }
}

TEST(the_chip_answers_bit_by_bit_on_the_shared_wire)
{
    struct host host = host_start("ssd1681", NULL);

    host_write(&host, ASK_STATUS "22 06 22 00 20 00 00 87");
    host_assert_reply(&host, "80 ff ff");
    assert_int_equal(sim_counters(host.sim).contended_bits, 0);
    host_finish(&host);
}

TEST(the_chip_wins_against_ad1s_resistor)
{
    struct host host = host_start("ssd1681", NULL);

    host_write(&host, "80 40 db 11 00 00 2f 80 50 db 31 01 00 aa aa 87");
    host_assert_reply(&host, "01 aa");
    assert_int_equal(sim_counters(host.sim).contended_bits, 8);
    host_finish(&host);
}

TEST(writing_on_the_rising_edge_shifts_the_byte)
{
    struct host host = host_start("ssd1681", NULL);

    host_write(&host, "80 40 db 10 00 00 fc");
    host_finish_in_violation(&host, "no command 0x7E");
}

TEST(three_wires_carry_writes_and_reads)
{
    struct sim_wiring wiring = sim_default_wiring();
    struct sim_options ssd = host_options("ssd1681", NULL);
    struct sim_options uc = host_options("uc8151d", NULL);

    wiring.three_wire = true;

    struct host host = host_start_with(&ssd, &wiring);
    host_run(&host, "1a 19 80");
    host_assert_reads(&host, 0x1b, "19 80");
    host_finish(&host);
    host = host_start_with(&uc, &wiring);
    host_assert_reads(&host, 0x70, "ff 0d");
    host_finish(&host);
}

TEST(an_empty_socket_reads_high)
{
    struct host ssd = host_start("ssd1681", "no-panel");
    struct host uc = host_start("uc8175", "no-panel");

    host_assert_reads(&ssd, 0x2f, "ff");
    assert_true(host_sees_busy(&ssd));
    host_run(&uc, "04");
    assert_false(host_sees_busy(&uc));
    host_finish(&ssd);
    host_finish(&uc);
}

TEST(a_wait_that_cannot_end_holds_up_even_vpp_off)
{
    struct host host = host_start("ssd1681", "busy-stuck");

    host_run(&host, "vpp on, wait, vpp off");
    assert_true(sim_vpp_is_on(host.sim));
    sim_reset_engine(host.sim);
    assert_false(sim_vpp_is_on(host.sim));
    host_finish(&host);
}

TEST(a_bounded_wait_ends_with_busy)
{
    struct host host = host_start("ssd1681", NULL);

    host_run(&host, "22 c0, 20");
    host_write(&host, "9d 00 01");
    assert_true(host_sees_busy(&host));
    host_write(&host, "9d ff ff");
    assert_false(host_sees_busy(&host));
    assert_in_range(sim_counters(host.sim).clock_us, 96000, 106000);
    host_finish(&host);
}

TEST(a_write_times_out_once_both_buffers_are_full)
{
    struct host host = host_start("ssd1681", NULL);
    uint8_t polls[2 * 1024 + 2];

    memset(polls, 0x81, sizeof(polls));
    assert_true(host.port.write(host.port.context, polls, sizeof(polls) - 1, &host.error));
    assert_fails(host.port.write(host.port.context, polls, 1, &host.error), &host.error,
                 "takes no more");
    host_finish(&host);
}

TEST(polls_are_counted_apart_from_other_writes)
{
    struct host host = host_start("ssd1681", NULL);
    struct sim_counters before = sim_counters(host.sim);

    host_sees_busy(&host);
    host_run(&host, "11 03");
    assert_int_equal(sim_counters(host.sim).usb_writes - before.usb_writes, 2);
    assert_int_equal(sim_counters(host.sim).polls - before.polls, 1);
    assert_int_equal(sim_counters(host.sim).wire_us, 16);
    host_finish(&host);
}

TEST(each_breach_of_the_bus_timing_is_a_violation)
{
    static const char *const cases[][3] = {
        {"ssd1681", "86 00 00 80 40 db 11 00 00 7f", "20000 kHz for a write"},
        {"ssd1608", "86 06 00 80 40 db 11 00 00 ff", "4000 kHz for a write"},
        {"ssd1608", "86 07 00 80 40 db 11 00 00 2c 80 50 db", "less than 150 ns"},
        {"ssd1681", "86 0a 00" ASK_STATUS "20 00 00", "2500 kHz for a read"},
        {"ssd1681", "80 40 db 13 03 00 80 48 db", "CS# rose in the middle"},
        {"ssd1681", "80 40 db 13 03 00 80 50 db", "D/C# changed"},
        {"ssd1681", ASK_STATUS "80 58 d9 80 50 d9 20 00 00", "after CS# had risen"},
        {"uc8175", "80 40 db 11 00 00 71 80 50 d9 20 00 00", "without a CS# pulse"},
        {"uc8175", "80 08 db 80 48 db", "less than 100 us"},
        {"uc8175", "80 08 db 8f 20 00 80 40 db 11 00 00 04", "while the chip was busy"},
        {"ssd1681", "80 00 db 11 00 00 12", "with RES# low"},
        {"ssd1681", "80 48 fb", "drives AD2 or BUSY"},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct host host = host_start(cases[i][0], NULL);

        assert_false(host_write(&host, cases[i][1]));
        host_finish_in_violation(&host, cases[i][2]);
    }
}

TEST(the_fastest_clocks_that_the_datasheet_allows_pass)
{
    struct host host = host_start("uc8175", NULL);

    host_write(&host, "86 02 00");
    host_run(&host, "71");
    host_write(&host, "86 0b 00");
    host_assert_reads(&host, HOST_NO_OPCODE, "03");
    host_finish(&host);
}

TEST(pins_can_be_on_the_high_byte_but_not_on_an_ft4232h)
{
    struct sim_options options = host_options("ssd1681", NULL);
    struct sim_wiring wiring = sim_default_wiring();

    wiring.vpp_pin = 9;
    wiring.vpp_active_low = true;

    struct host host = host_start_with(&options, &wiring);
    host_write(&host, "83 82 00 02 83 87");
    host_assert_reply(&host, "ff fd");
    assert_true(sim_vpp_is_on(host.sim));
    wiring.model = FTDI_FT4232H;
    assert_fails(sim_connect(host.sim, &wiring, &host.port, &host.error), &host.error, "pin 9");
    host_finish(&host);
}

TEST(random_traffic_breaks_nothing_and_never_clears_a_burned_bit)
{
    static const char *const chips[] = {"ssd1673", "ssd1608", "ssd1681", "ssd1680",
                                        "uc8175",  "uc8151d", "uc8151c"};
    uint64_t seed = 7;

    for (size_t chip = 0; chip < ARRAY_SIZE(chips); chip++) {
        struct sim_options options = host_options(chips[chip], NULL);

        options.factory = true;

        struct host host = host_start_with(&options, NULL);
        struct sim_otp before = *sim_otp(host.sim);
        for (int round = 0; round < 3000; round++) {
            uint8_t data[12];

            for (size_t i = 0; i < sizeof(data); i++)
                data[i] = (uint8_t)random_below(&seed, 256);
            host.pins ^= data[11] < 16 ? HOST_VPP : 0;
            host_send(&host, (uint8_t)random_below(&seed, host.ultrachip ? 0xe6 : 0x50), data,
                      random_below(&seed, 11));
            host.port.pause(host.port.context, 20000000);
            if (round % 100 == 0)
                host_run(&host, "reset");
        }
        for (size_t i = 0; i < sim_otp_size(host.sim); i++) {
            uint8_t now = sim_otp(host.sim)->cells[i];

            assert_int_equal(host.ultrachip ? now & before.cells[i] : now | before.cells[i], now);
        }
        sim_free(host.sim);
    }
}

TEST(in_real_time_a_pause_is_slept)
{
    struct sim_options options = host_options("ssd1681", NULL);
    struct timespec start;
    struct timespec end;

    options.real_time = true;
    clock_gettime(CLOCK_MONOTONIC, &start);

    struct host host = host_start_with(&options, NULL);
    host.port.pause(host.port.context, 30000);
    clock_gettime(CLOCK_MONOTONIC, &end);
    assert_true((end.tv_sec - start.tv_sec) * 1000 + (end.tv_nsec - start.tv_nsec) / 1000000 >= 30);
    host_finish(&host);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_unknown_opcode_is_echoed_after_fa),
        cmocka_unit_test(with_cs_high_ad2_hears_ad1),
        cmocka_unit_test(an_opcode_may_be_split_over_usb_writes),
        cmocka_unit_test(the_clock_is_60_or_12_mhz_over_twice_the_divisor_plus_one),
        cmocka_unit_test(the_chip_answers_bit_by_bit_on_the_shared_wire),
        cmocka_unit_test(the_chip_wins_against_ad1s_resistor),
        cmocka_unit_test(writing_on_the_rising_edge_shifts_the_byte),
        cmocka_unit_test(three_wires_carry_writes_and_reads),
        cmocka_unit_test(an_empty_socket_reads_high),
        cmocka_unit_test(a_wait_that_cannot_end_holds_up_even_vpp_off),
        cmocka_unit_test(a_bounded_wait_ends_with_busy),
        cmocka_unit_test(a_write_times_out_once_both_buffers_are_full),
        cmocka_unit_test(polls_are_counted_apart_from_other_writes),
        cmocka_unit_test(each_breach_of_the_bus_timing_is_a_violation),
        cmocka_unit_test(the_fastest_clocks_that_the_datasheet_allows_pass),
        cmocka_unit_test(pins_can_be_on_the_high_byte_but_not_on_an_ft4232h),
        cmocka_unit_test(random_traffic_breaks_nothing_and_never_clears_a_burned_bit),
        cmocka_unit_test(in_real_time_a_pause_is_slept),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
