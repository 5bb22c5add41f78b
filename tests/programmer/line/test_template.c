#include "tests/support/testing.h"

#include "programmer/line/id_template.h"

#define LAST_SERIAL 50000

static struct id_template parsed(const char *text, bool is_hex)
{
    struct id_template form;
    struct error error;

    assert_succeeds(template_parse(text, is_hex, LAST_SERIAL, NO_PLACE, &form, &error), &error);
    return form;
}

static void assert_renders(const char *text, bool is_hex, struct template_values values,
                           const char *expected)
{
    struct id_template form = parsed(text, is_hex);
    struct unit_id id;
    struct error error;

    assert_succeeds(template_render(&form, &values, &id, &error), &error);
    assert_int_equal(id.length, strlen(expected));
    assert_memory_equal(id.bytes, expected, id.length);
}

static bool matches(const char *text, bool is_hex, const char *bytes)
{
    struct id_template form = parsed(text, is_hex);
    struct unit_id id = {.length = strlen(bytes)};

    memcpy(id.bytes, bytes, id.length);
    return template_matches(&form, &id);
}

TEST(pads_serials_to_their_width)
{
    const struct template_values values = {.serial = 255};

    assert_renders("LOT7-{serial:6}", false, values, "LOT7-000255");
    assert_renders("{SERIAL:6X}", false, values, "0000FF");
    assert_renders("{{{serial}}}", false, values, "{00255}");
}

TEST(spells_bytes_in_hex)
{
    assert_renders("ca fe {serial:4x}", true, (struct template_values){.serial = 0x1234},
                   "\xca\xfe\x12\x34");
    assert_renders("{scan}", true, (struct template_values){.scan = "0AFF"}, "\x0a\xff");
}

TEST(gives_a_week_its_own_year)
{
    /* Friday 1 January 2027 is in week 53 of 2026. */
    const struct template_values values = {.date = {.tm_year = 127, .tm_mday = 1, .tm_wday = 5}};

    assert_renders("{yy}{ww}-{serial}", false, values, "2653-00000");
    assert_renders("{yyyy}{mm}{dd}-{serial}", false, values, "20270101-00000");
}

TEST(takes_a_barcode_as_it_is)
{
    assert_renders("P{scan}", false, (struct template_values){.scan = "%s{serial}"}, "P%s{serial}");
}

TEST(refuses_a_barcode_that_would_be_cut_or_garbled)
{
    struct id_template form = parsed("{scan}", false);
    char scan[TEMPLATE_MAX_CHARACTERS + 2] = "";
    struct template_values values = {.scan = scan};
    struct unit_id id;
    struct error error;

    assert_fails(template_render(&form, &values, &id, &error), &error, "empty");
    memset(scan, 'A', sizeof(scan) - 1);
    assert_fails(template_render(&form, &values, &id, &error), &error, "longer than 64");
    scan[3] = '\x1d';
    assert_fails(template_render(&form, &values, &id, &error), &error, "0x1d");
}

TEST(refuses_templates_by_their_fault)
{
    static const char *const cases[][2] = {
        {"LOT7", "same ID"},
        {"{yy}{ww}", "same ID"},
        {"{serial:4}", "needs 5 digits"},
        {"{serial:17}", "width"},
        {"{serial:5d}", "{serial:5x}"},
        {"{seriel}", "did you mean 'serial'"},
        {"{serial", "not closed"},
        {"{serial}}", "closes nothing"},
        {"{scan}{serial}", "only field"},
        {"{yy:4}{serial}", "no width"},
        {"L\u00d6T{serial}", "ASCII"},
        {"{serial:16}{serial:16}{serial:16}{serial:16}!", "longer than 64"},
    };
    struct id_template form;
    struct error error;

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
        assert_fails(template_parse(cases[i][0], false, LAST_SERIAL, NO_PLACE, &form, &error),
                     &error, cases[i][1]);
    assert_fails(template_parse("{serial}", false, -1, NO_PLACE, &form, &error), &error, "range");
    assert_fails(template_parse("{serial:5}", true, 9, NO_PLACE, &form, &error), &error, "whole");
    assert_fails(template_parse("g{serial}", true, 9, NO_PLACE, &form, &error), &error, "hex");
}

TEST(tells_a_whole_id_from_a_part)
{
    assert_true(matches("LOT7-{serial:5}", false, "LOT7-00042\xff\xff"));
    assert_false(matches("LOT7-{serial:5}", false, "LOT7-000\xff\xff\xff\xff"));
    assert_false(matches("LOT7-{serial:5}", false, "LOT8-00042"));
    assert_true(matches("ca{serial:6}", true, "\xca\x01\x23\x45"));
    assert_false(matches("ca{serial:6}", true, "\xca\x01\x23\xff"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pads_serials_to_their_width),
        cmocka_unit_test(spells_bytes_in_hex),
        cmocka_unit_test(gives_a_week_its_own_year),
        cmocka_unit_test(takes_a_barcode_as_it_is),
        cmocka_unit_test(refuses_a_barcode_that_would_be_cut_or_garbled),
        cmocka_unit_test(refuses_templates_by_their_fault),
        cmocka_unit_test(tells_a_whole_id_from_a_part),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
