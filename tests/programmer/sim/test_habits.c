/* Each habit against the same chip without it, as a host would see the two. */
#include "tests/support/sim_host.h"

#define CLOCK_ON "22 80, 20, wait"
#define ORIGIN "4e 00, 4f 00 00"
#define SWRESET "12, wait"
#define ZEROS "00 00 00 00 00 00 00 00 00"
#define BURN(opcode) "vpp on, " opcode ", wait, vpp off"
#define DIGITS "31 32 33 34 35 36 37 38 39"
#define BANK_BYTES 1024

static struct host start(const char *chip, bool factory, enum sim_habit habit, bool has_it)
{
    struct sim_options options = host_options(chip, NULL);

    options.factory = factory;
    options.habits[habit] = has_it;
    return host_start_with(&options, NULL);
}

/* "??" stands for any byte. */
static void assert_reply(struct host *host, enum sim_habit habit, int opcode, const char *pattern)
{
    uint8_t bytes[16];
    size_t length = (strlen(pattern) + 1) / 3;

    host_read(host, opcode, bytes, length);
    for (size_t i = 0; i < length; i++) {
        if (pattern[3 * i] != '?' && bytes[i] != strtoul(&pattern[3 * i], NULL, 16))
            test_fail(__FILE__, __LINE__, "%s: byte %zu is %02x, against '%s'",
                      sim_habit_name(habit), i, bytes[i], pattern);
    }
}

/* A factory panel has a VCOM of 30 (SSD) and the option bytes 00 38, or starts a5 01 (UC). */
TEST(habits_change_what_is_read)
{
    static const struct {
        enum sim_habit habit;
        int opcode;
        const char *chip;
        const char *steps;
        const char *replies[2]; /* without the habit, and with it */
    } cases[] = {
        {SIM_OTP_UNANSWERED, 0xa2, "uc8175", "a0 00", {"?? a5 01", "ff ff ff"}},
        {SIM_OTP_OUTSIDE_PGM, 0xa2, "uc8151d", "a0, 10 ff", {"?? a5 01", "?? a5 ff"}},
        {SIM_OTP_OUTSIDE_PGM, 0xa2, "uc8175", "", {"?? ff ff", "?? a5 01"}},
        {SIM_OTP_NEEDS_PGM, 0xa2, "uc8151d", "", {"?? a5", "ff ff"}},
        {SIM_OTP_NEEDS_PGM, 0xa2, "uc8151d", "a0", {"?? a5", "?? a5"}},
        {SIM_OTP_SLOW, 0xa2, "uc8151d", "", {"?? a5", "ff ff"}},
        {SIM_OTP_SLOW, HOST_NO_OPCODE, "uc8151d", "a2, vpp off", {"?? a5", "?? a5"}},
        {SIM_NO_DUMMY, 0xa2, "uc8151d", "", {"?? a5 01", "a5 01"}},
        {SIM_BLANK_DUMMY, 0xa2, "uc8151d", "", {"?? a5", "ff a5"}},
        {SIM_RANGE_IGNORED, 0xa2, "uc8175", "a0 03", {"?? ff", "?? a5"}},
        {SIM_CRC_IDLE_IN_PGM, 0x72, "uc8175", "a0 00, 10 " DIGITS, {"29 b1", "ff ff"}},
        /* CRC-16/MCRF4XX checks as 6f91; this is that, mirrored. */
        {SIM_CRC_LSB_FIRST, 0x72, "uc8175", "13 " DIGITS, {"29 b1", "89 f6"}},
        {SIM_STATUS_BIT4, 0x71, "uc8175", "", {"03", "13"}},
        {SIM_SLOW_SDA, 0x72, "uc8151c", "", {"ff ff", "1f 1f"}},

        {SIM_NO_DUMMY, 0x27, "ssd1680", "24 12 34," ORIGIN, {"?? 12 34", "12 34"}},
        {SIM_BLANK_DUMMY, 0x27, "ssd1680", "24 12," ORIGIN, {"?? 12", "00 12"}},
        {SIM_VCOM_BY_SWRESET, 0x2d, "ssd1681", "", {"00 30 38", "00 00 38"}},
        {SIM_VCOM_BY_SWRESET, 0x2d, "ssd1681", SWRESET, {"00 30 38", "00 30 38"}},
        {SIM_VCOM_BY_RESET, 0x2d, "ssd1681", "", {"00 30 38", "00 30 38"}},
        {SIM_VCOM_BY_RESET, 0x2d, "ssd1681", SWRESET, {"00 30 38", "00 00 38"}},
        {SIM_CELLS_BY_SWRESET, 0x2d, "ssd1681", "", {"00 30 38", "00 30 00"}},
        {SIM_CELLS_BY_SWRESET, 0x2d, "ssd1681", SWRESET, {"00 30 38", "00 30 38"}},
        {SIM_CELLS_BY_RESET, 0x2d, "ssd1681", "", {"00 30 38", "00 30 38"}},
        {SIM_CELLS_BY_RESET, 0x2d, "ssd1681", SWRESET, {"00 30 38", "00 30 00"}},
        {SIM_CELLS_FROM_OTP, 0x2e, "ssd1681", "38 77 " ZEROS, {"77", "00"}},
        {SIM_CELLS_AT_POWER_ON, 0x2d, "ssd1681", "2c 44, reset," SWRESET, {"00 30 38", "00 44 38"}},
        {SIM_VCOM_CELL_WINS,
         0x2d,
         "ssd1681",
         CLOCK_ON ", 2c 04," BURN("2a") ", 18 80, 22 b1, 20, wait",
         {"00 30", "00 34"}},
        {SIM_SELECT_BY_REGISTER,
         0x2d,
         "ssd1681",
         CLOCK_ON ", 37 80 " ZEROS ", 2c 04," BURN("2a") ", reset",
         {"00 34", "00 30"}},
        {SIM_SECOND_BURN_IGNORED,
         0x2e,
         "ssd1681",
         CLOCK_ON ", 38 77 " ZEROS "," BURN("36") ", reset",
         {"77", "00"}},
        {SIM_OTP_LOADS_ZEROS, 0x27, "ssd1680", CLOCK_ON ", 31, wait," ORIGIN, {"?? 90", "?? 00"}},
        {SIM_OTP_IGNORES_WINDOW,
         0x27,
         "ssd1681",
         CLOCK_ON ", 31, wait, 4e 02, 4f 01 00",
         {"?? 90", "?? 00"}},
        {SIM_RAM_200X200, 0x27, "ssd1681", "4f c8 00, 24 12, 4e 00, 4f c8 00", {"?? 12", "?? 00"}},
        {SIM_MAKER_ID, 0x2e, "ssd1680", "", {"00 00", "ca fe 00 16 80 00 75 01 00 98"}},
        {SIM_LUT_UNANSWERED, 0x33, "ssd1681", "18 80, 22 b1, 20, wait", {"90 00", "ff ff"}},
    };

    for (size_t i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
        struct host host = start(cases[i / 2].chip, true, cases[i / 2].habit, i % 2);

        host_run(&host, cases[i / 2].steps);
        assert_reply(&host, cases[i / 2].habit, cases[i / 2].opcode, cases[i / 2].replies[i % 2]);
        host_finish(&host);
    }
}

