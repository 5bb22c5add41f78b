#include "tests/support/testing.h"

#include <stdio.h>

#include "programmer/line/job.h"

static bool parse(struct arena *arena, const char *body, struct job *job, struct error *error)
{
    char text[512];

    snprintf(text, sizeof(text), "epdprog: 1\n%s\n", body);
    return job_parse(arena, (const uint8_t *)text, strlen(text), job, error);
}

TEST(reads_a_whole_job)
{
    struct arena arena = {0};
    struct error error;
    struct job job;

    assert_succeeds(parse(&arena,
                          "panel: GDEW0102I4F\nwaveform: [full.yaml, partial.yaml]\n"
                          "vcom: {measure: 5, within: [-2.0V, -600mV], spread: 0.05V}\n"
                          "id: \"LOT7-{serial:5}\"\nserials: 1-50000\nledger: line1.db\n"
                          "pattern: checker\nstop_after: 2\nallow: dc-balance",
                          &job, &error),
                    &error);
    assert_string_equal(job.panel, "GDEW0102I4F");
    assert_int_equal(job.waveform_count, 2);
    assert_string_equal(job.waveforms[1], "partial.yaml");
    assert_int_equal(job.vcom.source, JOB_VCOM_MEASURED);
    assert_int_equal(job.vcom.readings, 5);
    assert_int_equal(job.vcom.least_mv, -2000);
    assert_int_equal(job.vcom.most_mv, -600);
    assert_int_equal(job.vcom.spread_mv, 50);
    assert_int_equal(template_length(&job.id), 10);
    assert_int_equal(job.serials.last, 50000);
    assert_int_equal(job.pattern, PATTERN_CHECKER);
    assert_int_equal(job.stop_after, 2);
    assert_string_equal(job.allowed[0], "dc-balance");
    assert_false(bank_states_given(&job.bank_states));
    arena_free(&arena);
}

TEST(knows_which_jobs_burn)
{
    static const struct {
        const char *body;
        bool burns;
    } cases[] = {
        {"pattern: bars", false},
        {"vcom: {within: [-2V, -1V], burn: no}", false},
        {"vcom: {within: [-2V, -1V]}", true},
        {"vcom: -1.2V", true},
        {"vcom: Sensed", true},
        {"waveform: a.yaml", true},
        {"id: '{scan}'\nledger: a.db", true},
    };
    struct arena arena = {0};
    struct error error;
    struct job job;

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        assert_succeeds(parse(&arena, cases[i].body, &job, &error), &error);
        assert_int_equal(job_burns(&job), cases[i].burns);
    }
    arena_free(&arena);
}

TEST(reads_ranges_as_people_type_them)
{
    static const char *const texts[] = {"16-255", "00016 - 00255", "16\u2013255", "0x10-0xff"};
    struct serial_range range;
    struct error error;

    for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
        assert_succeeds(serial_range_parse(texts[i], NO_PLACE, &range, &error), &error);
        assert_int_equal(range.first, 16);
        assert_int_equal(range.last, 255);
    }
}

TEST(names_the_line_and_the_fault)
{
    static const struct {
        const char *body;
        uint32_t line;
        const char *message;
    } cases[] = {
        {"serial: 1-9", 2, "did you mean 'serials'"},
        {"serials: 9-1", 2, "backwards"},
        {"serials: 500", 2, "a range"},
        {"serials: [1, 9]", 2, "a range"},
        {"serials: 1-50,000", 2, "50,000"},
        {"serials: 1-9", 1, "ledger"},
        {"serials: 1-9\nid: {serial}", 3, "quotes"},
        {"serials: 1-100000\nid: '{serial:5}'", 3, "needs 6 digits"},
        {"vcom: {measure: 3}", 2, "'within' is missing"},
        {"vcom: {measure: 0, within: [-2V, -1V]}", 2, "20"},
        {"vcom: {within: [0.6V, 2V]}", 2, "negative"},
        {"vcom: {within: [-2V, -1V], spread: -0.1V}", 2, "distance"},
        {"vcom: measure", 2, "{measure: 3"},
        {"waveform: []", 2, "1 to 8"},
        {"allow: dc-balanse", 2, "dc-balance"},
        {"epdwave: 1", 1, "not a job"},
    };
    struct arena arena = {0};
    struct error error;
    struct job job;

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        assert_fails(parse(&arena, cases[i].body, &job, &error), &error, cases[i].message);
        assert_int_equal(error.place.line, cases[i].line);
    }
    arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_a_whole_job),
        cmocka_unit_test(knows_which_jobs_burn),
        cmocka_unit_test(reads_ranges_as_people_type_them),
        cmocka_unit_test(names_the_line_and_the_fault),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
