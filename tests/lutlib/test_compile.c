/* What the compiler and the checks make of a band's settings. */
#include "lutlib/compile/compile.h"

#include "lutlib/checks/check.h"
#include "tests/support/testing.h"

struct trial {
    struct band band;
    struct entry entry;
    struct findings findings;
    struct error error;
};

/* to_black is 20 frames of H, and to_white rests. */
static void start(struct trial *trial, const char *chip)
{
    static const struct token push = {.kind = TOKEN_STEP, .level = LEVEL_H, .count = 20};

    *trial = (struct trial){
        .band = {EVERY_TEMPERATURE, .mode = MODE_ABSOLUTE, .rows[ROW_TO_BLACK] = {&push, 1},
                 .has_row[ROW_TO_BLACK] = true},
        .entry.program.target.controller = controller_find(chip),
    };
}

static void set(struct trial *trial, enum setting setting, int32_t number)
{
    trial->band.settings[setting] = (struct value){.kind = VALUE_PHYSICAL, .number = number};
}

static bool compiles(struct trial *trial)
{
    return compile_band(&trial->band, &trial->entry, NULL, &trial->error);
}

static void assert_reports(struct trial *trial, const char *part)
{
    struct document document = {
        .target = trial->entry.program.target, .entries = &trial->entry, .entry_count = 1};
    struct buffer text = {0};

    assert_succeeds(compile_band(&trial->band, &trial->entry, &trial->findings, &trial->error),
                    &trial->error);
    assert_succeeds(check_document(&document, NULL, &trial->findings, &trial->error),
                    &trial->error);
    for (size_t i = 0; i < trial->findings.count; i++)
        buffer_printf(&text, "%s\n", trial->findings.items[i].message);
    assert_contains(buffer_text(&text), part);
    buffer_free(&text);
    findings_free(&trial->findings);
}

TEST(a_voltage_of_the_wrong_sign_is_told_so)
{
    struct trial trial;

    start(&trial, "ssd1681");
    set(&trial, SETTING_VCOM, 1200);
    assert_fails(compiles(&trial), &trial.error, "must be below 0; did you mean -1.2V?");
    set(&trial, SETTING_HIGH, -15000);
    assert_fails(compiles(&trial), &trial.error, "must be above 0; did you mean 15V?");
}

TEST(a_chip_with_one_gate_setting_takes_a_gate_low_that_mirrors_it)
{
    struct trial trial;

    start(&trial, "ssd1681");
    set(&trial, SETTING_GATE, 20000);
    set(&trial, SETTING_GATE_LOW, -20000);
    assert_succeeds(compiles(&trial), &trial.error);
    set(&trial, SETTING_GATE_LOW, -19000);
    assert_fails(compiles(&trial), &trial.error, "no setting for 'gate_low'");
}

TEST(all_gates_on_beyond_the_rows_gets_a_note)
{
    struct trial trial;

    start(&trial, "uc8151d");
    trial.band.gates_on[4][0] = trial.band.gates_on[4][1] = true;
    assert_reports(&trial, "no effect in group 5");
}

/* 20 frames x 15 V / 100 Hz */
TEST(a_line_clock_without_a_panel_is_judged_at_the_rate_that_was_given)
{
    struct trial trial;

    start(&trial, "ssd1608");
    set(&trial, SETTING_FRAME_RATE, 100000);
    assert_reports(
        &trial,
        "leaves 3 volt-seconds towards black per update (20 frames at 15V, assuming equal rails);");
}

/* 20 frames x 15 V = 30 frames x 10 V */
TEST(the_mend_for_a_drift_counts_each_rail_at_its_own_voltage)
{
    struct trial trial;

    start(&trial, "ssd1681");
    set(&trial, SETTING_HIGH, 15000);
    set(&trial, SETTING_LOW, -10000);
    assert_reports(&trial, "shorten H by about 20 or lengthen L by about 30 frames");
}

TEST(a_band_that_starts_above_the_panels_coldest_rating_does_not_serve_it)
{
    struct panel panel = {.name = "glass", .temperature_mc = {0, 50000, true}};
    struct trial trial;

    start(&trial, "ssd1681");
    trial.entry.program.target.panel = &panel;
    trial.band.temperatures.above_mc = 0;
    assert_reports(&trial, "the bands start above 0C, but glass is rated to 0C");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_voltage_of_the_wrong_sign_is_told_so),
        cmocka_unit_test(a_chip_with_one_gate_setting_takes_a_gate_low_that_mirrors_it),
        cmocka_unit_test(all_gates_on_beyond_the_rows_gets_a_note),
        cmocka_unit_test(a_line_clock_without_a_panel_is_judged_at_the_rate_that_was_given),
        cmocka_unit_test(the_mend_for_a_drift_counts_each_rail_at_its_own_voltage),
        cmocka_unit_test(a_band_that_starts_above_the_panels_coldest_rating_does_not_serve_it),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
