#include "tests/support/testing.h"

#include "formats/base/json.h"
#include "formats/base/markup.h"

static void assert_markup(const char *text, const char *expected)
{
    struct buffer out = {0};

    markup_put_text(&out, text);
    assert_string_equal(buffer_text(&out), expected);
    buffer_free(&out);
}

static void assert_json(json_t *value, const char *expected)
{
    struct buffer out = {0};

    json_put(&out, value);
    assert_false(out.failed);
    assert_string_equal(buffer_text(&out), expected);
    buffer_free(&out);
}

TEST(markup_cannot_close_an_element_or_an_attribute)
{
    assert_markup("<a b='c' d=\"&\">]]>", "&lt;a b=&#39;c&#39; d=&quot;&amp;&quot;&gt;]]&gt;");
}

TEST(markup_spells_out_what_xml_cannot_hold)
{
    assert_markup("25°C\x01\xff\xef\xbf\xbf", "25°C\\x01\\xff\\xef\\xbf\\xbf");
}

TEST(json_keeps_control_characters_and_spells_out_stray_bytes)
{
    assert_json(json_from_text("é\n\"\xff"), "\"é\\n\\\"\\\\xff\"");
}

TEST(json_gives_null_for_what_a_finding_lacks)
{
    struct finding finding = {SEVERITY_WARNING, place_at_offset(0), .message = "m"};

    assert_json(json_from_findings(&(struct findings){.items = &finding, .count = 1}),
                "[{\"check\": null, \"severity\": \"warning\", \"message\": \"m\", \"line\": null, "
                "\"column\": null, \"offset\": 0, \"waived\": null}]");
}

TEST(json_that_could_not_be_built_fails_the_buffer)
{
    struct buffer out = {0};

    json_put(&out, NULL);
    assert_true(out.failed);
    buffer_free(&out);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(markup_cannot_close_an_element_or_an_attribute),
        cmocka_unit_test(markup_spells_out_what_xml_cannot_hold),
        cmocka_unit_test(json_keeps_control_characters_and_spells_out_stray_bytes),
        cmocka_unit_test(json_gives_null_for_what_a_finding_lacks),
        cmocka_unit_test(json_that_could_not_be_built_fails_the_buffer),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
