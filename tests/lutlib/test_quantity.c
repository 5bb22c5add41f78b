#include "tests/support/testing.h"

#include "lutlib/base/quantity.h"

TEST(reads_values_as_people_type_them)
{
    static const struct {
        const char *text;
        enum unit unit;
        int32_t value;
    } cases[] = {
        {"15 V", UNIT_VOLT, 15000},          {"-800mV", UNIT_VOLT, -800},
        {"\u22120.8v", UNIT_VOLT, -800},     {"+2.4\u00a0V", UNIT_VOLT, 2400},
        {"25°C", UNIT_CELSIUS, 25000},       {"-5", UNIT_CELSIUS, -5000},
        {"37.5HZ", UNIT_HERTZ, 37500},       {"1.5s", UNIT_MILLISECOND, 1500000},
        {"2.5MHz", UNIT_KILOHERTZ, 2500000},
    };
    struct error error;
    int32_t value;

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        assert_succeeds(quantity_parse(cases[i].text, cases[i].unit, NO_PLACE, &value, &error),
                        &error);
        assert_int_equal(value, cases[i].value);
    }
}

TEST(refuses_what_it_would_have_to_guess_or_round)
{
    struct error error;
    int32_t value;

    assert_fails(quantity_parse("-0,8V", UNIT_VOLT, NO_PLACE, &value, &error), &error,
                 "decimal comma");
    assert_fails(quantity_parse("1.0001V", UNIT_VOLT, NO_PLACE, &value, &error), &error, "finer");
    assert_fails(quantity_parse("9999999V", UNIT_VOLT, NO_PLACE, &value, &error), &error,
                 "too large");
    assert_fails(quantity_parse("77F", UNIT_CELSIUS, NO_PLACE, &value, &error), &error, "25C");
}

TEST(prints_the_shortest_exact_form)
{
    assert_string_equal(quantity_text(-800, UNIT_VOLT).text, "-0.8V");
    assert_string_equal(quantity_text(100000, UNIT_HERTZ).text, "100Hz");
    assert_string_equal(quantity_text(0, UNIT_CELSIUS).text, "0C");
}

TEST(a_leading_zero_is_not_octal)
{
    struct error error;
    int64_t value;

    assert_succeeds(integer_parse("010", 0, 99, NO_PLACE, &value, &error), &error);
    assert_int_equal(value, 10);
    assert_fails(integer_parse("99999999999999999999", 0, 99, NO_PLACE, &value, &error), &error,
                 "0 to 99");
}

TEST(hex_needs_whole_bytes_that_fit)
{
    struct error error;
    uint8_t bytes[4];
    size_t length;

    assert_succeeds(hex_parse("0x4, ff 0A1b", NO_PLACE, bytes, 4, &length, &error), &error);
    assert_memory_equal(bytes, "\x04\xff\x0a\x1b", 4);
    assert_fails(hex_parse("abc", NO_PLACE, bytes, 4, &length, &error), &error, "two digits");
    assert_fails(hex_parse("0102030405", NO_PLACE, bytes, 4, &length, &error), &error, "at most 4");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_values_as_people_type_them),
        cmocka_unit_test(refuses_what_it_would_have_to_guess_or_round),
        cmocka_unit_test(prints_the_shortest_exact_form),
        cmocka_unit_test(a_leading_zero_is_not_octal),
        cmocka_unit_test(hex_needs_whole_bytes_that_fit),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
