/*
 *   sum     = product {("+" | "-") product}
 *   product = operand {("*" | "/") operand}
 *   operand = literal | ["$"] name | ["$"] "(" sum ")"
 */
#include "formats/yaml/arithmetic.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "lutlib/base/names.h"
#include "lutlib/model/row.h"

#define DIGITS "0123456789"
#define LARGEST INT32_MAX /* so that no product overflows */

/* One text that is being read: a row, or the value of a let that `outer` uses. */
struct reader {
    const char *at;
    const struct let *let;
    const struct reader *outer;
    unsigned depth;
    struct lets *lets;
    struct place place;
    struct error *error;
};

/* A decimal comma is taken in, to be refused by name. */
size_t literal_length(const char *text)
{
    size_t length = strspn(text, DIGITS ".");

    if (length > 0 && text[length] == ',' && isdigit((unsigned char)text[length + 1]))
        length += 1 + strspn(text + length + 1, DIGITS);
    const char *unit = text + length + strspn(text + length, " ");
    unit += tolower((unsigned char)*unit) == 'm';
    return length > 0 && tolower((unsigned char)*unit) == 's' ? (size_t)(unit + 1 - text) : length;
}

bool literal_is_time(const char *text)
{
    return tolower((unsigned char)text[strlen(text) - 1]) == 's' || strchr(text, ',');
}

/* The message is set; this says whose value it is about. */
static bool blame(const struct reader *reader)
{
    let_blame(reader->let, reader->error);
    return false;
}

#define REFUSE(reader, ...)                                                                        \
    (error_set((reader)->error, STATUS_INVALID, (reader)->place, __VA_ARGS__), blame(reader))

/* Takes the next character if it is one of these. Otherwise 0. */
static char take(struct reader *reader, const char *characters)
{
    const char *next = reader->at + strspn(reader->at, " \t\n");

    if (!*next || !strchr(characters, *next))
        return 0;
    reader->at = next + 1;
    return *next;
}

static bool parse_literal(const struct reader *reader, const char *text, struct number *result)
{
    int32_t time_us = 0;

    *result = (struct number){.is_time = literal_is_time(text)};
    if (!result->is_time && strchr(text, '.'))
        return REFUSE(reader,
                      "'%.40s' is not a whole number; for a fraction, multiply and divide, "
                      "as in $(push * 3 / 2)",
                      text);
    if (!result->is_time)
        return integer_parse(text, 0, ROW_MAX_COUNT, reader->place, &result->value,
                             reader->error) ||
               blame(reader);
    if (!quantity_parse(text, UNIT_MILLISECOND, reader->place, &time_us, reader->error))
        return blame(reader);
    result->value = time_us;
    return true;
}

static bool combine(const struct reader *reader, struct number *left, char sign,
                    struct number right)
{
    struct quantity_text a = number_text(*left);
    struct quantity_text b = number_text(right);
    bool adds = sign == '+' || sign == '-';

    if (adds ? left->is_time != right.is_time : right.is_time && left->is_time == (sign == '*'))
        return REFUSE(reader, "%s %c %s is neither a count nor a time; %s", a.text, sign, b.text,
                      adds ? "give both in frames or both as times" : "use a count on the right");
    if (sign == '/' && (right.value == 0 || left->value % right.value != 0))
        return REFUSE(reader, "%s / %s is not a whole number; choose values that divide", a.text,
                      b.text);
    if (adds) {
        left->value += sign == '+' ? right.value : -right.value;
    } else {
        left->value = sign == '*' ? left->value * right.value : left->value / right.value;
        left->is_time = left->is_time != right.is_time;
    }
    return llabs(left->value) <= LARGEST ||
           REFUSE(reader, "%s %c %s is too large; use smaller values", a.text, sign, b.text);
}

static bool read_operand(struct reader *reader, struct number *result);

static bool read_product(struct reader *reader, struct number *result)
{
    struct number right;

    if (!read_operand(reader, result))
        return false;
    for (char sign; (sign = take(reader, "*/"));)
        if (!read_operand(reader, &right) || !combine(reader, result, sign, right))
            return false;
    return true;
}

static bool read_bracket(struct reader *reader, struct number *result)
{
    struct number right;

    if (!read_product(reader, result))
        return false;
    for (char sign; (sign = take(reader, "+-"));)
        if (!read_product(reader, &right) || !combine(reader, result, sign, right))
            return false;
    return take(reader, ")") ||
           REFUSE(reader, "expected one of + - * / or the closing ')', as in $(push * 2 + 1)");
}

static void append_circle(const struct reader *reader, const struct let *start)
{
    if (reader->let != start)
        append_circle(reader->outer, start);
    error_append(reader->error, "$%s uses ", reader->let->name);
}

static bool evaluate_let(const struct reader *outer, struct let *let)
{
    struct reader reader = *outer;

    for (const struct reader *user = outer; user; user = user->outer) {
        if (user->let != let)
            continue;
        error_set(outer->error, STATUS_INVALID, outer->place, "%s", "");
        append_circle(outer, let);
        error_append(outer->error, "$%s; give one of the names a number", let->name);
        return false;
    }
    reader.at = let->text;
    reader.let = let;
    reader.outer = outer;
    if (let->text[0] != '$')
        return parse_literal(&reader, let->text, &let->number);
    if (!read_operand(&reader, &let->number))
        return false;
    return !*reader.at || REFUSE(&reader, "put the whole sum in one bracket, as in $(push * 2)");
}

static bool read_name(struct reader *reader, const char *name, struct number *result)
{
    struct let *let = NULL;

    /* `push: $(push * 2)` in a band or after --set builds on the value that it overrides. */
    if (reader->let && names_equal(reader->let->name, name))
        let = lets_hidden_by(reader->lets, reader->let);
    if (!let && !lets_use(reader->lets, name, reader->place, &let, reader->error))
        return blame(reader);
    if (!let->has_number && !evaluate_let(reader, let))
        return false;
    let->has_number = true;
    *result = let->number;
    return true;
}

static bool read_word(struct reader *reader, struct number *result)
{
    const char *start = reader->at + strspn(reader->at, " \t\n");
    size_t name_length = let_name_length(start);
    size_t length = name_length ? name_length : literal_length(start);
    char word[LET_MAX_NAME + 1] = "";

    if (length == 0 || length > LET_MAX_NAME)
        return REFUSE(reader, "expected a name, a number or a time, as in $(push * 2 + 1)");
    memcpy(word, start, length);
    reader->at = start + length;
    return name_length ? read_name(reader, word, result) : parse_literal(reader, word, result);
}

static bool read_operand(struct reader *reader, struct number *result)
{
    if (reader->depth == ARITHMETIC_MAX_DEPTH)
        return REFUSE(reader, "names and brackets may nest only %d deep; write some values out",
                      ARITHMETIC_MAX_DEPTH);
    take(reader, "$");
    reader->depth++;
    bool ok = take(reader, "(") ? read_bracket(reader, result) : read_word(reader, result);
    reader->depth--;
    return ok;
}

bool arithmetic_read(const char **text, struct lets *lets, struct place place,
                     struct number *result, struct error *error)
{
    struct reader reader = {.at = *text, .lets = lets, .place = place, .error = error};

    if (!read_operand(&reader, result))
        return false;
    *text = reader.at;
    return true;
}