/* The factory's waveform has 26 frames here, and each activation takes 2 ms more. */
TEST(habits_change_how_long_busy_lasts)
{
    static const struct {
        enum sim_habit habit;
        const char *chip;
        const char *steps;
        const char *timed;
        unsigned ms[2];
    } cases[] = {
        {SIM_FAST_CLOCK, "ssd1681", "1a 19 00, 22 d0, 20, wait", "22 04, 20, wait", {522, 497}},
        {SIM_SLOW_CLOCK, "ssd1681", "1a 19 00, 22 d0, 20, wait", "22 04, 20, wait", {522, 549}},
        {SIM_LOAD_NEEDS_90,
         "ssd1673",
         "1a 19 00, 22 91, 20, wait, 22 c0, 20, wait",
         "22 04, 20, wait",
         {521, 2}},
        {SIM_LOAD_NEEDS_90,
         "ssd1673",
         "1a 19 00, 22 90, 20, wait, 22 c0, 20, wait",
         "22 04, 20, wait",
         {521, 521}},
        {SIM_LOAD_NEEDS_DISPLAY,
         "ssd1673",
         "1a 19 00, 22 90, 20, wait, 22 c0, 20, wait",
         "22 04, 20, wait",
         {521, 2}},
        {SIM_LOAD_NEEDS_DISPLAY, "ssd1673", "1a 19 00", "22 f7, 20, wait", {730, 730}},
        {SIM_SLOW_BURN, "ssd1681", CLOCK_ON, BURN("2a"), {10, 201}},
        {SIM_SLOW_BOOSTER, "uc8175", "", "04, wait", {200, 320}},
    };

    for (size_t i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
        struct host host = start(cases[i / 2].chip, true, cases[i / 2].habit, i % 2);

        host_run(&host, cases[i / 2].steps);
        assert_int_equal(host_busy_ms(&host, cases[i / 2].timed), cases[i / 2].ms[i % 2]);
        host_finish(&host);
    }
}

