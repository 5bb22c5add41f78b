#include "tests/support/sim_host.h"

/* A row of the test panel is two bytes. These windows hold just its 16 x 8 pixels. */
#define WINDOW "44 00 01, 45 00 00 07 00, 4e 00, 4f 00 00"
#define SSD1673_WINDOW "44 00 01, 45 00 07, 4e 00, 4f 00"
#define CLOCK_ON "22 80, 20, wait"
#define ANALOG_ON "22 c0, 20, wait"
#define ORIGIN "4e 00, 4f 00 00"
#define IMAGE_BYTES 5832

/* The model's own time for a master activation, on top of the waveform's. */
#define ACTIVATION_MS 2

/* Ten frames one way, three times eight each way with a frame of rest after each, ten the other. */
static void make_ssd1681_lut(uint8_t *lut)
{
    for (size_t row = 0; row < 4; row++) {
        lut[12 * row] = row % 2 ? 0x40 : 0x80;
        lut[12 * row + 1] = 0x48;
        lut[12 * row + 2] = row % 2 ? 0x80 : 0x40;
    }
    lut[60] = lut[74] = 10;
    memcpy(&lut[67], (const uint8_t[]){8, 1, 0, 8, 1, 0, 2}, 7);
    memset(&lut[144], 0x22, 6);
}

static void send_ssd1681_lut(struct host *host)
{
    uint8_t lut[153] = {0};

    make_ssd1681_lut(lut);
    host_send(host, 0x32, lut, sizeof(lut));
}

static void assert_draws_stripes(struct host *host, const char *steps, unsigned duration_ms)
{
    host_fill(host, 0x24, 0xf0, 16);
    assert_int_equal(host_busy_ms(host, steps), duration_ms + ACTIVATION_MS);
    assert_int_equal(host_pixel(host, 3, 7), HOST_WHITE);
    assert_int_equal(host_pixel(host, 4, 0), HOST_BLACK);
}

TEST(ssd1681_plays_74_frames_at_50_hz)
{
    struct host host = host_start("ssd1681", NULL);

    send_ssd1681_lut(&host);
    host_run(&host, WINDOW "," ANALOG_ON);
    assert_draws_stripes(&host, "22 04, 20, wait", 74 * 20);
    host_finish(&host);
}

TEST(ssd1681_repeats_pairs_and_takes_the_even_groups_rate_from_the_high_nibble)
{
    struct host host = host_start("ssd1681", NULL);
    uint8_t lut[153] = {[60] = 1, 2, 3, 4, 5, 1, 1, [67] = 10, [144] = 0x24};

    host_send(&host, 0x32, lut, sizeof(lut));
    host_run(&host, ANALOG_ON);
    assert_int_equal(host_busy_ms(&host, "22 04, 20, wait"),
                     2 * (4 * (1 + 2) + 2 * (4 + 5)) * 20 + 10 * 10 + ACTIVATION_MS);
    host_finish(&host);
}

TEST(ssd1681_row_is_twice_the_red_bit_plus_the_black_white_bit)
{
    struct host host = host_start("ssd1681", NULL);
    uint8_t lut[153] = {[12] = 0x40, [24] = 0xc0, [60] = 20, [144] = 0x22};

    host_send(&host, 0x32, lut, sizeof(lut));
    host_run(&host, WINDOW ", 24 50," ORIGIN ", 26 30, 22 c7, 20, wait");
    assert_int_equal(host_pixel(&host, 0, 0), HOST_WHITE);
    assert_int_equal(host_pixel(&host, 1, 0), HOST_BLACK);
    assert_int_equal(host_pixel(&host, 2, 0), HOST_RED);
    assert_int_equal(host_pixel(&host, 3, 0), HOST_WHITE);
    host_finish(&host);
}

TEST(ssd1673_repeat_count_is_split_over_two_bytes)
{
    struct host host = host_start("ssd1673", NULL);
    uint8_t lut[29] = {0x99, 0x00, [16] = 1 << 5 | 3, 1 << 5 | 2};

    host_send(&host, 0x32, lut, sizeof(lut));
    host_run(&host, SSD1673_WINDOW "," ANALOG_ON);
    assert_draws_stripes(&host, "22 04, 20, wait", (9 + 1) * 5 * (250 + 6) * 78 / 1000);
    host_finish(&host);
}

