#include "tests/support/sim_host.h"

#define UC8175_SIZE "61 10 08"
#define UC8151_SIZE "61 10 00 08"
#define TO_BLACK "40 19 00 00 00 01"
#define TO_WHITE "80 19 00 00 00 01"
#define BANK_BYTES 1024

static struct host start_uc8175(const char *white, const char *black)
{
    struct host host = host_start("uc8175", NULL);

    host_run(&host, "00 6f, 50 57," UC8175_SIZE ", 04, wait");
    host_send_padded(&host, 0x23, white, 42);
    host_send_padded(&host, 0x24, black, 42);
    return host;
}

TEST(uc8175_adds_two_frames_to_the_table)
{
    struct host host = start_uc8175("60 5a 5a 00 00 01", "90 5a 5a 00 00 01");

    host_fill(&host, 0x13, 0xf0, 16);
    assert_int_equal(host_busy_ms(&host, "12, wait"), (180 + 2) * 20);
    assert_int_equal(host_pixel(&host, 3, 7), HOST_WHITE);
    assert_int_equal(host_pixel(&host, 4, 0), HOST_BLACK);
    assert_int_equal(host_busy_ms(&host, "30 27, 12, wait"), (180 + 2) * 10);
    host_finish(&host);
}

/* UC8175 p34. */
TEST(a_table_ends_at_an_empty_group_and_stops_at_level_ff)
{
    static const struct {
        const char *table;
        unsigned frames;
    } cases[] = {
        {"40 01 02 03 04 03 40 05 00 00 00 01", 35 + 2},
        {"40 0a 00 00 00 01 40 05 00 00 00 00 40 05 00 00 00 01", 10 + 2},
        {"40 0a 00 00 00 01 40 00 00 00 00 01 40 05 00 00 00 01", 10 + 2},
        {"40 0a 00 00 00 01 ff 05 00 00 00 01", 10},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct host host = start_uc8175(cases[i].table, cases[i].table);

        assert_int_equal(host_busy_ms(&host, "12, wait"), cases[i].frames * 20);
        host_finish(&host);
    }
}

/* The first four pixels go 0 to 0, 1 to 0, 0 to 1 and 1 to 1. A "B" is one that turned black. */
static void assert_blackens(struct host *host, const char *polarity, const char *expected)
{
    host_run(host, polarity);
    host_run(host, "10 50, 13 30, 12, wait");
    for (unsigned x = 0; x < 4; x++)
        assert_int_equal(host_pixel(host, x, 0), expected[x] == 'B' ? HOST_BLACK : HOST_WHITE);
    host_finish(host);
}

static const char *const polarities[] = {"50 07", "50 17", "50 27", "50 37"};

/* UC8175 p20. */
TEST(uc8175_data_polarity_picks_the_table)
{
    static const char *const lutb[] = {"..BB", "BB..", "..B.", ".B.."};

    for (size_t ddx = 0; ddx < 4; ddx++) {
        struct host host = start_uc8175(TO_WHITE, TO_BLACK);

        assert_blackens(&host, polarities[ddx], lutb[ddx]);
    }
}

/* UC8151D p20, for LUTWW, LUTBW, LUTWB and LUTBB. */
TEST(uc8151d_data_polarity_picks_the_table)
{
    static const char *const uses[4][4] = {
        {"B...", ".B..", "..B.", "...B"},
        {"...B", "..B.", ".B..", "B..."},
        {"....", "BB..", "..BB", "...."},
        {"....", "..BB", "BB..", "...."},
    };

    for (size_t i = 0; i < 16; i++) {
        struct host host = host_start("uc8151d", NULL);

        host_run(&host, "00 3f," UC8151_SIZE ", 04, wait");
        for (uint8_t opcode = 0x20; opcode <= 0x24; opcode++)
            host_send_padded(&host, opcode, opcode == 0x21 + i % 4 ? TO_BLACK : "", 36);
        assert_blackens(&host, polarities[i / 4], uses[i / 4][i % 4]);
    }
}

