/* cmocka, with the headers that it needs first, and what most tests share. */
#ifndef TESTS_SUPPORT_TESTING_H
#define TESTS_SUPPORT_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "lutlib/base/error.h"

#define TEST(name) static void name(void **state __attribute__((unused)))

/* cmocka's failure does not return either, but it does not tell the static analyser so. */
_Noreturn void test_fail(const char *file, int line, const char *format, ...) PRINTF_LIKE(3, 4);

#define require(condition)                                                                         \
    ((condition) ? (void)0 : test_fail(__FILE__, __LINE__, "not so: %s", #condition))

#define assert_succeeds(call, error)                                                               \
    ((call) ? (void)0 : test_fail(__FILE__, __LINE__, "failed: %s", (error)->message))

#define assert_contains(text, part)                                                                \
    (strstr(text, part) ? (void)0 : test_fail(__FILE__, __LINE__, "'%s' is not in: %s", part, text))

#define assert_fails(call, error, part)                                                            \
    ((call) ? test_fail(__FILE__, __LINE__, "succeeded, but should say '%s'", part)                \
            : assert_contains((error)->message, part))

/* A seeded generator that gives the same numbers everywhere. */
uint32_t random_below(uint64_t *seed, uint32_t limit);

#endif
