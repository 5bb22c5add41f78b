#include "lutlib/base/names.h"

#include "tests/support/testing.h"

static const char *const names[] = {"high", "low", "to_red", "to_black", NULL};

TEST(a_slip_finds_its_name)
{
    assert_string_equal(names_nearest(names, "hihg"), "high");
    assert_string_equal(names_nearest(names, "lo"), "low");
    assert_string_equal(names_nearest(names, "To-Blak"), "to_black");
}

TEST(another_word_finds_none)
{
    assert_null(names_nearest(names, "vgh"));
    assert_null(names_nearest(names, "to_gray"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slip_finds_its_name),
        cmocka_unit_test(another_word_finds_none),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