TEST(the_vcom_table_may_end_a_refresh)
{
    for (int has_it = 0; has_it < 2; has_it++) {
        struct host host = start("uc8151d", false, SIM_VCOM_TABLE_ENDS, has_it);

        host_run(&host, "00 3f, 04, wait");
        for (uint8_t opcode = 0x20; opcode <= 0x24; opcode++)
            host_send_padded(&host, opcode,
                             opcode == 0x20 ? "00 05 00 00 00 01" : "40 0a 00 00 00 01", 36);
        assert_int_equal(host_busy_ms(&host, "12, wait"), has_it ? (5 + 2) * 20 : (10 + 2) * 20);
        host_finish(&host);
    }
}

TEST(bank_1_may_come_from_the_second_half_of_what_is_staged)
{
    uint8_t image[2 * BANK_BYTES];

    memset(image, 0xff, sizeof(image));
    image[5] = 0x11;
    image[BANK_BYTES + 5] = 0x22;
    for (int has_it = 0; has_it < 2; has_it++) {
        struct host host = start("uc8175", false, SIM_BANK1_FROM_400, has_it);

        host_run(&host, "a0 03");
        host_send(&host, 0x10, image, sizeof(image));
        host_run(&host, BURN("a1"));
        assert_int_equal(sim_otp(host.sim)->cells[5], 0xff);
        assert_int_equal(sim_otp(host.sim)->cells[BANK_BYTES + 5], has_it ? 0x22 : 0x11);
        host_finish(&host);
    }
}

TEST(the_version_may_come_from_a_bank_that_is_not_live)
{
    for (int has_it = 0; has_it < 2; has_it++) {
        struct host host = start("uc8175", true, SIM_VERSION_FROM_BANK0, has_it);

        memcpy(&sim_otp(host.sim)->cells[BANK_BYTES], (const uint8_t[]){0xa5, 0x07, 0x08}, 3);
        host_assert_reads(&host, 0x70, has_it ? "01 01" : "07 08");
        host_finish(&host);
    }
}

/* Only a line that rises slowly shows where the chip lets go of it. */
TEST(a_short_read_floats_after_the_last_programmed_byte)
{
    for (int has_it = 0; has_it < 2; has_it++) {
        struct sim_options options = host_options("uc8151d", NULL);

        options.habits[SIM_SLOW_SDA] = true;
        options.habits[SIM_OTP_SHORT] = has_it;

        struct host host = host_start_with(&options, NULL);
        sim_otp(host.sim)->cells[0] = 0x00;
        host_write(&host, "86 05 00");
        assert_reply(&host, SIM_OTP_SHORT, 0xa2, has_it ? "?? 00 00" : "?? 00 ff");
        host_finish(&host);
    }
}

TEST(makers_may_have_burned_part_of_a_blank_uc8175)
{
    struct host host = start("uc8175", false, SIM_BUILT_IN_ONLY, true);

    assert_reply(&host, SIM_BUILT_IN_ONLY, 0xa2, "?? a5 16 00 ff ff");
    assert_int_equal(sim_otp(host.sim)->cells[0], 0xff);
    assert_int_equal(sim_holds(host.sim, 25, false).vcom_mv, -1200);
    assert_int_equal(sim_holds(host.sim, 25, false).banks_left, 2);
    host_finish(&host);

    host = start("uc8175", false, SIM_MAKER_TRIM, true);
    assert_bytes(&sim_otp(host.sim)->cells[0x3ef], "ff 5a");
    assert_bytes(&sim_otp(host.sim)->cells[0x7ef], "ff 5a");
    host_finish(&host);
}

TEST(an_ssd1608_may_burn_from_rows_of_25_bytes)
{
    for (int has_it = 0; has_it < 2; has_it++) {
        struct host host = start("ssd1608", false, SIM_ROWS_OF_25, has_it);

        host_fill(&host, 0x24, 0x00, 300);
        host_run(&host,
                 CLOCK_ON ", 4e 00, 4f 01 00, 24 77," ORIGIN ", 37 10," BURN("36") "," BURN("30"));
        assert_int_equal(sim_otp(host.sim)->cells[has_it ? 25 : 30], 0x77);
        host_finish(&host);
    }
}