TEST(ssd1608_takes_the_even_phase_from_the_low_nibble)
{
    struct host host = host_start("ssd1608", NULL);
    uint8_t lut[30] = {0x99, 0x66, [20] = 0x1f};

    host_send(&host, 0x32, lut, sizeof(lut));
    host_run(&host, "01 27 01 00, 3a 1a, 3b 08," WINDOW "," ANALOG_ON);
    host_fill(&host, 0x24, 0x0f, 16);
    assert_int_equal(host_busy_ms(&host, "22 04, 20, wait"),
                     16 * (296 + 26) * 62 / 1000 + ACTIVATION_MS);
    assert_in_range(host_pixel(&host, 0, 0), HOST_BLACK, 0x202020);
    assert_in_range(host_pixel(&host, 4, 0), 0xd0d0d0, HOST_WHITE);
    host_finish(&host);
}

TEST(the_address_counter_follows_the_data_entry_mode)
{
    struct host host = host_start("ssd1680", NULL);
    uint8_t ram[5];

    host_run(&host, "11 04, 44 01 00, 45 01 00 00 00, 4e 01, 4f 01 00, 26 11 22 33 44");
    host_run(&host, "11 03," WINDOW ", 41 01");
    host_read(&host, 0x27, ram, sizeof(ram));
    assert_bytes(ram + 1, "44 22 33 11");
    host_finish(&host);
}

static void stage_image(struct host *host, const uint8_t *image)
{
    host_run(host, CLOCK_ON ", 44 00 15, 45 00 00 27 01," ORIGIN);
    host_send(host, 0x24, image, IMAGE_BYTES);
    host_run(host, ORIGIN);
}

TEST(ssd1681_burns_from_ram_and_loads_back_into_it)
{
    struct host host = host_start("ssd1681", NULL);
    uint8_t image[IMAGE_BYTES];
    uint8_t dump[1 + IMAGE_BYTES];
    uint64_t seed = 1;

    for (size_t i = 0; i < sizeof(image); i++)
        image[i] = (uint8_t)random_below(&seed, 256);
    stage_image(&host, image);
    host_run(&host, "vpp on, 30, wait, vpp off," ORIGIN);
    assert_memory_equal(sim_otp(host.sim)->cells, image, sizeof(image));
    host_fill(&host, 0x24, 0, IMAGE_BYTES);
    host_run(&host, ORIGIN ", 31, wait," ORIGIN);
    host_read(&host, 0x27, dump, sizeof(dump));
    assert_memory_equal(dump + 1, image, sizeof(image));
    host_finish(&host);
}

TEST(the_small_ssd1681_ram_loses_rows_from_200_on)
{
    static const char *const faults[] = {NULL, "small-ram"};
    static const char *const kept[] = {"aa bb", "aa 00"};

    for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
        struct host host = host_start("ssd1681", faults[i]);
        uint8_t ram[3];

        host_run(&host, "44 00 00, 4f c7 00, 24 aa bb, 4f c7 00");
        host_read(&host, 0x27, ram, sizeof(ram));
        assert_bytes(ram + 1, kept[i]);
        host_finish(&host);
    }
}

/* SSD1681 p17, table 6-8. Slot n lasts n + 1 frames. */
TEST(the_last_matching_range_wins_and_excludes_its_lower_limit)
{
    static const uint8_t ranges[] = {0x00, 0x08, 0x05, 0x50, 0x00, 0x0a, 0xa0, 0x00,
                                     0x0f, 0xf0, 0x00, 0x14, 0x40, 0x01, 0x19, 0x90,
                                     0x01, 0x1e, 0xe0, 0x01, 0x23, 0x10, 0xf2, 0x7f};
    static const struct {
        const char *temperature;
        unsigned slot;
    } cases[] = {{"1a 19 00", 4}, {"1a 19 10", 5}, {"1a 22 00", 7}, {"1a f6 00", 0}};
    struct host host = host_start("ssd1681", NULL);
    uint8_t *cells = sim_otp(host.sim)->cells;

    memcpy(&cells[5724], ranges, sizeof(ranges));
    for (size_t n = 0; n < 8; n++) {
        cells[159 * n + 60] = (uint8_t)(n + 1);
        cells[159 * n + 144] = 0x22;
    }
    host_run(&host, ANALOG_ON);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        host_run(&host, cases[i].temperature);
        assert_int_equal(host_busy_ms(&host, "22 14, 20, wait"),
                         20 * (cases[i].slot + 1) + ACTIVATION_MS);
    }
    host_run(&host, "22 1c, 20, wait");
    assert_int_equal(sim_counters(host.sim).refreshes, ARRAY_SIZE(cases));
    host_finish(&host);
}

