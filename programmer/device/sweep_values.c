#include "programmer/device/sweep_values.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "lutlib/base/names.h"
#include "programmer/drivers/lettering.h"

#define DIGITS "0123456789"
#define MOST_DIGITS 9

struct term {
    int64_t thousandths;
    char unit[4];
};

static bool fail_form(struct error *error)
{
    return FAIL(error, STATUS_USAGE,
                "write NAME=FIRST:LAST:STEP or NAME=A,B,C, as in push=8:24:4 or vcom=-1V,-1.4V");
}

/* Reads "-1.25V", and stops at what follows it. */
static bool read_term(const char **text, struct term *term)
{
    const char *at = *text;
    bool negative = *at == '-';
    int64_t scale = 1000;

    *term = (struct term){0};
    at += negative;
    if (!isdigit((unsigned char)*at) || strspn(at, DIGITS) > MOST_DIGITS)
        return false;
    for (; isdigit((unsigned char)*at); at++)
        term->thousandths = term->thousandths * 10 + (*at - '0') * scale;
    for (at += *at == '.'; isdigit((unsigned char)*at) && scale > 1; at++) {
        scale /= 10;
        term->thousandths += (*at - '0') * scale;
    }
    for (size_t i = 0; isalpha((unsigned char)*at) && i + 1 < sizeof(term->unit); i++)
        term->unit[i] = *at++;
    term->thousandths *= negative ? -1 : 1;
    *text = at;
    return lettering_can_write(term->unit);
}

static bool add(struct sweep_values *values, const char *name, struct term term,
                struct error *error)
{
    char number[32];
    int length = snprintf(number, sizeof(number), "%s%" PRId64 ".%03" PRId64,
                          term.thousandths < 0 ? "-" : "", imaxabs(term.thousandths) / 1000,
                          imaxabs(term.thousandths) % 1000);

    while (number[length - 1] == '0')
        length--;
    length -= number[length - 1] == '.';
    if (values->count == SWEEP_MAX_VALUES)
        return FAIL(error, STATUS_USAGE, "a sweep has at most %d values; take larger steps",
                    SWEEP_MAX_VALUES);
    if ((size_t)length + strlen(term.unit) > SWEEP_MAX_VALUE)
        return FAIL(error, STATUS_USAGE, "a value has at most %d characters; use fewer digits",
                    SWEEP_MAX_VALUE);
    snprintf(values->sets[values->count++], sizeof(values->sets[0]), "%.*s=%.*s%s",
             (int)values->name_length, name, length, number, term.unit);
    return true;
}

/* A unit on any of the three serves them all. */
static bool share_unit(struct term *first, const struct term *other, struct error *error)
{
    if (!first->unit[0])
        memcpy(first->unit, other->unit, sizeof(first->unit));
    return !other->unit[0] || names_equal(first->unit, other->unit) ||
           FAIL(error, STATUS_USAGE, "the range mixes %s and %s; give it one unit", first->unit,
                other->unit);
}

static bool add_range(struct sweep_values *values, const char *name, struct term term,
                      const char *rest, struct error *error)
{
    struct term last;
    struct term step;

    if (!read_term(&rest, &last) || *rest++ != ':' || !read_term(&rest, &step) || *rest)
        return fail_form(error);
    if (!share_unit(&term, &last, error) || !share_unit(&term, &step, error))
        return false;
    if (step.thousandths == 0)
        return FAIL(error, STATUS_USAGE, "a step of 0 goes nowhere; give a larger one");

    int64_t way = last.thousandths < term.thousandths ? -1 : 1;
    for (; (last.thousandths - term.thousandths) * way >= 0;
         term.thousandths += way * imaxabs(step.thousandths))
        if (!add(values, name, term, error))
            return false;
    return true;
}

bool sweep_values_parse(const char *text, struct sweep_values *values, struct error *error)
{
    const char *rest = strchr(text, '=');
    struct term term;

    *values = (struct sweep_values){.name_length = strcspn(text, "=")};
    if (!rest || rest == text || values->name_length > SWEEP_MAX_NAME)
        return fail_form(error);
    do {
        rest++;
        if (!read_term(&rest, &term))
            return fail_form(error);
        if (*rest == ':' && values->count == 0)
            return add_range(values, text, term, rest + 1, error);
        if (!add(values, text, term, error))
            return false;
    } while (*rest == ',');
    return !*rest || fail_form(error);
}