TEST(a_cut_burn_keeps_its_first_bits_or_any)
{
    for (int has_it = 0; has_it < 2; has_it++) {
        struct sim_options options = host_options("ssd1681", "power-loss");

        options.habits[SIM_CUT_ANY_ORDER] = has_it;

        struct host host = host_start_with(&options, NULL);
        const uint8_t *id = sim_otp(host.sim)->user_id;
        host_fill(&host, 0x38, 0xff, 10);
        host_run(&host, CLOCK_ON "," BURN("36"));
        assert_int_equal(memcmp(id, "\xff\xff\xff\xff\xff", 5) != 0, has_it);
        assert_int_equal(memcmp(id + 5, "\0\0\0\0\0", 5) != 0, has_it);
        host_finish(&host);
    }
}

static unsigned spoiled_bytes(struct host host, const char *divisor)
{
    uint8_t bytes[4097];
    unsigned spoiled = 0;

    host_write(&host, divisor);
    host_fill(&host, 0x24, 0x55, sizeof(bytes));
    host_write(&host, "86 1d 00");
    host_run(&host, ORIGIN);
    host_read(&host, 0x27, bytes, sizeof(bytes));
    for (size_t i = 1; i < sizeof(bytes); i++)
        spoiled += bytes[i] != 0x55;
    host_finish(&host);
    return spoiled;
}

TEST(marginal_writes_need_a_fast_clock_and_write_noise_does_not)
{
    const char *at_2_mhz = "86 0e 00";
    const char *at_5_mhz = "86 05 00";

    assert_int_equal(spoiled_bytes(host_start("ssd1680", NULL), at_5_mhz), 0);
    assert_int_equal(spoiled_bytes(start("ssd1680", false, SIM_MARGINAL_WRITES, true), at_2_mhz),
                     0);
    assert_in_range(spoiled_bytes(start("ssd1680", false, SIM_MARGINAL_WRITES, true), at_5_mhz), 5,
                    35);
    assert_in_range(spoiled_bytes(host_start("ssd1680", "write-noise=16"), at_2_mhz), 200, 320);
}

TEST(probes_that_go_unanswered_are_no_violation)
{
    static const struct {
        const char *chip;
        int opcode;
    } cases[] = {{"uc8151d", 0x72}, {"uc8151c", 0x72}, {"ssd1673", 0x33}, {"ssd1608", 0x33}};

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct host host = host_start(cases[i].chip, NULL);

        host_assert_reads(&host, cases[i].opcode, "ff ff");
        host_finish(&host);
    }
}

TEST(a_habit_must_fit_the_chip_and_the_other_habits)
{
    struct sim_options options = host_options("ssd1681", NULL);
    struct error error;

    options.habits[SIM_FAST_CLOCK] = true;
    assert_true(sim_habit_applies(&options, SIM_SLOW_SDA));
    assert_false(sim_habit_applies(&options, SIM_SLOW_CLOCK));
    assert_false(sim_habit_applies(&options, SIM_OTP_SLOW));
    options.habits[SIM_OTP_SLOW] = true;
    assert_fails(sim_new(&options, &error), &error, "the ssd1681 cannot have the habit otp-slow");
    assert_int_equal(error.status, STATUS_USAGE);
}

TEST(every_habit_is_found_by_its_name)
{
    for (enum sim_habit habit = 0; habit < SIM_HABIT_COUNT; habit++) {
        enum sim_habit found;
        struct error error;

        assert_succeeds(sim_habit_find(sim_habit_name(habit), &found, &error), &error);
        assert_int_equal(found, habit);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(habits_change_what_is_read),
        cmocka_unit_test(habits_change_how_long_busy_lasts),
        cmocka_unit_test(the_vcom_table_may_end_a_refresh),
        cmocka_unit_test(bank_1_may_come_from_the_second_half_of_what_is_staged),
        cmocka_unit_test(the_version_may_come_from_a_bank_that_is_not_live),
        cmocka_unit_test(a_short_read_floats_after_the_last_programmed_byte),
        cmocka_unit_test(makers_may_have_burned_part_of_a_blank_uc8175),
        cmocka_unit_test(an_ssd1608_may_burn_from_rows_of_25_bytes),
        cmocka_unit_test(a_cut_burn_keeps_its_first_bits_or_any),
        cmocka_unit_test(marginal_writes_need_a_fast_clock_and_write_noise_does_not),
        cmocka_unit_test(probes_that_go_unanswered_are_no_violation),
        cmocka_unit_test(a_habit_must_fit_the_chip_and_the_other_habits),
        cmocka_unit_test(every_habit_is_found_by_its_name),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