/* Code 0 is 6.4 V on the D and 2.4 V on the C; 15 frames at 50 Hz take 80 % and 30 % of white. */
TEST(the_same_source_code_is_4_volts_higher_on_the_uc8151d)
{
    static const char *const chips[] = {"uc8151d", "uc8151c"};
    static const unsigned greys[] = {0x333333, 0xb2b2b2};

    for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
        struct host host = host_start(chips[i], NULL);

        host_run(&host, "00 3f, 01 03 00 00 00 03," UC8151_SIZE ", 04, wait");
        for (uint8_t opcode = 0x20; opcode <= 0x24; opcode++)
            host_send_padded(&host, opcode, opcode == 0x20 ? "" : "40 0f 00 00 00 01", 42);
        assert_int_equal(host_busy_ms(&host, "12, wait"), (15 + 2) * 20);
        assert_int_equal(host_pixel(&host, 0, 0), greys[i]);
        host_finish(&host);
    }
}

TEST(three_colour_mode_takes_red_from_the_second_plane_and_vcom_drives_too)
{
    struct host host = host_start("uc8151d", NULL);

    host_run(&host, "00 2f, 50 17," UC8151_SIZE ", 04, wait");
    host_send_padded(&host, 0x20, TO_WHITE, 60);
    host_send_padded(&host, 0x22, "c0 19 00 00 00 01", 60);
    host_send_padded(&host, 0x23, TO_WHITE, 36);
    host_send_padded(&host, 0x24, "", 36);
    host_run(&host, "10 40, 13 20, 12, wait");
    assert_int_equal(host_pixel(&host, 0, 0), HOST_BLACK);
    assert_int_equal(host_pixel(&host, 1, 0), HOST_WHITE);
    assert_int_equal(host_pixel(&host, 2, 0), HOST_RED);
    host_finish(&host);
}

TEST(a_partial_window_leaves_the_rest_alone)
{
    struct host host = start_uc8175(TO_BLACK, TO_BLACK);

    host_run(&host, "91, 90 08 0f 02 03 01, 13 00 00, 12, wait");
    assert_int_equal(host_pixel(&host, 8, 2), HOST_BLACK);
    assert_int_equal(host_pixel(&host, 15, 3), HOST_BLACK);
    assert_int_equal(host_pixel(&host, 7, 2), HOST_WHITE);
    assert_int_equal(host_pixel(&host, 8, 4), HOST_WHITE);
    host_finish(&host);
}

/* UC8175 p27. */
TEST(uc8175_burns_the_range_given_and_only_clears_bits)
{
    struct host host = host_start("uc8175", NULL);
    uint8_t image[BANK_BYTES];
    uint8_t dump[1 + 2 * BANK_BYTES];

    memset(image, 0xff, sizeof(image));
    host_run(&host, "a0 03");
    for (size_t pass = 0; pass < 2; pass++) {
        image[0x20] = pass ? 0x3f : 0xf5;
        host_send(&host, 0x10, image, sizeof(image));
        host_run(&host, "vpp on, a1, wait, vpp off");
    }
    host_run(&host, "reset, a0 00");
    host_read(&host, 0xa2, dump, sizeof(dump));
    assert_memory_equal(dump + 1, sim_otp(host.sim)->cells, sizeof(dump) - 1);
    assert_bytes(&dump[1 + 0x01f], "ff ff ff");
    assert_bytes(&dump[1 + 0x41f], "ff 35 ff");
    host_finish(&host);
}

TEST(uc8175_reads_from_00c_until_it_is_given_a_range)
{
    struct host host = host_start("uc8175", NULL);
    uint8_t dump[2];

    sim_otp(host.sim)->cells[0x00c] = 0x42;
    host_read(&host, 0xa2, dump, sizeof(dump));
    assert_int_equal(dump[1], 0x42);
    host_finish(&host);
}

