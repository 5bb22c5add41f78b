#include "lutlib/model/line_clock.h"

#include "tests/support/testing.h"

static struct value hertz(int32_t rate)
{
    return (struct value){.kind = VALUE_PHYSICAL, .number = rate * 1000};
}

TEST(fifty_hertz_gives_the_panel_makers_line_timing)
{
    static const struct {
        const char *chip;
        unsigned gates;
        struct line_timing timing;
    } panels[] = {
        {"ssd1673", 250, {0x06, 0x0b}},
        {"ssd1608", 296, {0x1a, 0x08}},
        {"ssd1675a", 296, {0x30, 0x0a}},
        {"ssd1619a", 300, {0x2c, 0x0a}},
    };

    for (size_t i = 0; i < ARRAY_SIZE(panels); i++) {
        struct line_timing timing;
        struct error error;

        assert_succeeds(line_clock_find(controller_find(panels[i].chip), panels[i].gates, hertz(50),
                                        &timing, &error),
                        &error);
        assert_memory_equal(&timing, &panels[i].timing, sizeof(timing));
    }
}

/* A row of SSD1619A p31 for each line width. */
TEST(line_times_give_the_listed_rates)
{
    static const struct {
        int32_t hertz;
        struct line_timing timing;
    } rows[] = {
        {15, {0x79, 0xe}},  {25, {0x26, 0xd}},  {30, {0x4e, 0xc}},  {40, {0x43, 0xb}},
        {55, {0x0d, 0xa}},  {60, {0x21, 0x9}},  {70, {0x28, 0x8}},  {80, {0x2f, 0x7}},
        {100, {0x21, 0x6}}, {120, {0x14, 0x5}}, {150, {0x03, 0x4}}, {175, {0x00, 0x3}},
        {200, {0x0c, 0x2}},
    };
    const struct line_clock *clock = controller_find("ssd1619a")->line_clock;

    for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
        assert_int_equal(line_clock_rate_millihz(clock, 300, rows[i].timing) / 1000, rows[i].hertz);
}

/* 78 us a line, with 0 and 1 dummy lines at one end, and 127 and 126 at the other. */
TEST(a_rate_out_of_reach_names_the_two_nearest)
{
    const struct controller *chip = controller_find("ssd1673");
    struct line_timing timing;
    struct error error;

    assert_fails(line_clock_find(chip, 250, hertz(60), &timing, &error), &error,
                 "51.282Hz and 51.077Hz");
    assert_fails(line_clock_find(chip, 250, hertz(30), &timing, &error), &error,
                 "34.006Hz and 34.097Hz");
}

/* With so few lines, 21 and 22 of 78 us are more than 2% apart. */
TEST(between_two_timings_the_nearer_is_taken_or_both_are_named)
{
    const struct controller *chip = controller_find("ssd1673");
    struct line_timing timing;
    struct error error;

    assert_fails(line_clock_find(chip, 16, hertz(597), &timing, &error), &error,
                 "610.5Hz and 582.75Hz");
    assert_succeeds(line_clock_find(chip, 16, hertz(585), &timing, &error), &error);
    assert_int_equal(timing.dummy_lines, 6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fifty_hertz_gives_the_panel_makers_line_timing),
        cmocka_unit_test(line_times_give_the_listed_rates),
        cmocka_unit_test(a_rate_out_of_reach_names_the_two_nearest),
        cmocka_unit_test(between_two_timings_the_nearer_is_taken_or_both_are_named),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