TEST(one_burn_takes_the_option_and_the_user_id_and_only_sets_bits)
{
    struct host host = host_start("ssd1681", NULL);

    host_run(&host,
             CLOCK_ON ", 37 00 01 02 03 04 45 06 07 08 09, 38 ca fe 00 00 00 00 00 00 00 01");
    host_run(&host, "vpp on, 36, wait, 2c 28, 2a, wait");
    host_run(&host, "38 01 00 00 00 00 00 00 00 00 00, 36, wait, vpp off, reset");
    host_assert_reads(&host, 0x2d, "00 28 01 02 03 04 45 06 07 08 09");
    host_assert_reads(&host, 0x2e, "cb fe 00 00 00 00 00 00 00 01");
    host_assert_reads(&host, 0x2f, "01");
    host_finish(&host);
}

TEST(the_spare_vcom_cell_replaces_the_default_one)
{
    struct host host = host_start("ssd1681", NULL);

    host_run(&host, CLOCK_ON ", vpp on, 2c 28, 2a, wait");
    host_send_padded(&host, 0x37, "80", 10);
    host_run(&host, "36, wait, 2c 44, 2a, wait, vpp off, reset");
    assert_bytes(sim_otp(host.sim)->vcom, "28 44");
    host_assert_reads(&host, 0x2d, "80 44");
    host_finish(&host);
}

TEST(sensing_puts_the_nearest_code_in_the_vcom_register)
{
    struct host host = host_start("ssd1681", "vcom-noise=100");

    send_ssd1681_lut(&host);
    host_run(&host, ANALOG_ON);
    assert_int_equal(host_busy_ms(&host, "28, wait"), 10000);
    host_assert_reads(&host, 0x2d, "00 2c");
    assert_int_equal(host_busy_ms(&host, "29 42, 28, wait"), 3000);
    host_assert_reads(&host, 0x2d, "00 34");
    host_finish(&host);
}

/* IL3895 p39, where 0x41 is -1.2 V (p29). */
TEST(ssd1673_senses_and_burns_vcom)
{
    struct host host = host_start("ssd1673", NULL);

    host_run(&host, "vpp on, reset, 12, wait," CLOCK_ON ", 37 40, 36, wait, vpp off");
    host_fill(&host, 0x32, 0, 29);
    host_run(&host, "22 40, 20, wait, 29 09, 28, wait, 22 02, 20, wait, vpp on, 2a, wait");
    host_run(&host, "22 01, 20, wait, vpp off");
    assert_bytes(sim_otp(host.sim)->vcom, "41 00");
    host_finish(&host);
}

/* SSD1608 p44, twice. */
TEST(ssd1608_burns_the_bank_that_its_state_bits_select)
{
    struct host host = host_start("ssd1608", NULL);

    host_run(&host, "vpp on, reset, 37 10," CLOCK_ON ", 36, wait");
    host_fill(&host, 0x24, 0x11, 242);
    host_run(&host, ORIGIN ", 30, wait, 37 30, 36, wait");
    host_fill(&host, 0x24, 0x22, 242);
    host_run(&host, ORIGIN ", 30, wait");
    assert_bytes(&sim_otp(host.sim)->cells[240], "11 11 00");
    assert_bytes(&sim_otp(host.sim)->cells[255], "00 22");
    assert_bytes(&sim_otp(host.sim)->cells[256 + 240], "22 22 00");
    host_finish(&host);
}

TEST(an_older_chip_does_not_answer)
{
    struct host host = host_start("ssd1673", NULL);

    host_assert_reads(&host, 0x2f, "ff");
    host_finish(&host);
}