/* The example on UC8175 p37. Range n of bank b lasts 10 b + n + 1 frames. */
TEST(uc8175_takes_the_first_range_that_fits_from_bank_1_if_it_can)
{
    static const struct {
        const char *temperature;
        unsigned range;
    } cases[] = {{"e5 ec", 0}, {"e5 f6", 1}, {"e5 00", 2}, {"e5 14", 4}, {"e5 28", 5}};
    struct host host = host_start("uc8175", NULL);

    host_run(&host, "00 5f, e0 02, 04, wait, 12, wait");
    assert_int_equal(sim_counters(host.sim).refreshes, 0);
    for (size_t bank = 0; bank < 2; bank++) {
        uint8_t *cells = &sim_otp(host.sim)->cells[bank * BANK_BYTES];

        memcpy(cells, (const uint8_t[]){0xa5, 0, 0, 0xf1, 0xfb, 0x00, 0x0a, 0x1e, 0x7f}, 9);
        for (size_t n = 0; n < 6; n++) {
            uint8_t range[96] = {0x13, [0x31] = (uint8_t)(10 * bank + n + 1), [0x35] = 1};

            memcpy(&cells[0x30 + 0x60 * n], range, sizeof(range));
        }
        for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
            host_run(&host, cases[i].temperature);
            assert_int_equal(host_busy_ms(&host, "12, wait"),
                             (10 * bank + cases[i].range + 1 + 2) * 20);
        }
    }
    host_finish(&host);
}

TEST(uc8151d_uses_bank_1_only_once_bank_0_is_spoiled)
{
    struct host host = host_start("uc8151d", NULL);
    uint8_t *cells = sim_otp(host.sim)->cells;

    memcpy(&cells[0x000], (const uint8_t[]){0xa5, 0x10}, 2);
    memcpy(&cells[0x800], (const uint8_t[]){0xa5, 0x11}, 2);
    host_assert_reads(&host, 0x70, "10 0d");
    cells[0] = 0xa4;
    host_assert_reads(&host, 0x70, "11 0d");
    host_finish(&host);
}

TEST(defaults_in_otp_replace_the_reset_values)
{
    static const uint8_t defaults[] = {0xa5, 0x0f, 0x00, 0x3f, 0x02};
    struct host host = host_start("uc8175", NULL);

    sim_otp(host.sim)->cells[0] = 0xa5;
    memcpy(&sim_otp(host.sim)->cells[0x011], defaults, sizeof(defaults));
    host_run(&host, "reset, 40, wait");
    host_assert_reads(&host, HOST_NO_OPCODE, "1b"); /* 25 C and the offset of 2 */
    host_finish(&host);
}

TEST(each_chip_gives_its_own_revision_and_flags)
{
    static const char *const cases[][4] = {
        {"uc8175", NULL, "ff ff ff", "03"},
        {"uc8151d", NULL, "ff 0d", "13"},
        {"uc8151c", NULL, "ff ff", "03"},
        {"uc8151d", "look-alike", "01 0a", "13"},
        {"uc8151d", "look-alike=2", "01 0d", "13"},
        {"uc8175", "no-panel", "ff ff ff", "ff"},
        {"uc8151c", "look-alike=3", "00 00 01 ff ff", "13"},
        {"uc8151c", "look-alike=4", "00 0f 68 00 00", "13"},
        {"uc8151c", "look-alike=5", "ff ff ff ff ff", "13"},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct host host = host_start(cases[i][0], cases[i][1]);

        host_assert_reads(&host, 0x70, cases[i][2]);
        host_assert_reads(&host, 0x71, cases[i][3]);
        host_finish(&host);
    }
}

TEST(the_later_uc8175_has_an_id_and_reserves_the_default_range)
{
    struct sim_options options = host_options("uc8175", NULL);
    uint8_t dump[2];

    options.revision_b = true;

    struct host host = host_start_with(&options, NULL);
    host_assert_reads(&host, 0x70, "ff ff 0e");
    host_read(&host, 0xa2, dump, sizeof(dump));
    assert_int_equal(sim_counters(host.sim).violations, 0);
    host_run(&host, "a0 04");
    host_read(&host, 0xa2, dump, sizeof(dump));
    host_finish_in_violation(&host, "reserves");
}

