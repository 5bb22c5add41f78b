/* What vendors' drivers count on, and the scan and the border. The sequences are our own. */
#include "tests/support/sim_host.h"

#define WINDOW "44 00 01, 45 00 00 07 00, 4e 00, 4f 00 00"
#define FROM_OTP "1a 19 00, 22 d7, 20, wait"
#define BLACK_CORNER "24 7f ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff"

static struct host start(const char *controller, enum sim_habit habit)
{
    struct sim_options options = host_options(controller, NULL);

    options.factory = true;
    options.mount.is_known = true;
    if (habit < SIM_HABIT_COUNT)
        options.habits[habit] = true;
    return host_start_with(&options, NULL);
}

static struct host start_plain(const char *controller)
{
    return start(controller, SIM_HABIT_COUNT);
}

TEST(what_drivers_send_is_no_violation)
{
    static const char *const cases[][2] = {
        {"ssd1680", "74 54, 7e 3b, 00 27 01 00"},
        {"ssd1680", "45 00 00 28 01, 4f 28 01, 24 00"},
        {"ssd1677", "49 00"},
        {"ssd1673", "01 f9 00 00, 45 00 00 f9 00, 4f 00 00"},
        {"ssd1681", "22 b1, 20, 4e 00, 4f 00 00"},
        {"ssd1675a", "22 c3, 20, 10 01"},
        {"uc8151c", "04, wait, 02, 07 a5"},
        {"uc8175", "d2 3f"},
        {"uc8176", "00 1f, 25 00, 04, wait, 12, 12"},
        {"uc8175", "00 6f, 23 80 05 00 00 00 01 00 00 00 00 00 00, "
                   "24 40 05 00 00 00 01 00 00 00 00 00 00, 04, wait, 12"},
        {"il91874", "f8 60 a5, 16 00, 25 00, 04"},
        {"jd79653", "4d 55, aa 0f, e9 02, b6 11, f3 0a"},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct host host = start_plain(cases[i][0]);

        host_run(&host, cases[i][1]);
        host_finish(&host);
    }
}

TEST(an_ssd_chip_listens_as_soon_as_it_leaves_reset)
{
    struct host host = start_plain("ssd1680");

    host_write(&host, "80 08 db");
    host_write(&host, "80 48 db");
    assert_true(host_sees_busy(&host));
    host_run(&host, "2c 44, wait");
    host_assert_reads(&host, 0x2d, "00 44");
    host_finish(&host);
}

TEST(the_window_outlasts_the_reset_pin_unless_that_is_a_habit)
{
    for (int clears = 0; clears < 2; clears++) {
        struct host host = start("ssd1681", clears ? SIM_RESET_CLEARS_WINDOW : SIM_HABIT_COUNT);

        host_run(&host, "47 f7, wait," WINDOW ", reset, 24 ff ff 7f," FROM_OTP);
        assert_int_equal(host_pixel(&host, 0, 1), clears ? HOST_WHITE : HOST_BLACK);
        host_finish(&host);
    }
}

TEST(scanning_back_and_filling_back_each_turn_the_picture_over)
{
    static const struct {
        const char *steps;
        unsigned row;
    } cases[] = {
        {"01 07 00 00", 0},
        {"01 07 00 01", 7},
        {"01 07 00 00, 11 01, 45 07 00 00 00, 4f 07 00", 7},
        {"01 07 00 00, 11 01, 4f 07 00", 7},
        {"01 07 00 01, 11 01, 45 07 00 00 00, 4f 07 00", 0},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct host host = start_plain("ssd1681");

        host_run(&host, WINDOW);
        host_run(&host, cases[i].steps);
        host_run(&host, BLACK_CORNER "," FROM_OTP);
        assert_int_equal(host_pixel(&host, 0, cases[i].row), HOST_BLACK);
        assert_int_equal(host_pixel(&host, 0, 7 - cases[i].row), HOST_WHITE);
        host_finish(&host);
    }
}

TEST(psr_mirrors_a_uc_picture_either_way)
{
    for (unsigned bits = 0; bits < 4; bits++) {
        struct host host = start_plain("uc8151d");

        host_send(&host, 0x00, &(uint8_t){(uint8_t)(0x13 | bits << 2)}, 1);
        host_run(&host, "61 10 00 08, 04, wait");
        host_fill(&host, 0x13, 0xff, 16);
        host_run(&host, "13 7f, 12, wait");
        assert_int_equal(host_pixel(&host, bits & 1 ? 0 : 15, bits & 2 ? 0 : 7), HOST_BLACK);
        host_finish(&host);
    }
}

/* Unchanged pixels rest, and the others get 20 frames. */
static void send_partial_tables(struct host *host, bool seven_bytes)
{
    host_send_padded(host, 0x20, seven_bytes ? "01 14 00 00 00 01 01" : "00 14 00 00 00 01", 42);
    host_send_padded(host, 0x21, "", 42);
    host_send_padded(host, 0x22, seven_bytes ? "01 94 00 00 00 01 01" : "80 14 00 00 00 01", 42);
    host_send_padded(host, 0x23, seven_bytes ? "01 54 00 00 00 01 01" : "40 14 00 00 00 01", 42);
    host_send_padded(host, 0x24, "", 42);
}