TEST(each_breach_of_the_datasheet_is_a_violation)
{
    static const char *const cases[][3] = {
        {"ssd1681", "12, 11 03", "0x11 came while the chip was busy"},
        {"ssd1681", "10 01, 11 03", "in deep sleep"},
        {"ssd1681", "3a 06", "has no command 0x3A"},
        {"ssd1608", "31", "has no command 0x31"},
        {"ssd1681", "45 00 00, 12", "0x45 got 2 of its 4"},
        {"ssd1673", "45 00 00 f9 00 00", "too many"},
        {"ssd1681", "22 c7, 20", "before any LUT"},
        {"ssd1681", "22 84, 20", "booster off"},
        {"ssd1681", "31", "needs the clock on"},
        {"ssd1681", "vpp on, 36", "needs the clock on"},
        {"ssd1681", CLOCK_ON ", 36", "with VPP off"},
        {"ssd1681", CLOCK_ON ", vpp on, 4e 01, 30", "address counter at zero"},
        {"ssd1681", CLOCK_ON ", vpp on, 30, vpp off", "VPP changed during a burn"},
        {"ssd1681", CLOCK_ON ", vpp on, 30, reset", "RES# fell during a burn"},
        {"ssd1608", CLOCK_ON ", vpp on, 37 10, 30", "before 0x36 has burned"},
        {"ssd1673", CLOCK_ON ", vpp on, 37 40, 36, wait, 37 c0, 2a", "before 0x36 has burned"},
        {"ssd1681", ANALOG_ON ", vpp on", "VPP rose with the booster on"},
        {"ssd1681", ANALOG_ON ", 28", "without a LUT"},
        {"ssd1681", "39 03", "not published"},
        {"ssd1608", CLOCK_ON ", vpp on, 30", "marked the bank"},
        {"ssd1680", "44 00 18, 4e 16, 24 00", "outside the RAM"},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct host host = host_start(cases[i][0], NULL);

        host_run(&host, cases[i][1]);
        host_finish_in_violation(&host, cases[i][2]);
    }
}

TEST(the_older_chips_take_the_old_image_from_the_last_refresh_or_the_bypass)
{
    static const char *const options[] = {"21 00", "21 80", "21 90"};
    static const unsigned expected[][2] = {
        {HOST_WHITE, HOST_BLACK}, {HOST_WHITE, HOST_WHITE}, {HOST_BLACK, HOST_BLACK}};

    for (size_t i = 0; i < ARRAY_SIZE(options); i++) {
        struct host host = host_start("ssd1608", NULL);
        uint8_t only_1_to_0[30] = {0x10, [20] = 0x0f};

        host_fill(&host, 0x32, 0, 30);
        host_run(&host, "24 40, 22 c4, 20, wait");
        host_send(&host, 0x32, only_1_to_0, sizeof(only_1_to_0));
        host_run(&host, options[i]);
        host_run(&host, ORIGIN ", 24 00, 20, wait");
        assert_int_equal(host_pixel(&host, 0, 0), expected[i][0]);
        assert_int_equal(host_pixel(&host, 1, 0), expected[i][1]);
        host_finish(&host);
    }
}

TEST(ping_pong_swaps_the_rams_in_mode_2_alone)
{
    struct host host = host_start("ssd1681", NULL);
    uint8_t ram[2];

    send_ssd1681_lut(&host);
    host_send_padded(&host, 0x37, "00 00 00 00 00 40", 10);
    host_run(&host, "47 f7, wait, 46 77, wait, 22 c7, 20, wait");
    host_read(&host, 0x27, ram, sizeof(ram));
    assert_int_equal(ram[1], 0xff);
    host_run(&host, "22 cf, 20, wait");
    host_read(&host, 0x27, ram, sizeof(ram));
    assert_int_equal(ram[1], 0x00);
    host_finish(&host);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ssd1681_plays_74_frames_at_50_hz),
        cmocka_unit_test(ssd1681_repeats_pairs_and_takes_the_even_groups_rate_from_the_high_nibble),
        cmocka_unit_test(ssd1681_row_is_twice_the_red_bit_plus_the_black_white_bit),
        cmocka_unit_test(ssd1673_repeat_count_is_split_over_two_bytes),
        cmocka_unit_test(ssd1608_takes_the_even_phase_from_the_low_nibble),
        cmocka_unit_test(the_address_counter_follows_the_data_entry_mode),
        cmocka_unit_test(ssd1681_burns_from_ram_and_loads_back_into_it),
        cmocka_unit_test(the_small_ssd1681_ram_loses_rows_from_200_on),
        cmocka_unit_test(the_last_matching_range_wins_and_excludes_its_lower_limit),
        cmocka_unit_test(one_burn_takes_the_option_and_the_user_id_and_only_sets_bits),
        cmocka_unit_test(the_spare_vcom_cell_replaces_the_default_one),
        cmocka_unit_test(sensing_puts_the_nearest_code_in_the_vcom_register),
        cmocka_unit_test(ssd1673_senses_and_burns_vcom),
        cmocka_unit_test(ssd1608_burns_the_bank_that_its_state_bits_select),
        cmocka_unit_test(an_older_chip_does_not_answer),
        cmocka_unit_test(each_breach_of_the_datasheet_is_a_violation),
        cmocka_unit_test(the_older_chips_take_the_old_image_from_the_last_refresh_or_the_bypass),
        cmocka_unit_test(ping_pong_swaps_the_rams_in_mode_2_alone),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