TEST(vcom_is_measured_in_steps_of_50_mv)
{
    struct host host = host_start("uc8151d", NULL);

    host_run(&host, "04, wait");
    assert_int_equal(host_busy_ms(&host, "80 11, wait"), 5000);
    host_assert_reads(&host, 0x81, "16");
    host_finish(&host);
}

/* The check value of CRC-16/CCITT-FALSE. */
TEST(the_crc_covers_pixel_data_until_it_is_read)
{
    struct host host = host_start("uc8175", NULL);

    host_send(&host, 0x13, (const uint8_t *)"123456789", 9);
    host_assert_reads(&host, 0x72, "29 b1");
    host_assert_reads(&host, 0x72, "ff ff");
    host_finish(&host);
}

TEST(the_makers_area_is_not_to_be_burned)
{
    struct host host = host_start("uc8175", NULL);

    host_run(&host, "a0 02");
    host_fill(&host, 0x10, 0xfe, BANK_BYTES);
    host_run(&host, "vpp on, a1");
    host_finish_in_violation(&host, "maker's area");
}

TEST(vpp_needs_10_ms_to_settle)
{
    struct host host = host_start("uc8175", NULL);

    host_run(&host, "a0 02");
    host_fill(&host, 0x10, 0xff, BANK_BYTES);
    host.pins |= HOST_VPP;
    host_run(&host, "a1");
    host_finish_in_violation(&host, "before VPP has settled");
}

TEST(each_breach_of_the_datasheet_is_a_violation)
{
    static const char *const cases[][3] = {
        {"uc8175", "04, 50 57", "0x50 came while the chip was busy"},
        {"uc8175", "07 a5, 04", "in deep sleep"},
        {"uc8175", "20 00", "has no command 0x20"},
        {"uc8175", "12", "before PON"},
        {"uc8175", "80 11", "before PON"},
        {"uc8175", "00 6f, 23 40, 04, wait, 12", "unfinished LUT"},
        {"uc8175", "61 58 80, 13 00", "larger than the chip"},
        {"uc8175", "a0, 10 ff", "0xA0 got 0 of its 1"},
        {"uc8175", "a0 02, 04", "program mode"},
        {"uc8175", "a0 02, 10 ff, vpp on, a1", "filled the whole range"},
        {"uc8151d", "vpp on, a1", "outside program mode"},
        {"uc8151c", "a0 00, vpp on, a1", "outside program mode"},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct host host = host_start(cases[i][0], NULL);

        host_run(&host, cases[i][1]);
        host_finish_in_violation(&host, cases[i][2]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uc8175_adds_two_frames_to_the_table),
        cmocka_unit_test(a_table_ends_at_an_empty_group_and_stops_at_level_ff),
        cmocka_unit_test(uc8175_data_polarity_picks_the_table),
        cmocka_unit_test(uc8151d_data_polarity_picks_the_table),
        cmocka_unit_test(the_same_source_code_is_4_volts_higher_on_the_uc8151d),
        cmocka_unit_test(three_colour_mode_takes_red_from_the_second_plane_and_vcom_drives_too),
        cmocka_unit_test(a_partial_window_leaves_the_rest_alone),
        cmocka_unit_test(uc8175_burns_the_range_given_and_only_clears_bits),
        cmocka_unit_test(uc8175_reads_from_00c_until_it_is_given_a_range),
        cmocka_unit_test(uc8175_takes_the_first_range_that_fits_from_bank_1_if_it_can),
        cmocka_unit_test(uc8151d_uses_bank_1_only_once_bank_0_is_spoiled),
        cmocka_unit_test(defaults_in_otp_replace_the_reset_values),
        cmocka_unit_test(each_chip_gives_its_own_revision_and_flags),
        cmocka_unit_test(the_later_uc8175_has_an_id_and_reserves_the_default_range),
        cmocka_unit_test(vcom_is_measured_in_steps_of_50_mv),
        cmocka_unit_test(the_crc_covers_pixel_data_until_it_is_read),
        cmocka_unit_test(the_makers_area_is_not_to_be_burned),
        cmocka_unit_test(vpp_needs_10_ms_to_settle),
        cmocka_unit_test(each_breach_of_the_datasheet_is_a_violation),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