/* White to black, and then back with only 0x13 sent. */
TEST(what_the_old_plane_is_after_a_refresh)
{
    static const struct {
        const char *controller;
        const char *setup;
        bool seven_bytes;
        unsigned colour;
    } cases[] = {
        {"uc8151c", "61 10 00 08", false, HOST_WHITE},
        {"uc8151d", "61 10 00 08", false, HOST_WHITE},
        {"uc8176", "61 00 10 00 08", false, HOST_WHITE},
        {"uc8276", "61 00 10 00 08", true, HOST_WHITE},
        {"uc8179", "50 39 07", false, HOST_WHITE},
        {"uc8179", "50 31 07", false, HOST_BLACK},
        {"jd79653", "61 10 00 08", true, HOST_BLACK},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct host host = start_plain(cases[i].controller);

        host_run(&host, cases[i].setup);
        send_partial_tables(&host, cases[i].seven_bytes);
        host_run(&host, "00 3f, 04, wait, 10 ff, 13 00, 12, wait");
        assert_int_equal(host_pixel(&host, 0, 0), HOST_BLACK);
        host_run(&host, "13 ff, 12, wait");
        assert_int_equal(host_pixel(&host, 0, 0), cases[i].colour);
        host_finish(&host);
    }
}

TEST(a_uc8253s_planes_change_places_at_each_refresh)
{
    struct host host = start_plain("uc8253");

    send_partial_tables(&host, true);
    host_run(&host, "00 3f, 04, wait, 10 ff, 13 00, 12, wait, 13 00, 10 ff, 12, wait");
    assert_int_equal(host_pixel(&host, 0, 0), HOST_WHITE);
    host_finish(&host);
}

TEST(an_il91874_refreshes_a_box)
{
    struct host host = start_plain("il91874");

    host_run(&host, "00 1f, 04, wait, 15 00 08 00 02 00 08 00 01 00");
    host_run(&host, "16 00 08 00 02 00 08 00 01, wait");
    assert_int_equal(host_pixel(&host, 8, 2), HOST_BLACK);
    assert_int_equal(host_pixel(&host, 7, 2), HOST_WHITE);
    assert_int_equal(host_pixel(&host, 8, 3), HOST_WHITE);
    host_finish(&host);
}

/* SSD1683 table 6-5. */
TEST(the_ssd1683s_third_table_turns_white_to_black)
{
    for (int by_name = 0; by_name < 2; by_name++) {
        struct host host = start("ssd1683", by_name ? SIM_ROWS_BY_NAME : SIM_HABIT_COUNT);
        uint8_t lut[227] = {[84] = 1, 0x54, [89] = 1, [224] = 2};

        host_send(&host, 0x32, lut, sizeof(lut));
        host_run(&host, "26 ff, 4e 00, 24 00, 22 cf, 20, wait");
        assert_int_equal(host_pixel(&host, 0, 0), by_name ? HOST_WHITE : HOST_BLACK);
        host_finish(&host);
    }
}

/* The factory's partial waveform at 25 C is 13 frames of 20 ms at 15 V. */
TEST(an_ssd_border_follows_a_row_or_a_level_or_rests)
{
    static const struct {
        uint8_t border;
        int32_t net_mv_s;
    } cases[] = {{0x05, -3900}, {0x02, 3900}, {0x00, 0}, {0x50, 7800}, {0x81, 0}, {0xc1, 0}};

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct host host = start_plain("ssd1681");

        host_send(&host, 0x3c, &cases[i].border, 1);
        host_run(&host, "1a 19 00, 22 df, 20, wait");
        assert_int_equal(sim_border(host.sim).net_mv_s, cases[i].net_mv_s);
        host_finish(&host);
    }
}

/* 20 frames of 20 ms, at the 14 V or 10 V that a reset leaves. */
TEST(a_uc_border_follows_its_table_in_either_polarity)
{
    static const struct {
        const char *controller;
        const char *border;
        int32_t net_mv_s;
    } cases[] = {
        {"uc8151d", "50 97", -5600},   {"uc8151d", "50 57", 5600}, {"uc8151d", "50 47", -5600},
        {"uc8151d", "50 17", 0},       {"uc8151d", "50 d7", 0},    {"uc8176", "50 57", 4000},
        {"uc8179", "50 21 07", -5600}, {"uc8179", "50 a1 07", 0},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct host host = start_plain(cases[i].controller);

        send_partial_tables(&host, false);
        host_run(&host, cases[i].border);
        host_run(&host, "00 3f, 04, wait, 12, wait");
        assert_int_equal(sim_border(host.sim).net_mv_s, cases[i].net_mv_s);
        host_finish(&host);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_drivers_send_is_no_violation),
        cmocka_unit_test(an_ssd_chip_listens_as_soon_as_it_leaves_reset),
        cmocka_unit_test(the_window_outlasts_the_reset_pin_unless_that_is_a_habit),
        cmocka_unit_test(scanning_back_and_filling_back_each_turn_the_picture_over),
        cmocka_unit_test(psr_mirrors_a_uc_picture_either_way),
        cmocka_unit_test(what_the_old_plane_is_after_a_refresh),
        cmocka_unit_test(a_uc8253s_planes_change_places_at_each_refresh),
        cmocka_unit_test(an_il91874_refreshes_a_box),
        cmocka_unit_test(the_ssd1683s_third_table_turns_white_to_black),
        cmocka_unit_test(an_ssd_border_follows_a_row_or_a_level_or_rests),
        cmocka_unit_test(a_uc_border_follows_its_table_in_either_polarity),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
