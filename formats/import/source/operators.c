#include "formats/import/source/operators.h"

int operator_precedence(enum language language, const struct lexeme *sign)
{
    static const struct {
        const char *signs;
        bool only_c; /* the others rank comparisons differently */
    } ranks[] = {
        {"||", true},    {"&&", true},        {"|", false},     {"^", false},   {"&", false},
        {"== !=", true}, {"< > <= >=", true}, {"<< >>", false}, {"+ -", false}, {"* / // %", false},
    };

    /* Python's / gives a float. */
    if (sign->kind != LEXEME_SIGN || (language == LANGUAGE_PYTHON && lexeme_is(sign, "/")))
        return 0;
    if (language_is_generic(language) && !lexeme_is_among(sign, "| << >> + - *"))
        return 0;
    for (size_t i = 0; i < ARRAY_SIZE(ranks); i++)
        if (lexeme_is_among(sign, ranks[i].signs))
            return !ranks[i].only_c || language_has_preprocessor(language) ? (int)i + 1 : 0;
    return 0;
}

static bool compare(const struct lexeme *sign, int64_t left, int64_t right)
{
    if (lexeme_is_among(sign, "&& ||"))
        return lexeme_is(sign, "&&") ? left && right : left || right;
    return lexeme_is_among(sign, left < right ? "< <= !=" : left > right ? "> >= !=" : "== <= >=");
}

/* With a negative operand these depend on the language, or on the width of a type. */
static bool shift_or_divide(const struct lexeme *sign, int64_t left, int64_t right, int64_t *result)
{
    bool shifts = lexeme_is_among(sign, "<< >>");

    if (left < 0 || right < 0 || (shifts ? right > 62 : right == 0))
        return false;
    if (lexeme_is(sign, "<<"))
        return !__builtin_mul_overflow(left, INT64_C(1) << right, result);
    *result = shifts ? left >> right : lexeme_is(sign, "%") ? left % right : left / right;
    return true;
}

static bool compute(const struct lexeme *sign, int64_t left, int64_t right, int64_t *result)
{
    if (lexeme_is(sign, "+"))
        return !__builtin_add_overflow(left, right, result);
    if (lexeme_is(sign, "-"))
        return !__builtin_sub_overflow(left, right, result);
    if (lexeme_is(sign, "*"))
        return !__builtin_mul_overflow(left, right, result);
    if (lexeme_is_among(sign, "<< >> / // %"))
        return shift_or_divide(sign, left, right, result);
    *result = lexeme_is(sign, "|")   ? left | right
              : lexeme_is(sign, "&") ? left & right
              : lexeme_is(sign, "^") ? left ^ right
                                     : compare(sign, left, right);
    return true;
}

bool operator_apply(const struct lexeme *sign, int64_t left, int64_t right, int64_t *result,
                    struct error *error)
{
    return compute(sign, left, right, result) ||
           FAIL_AT(error, lexeme_place(sign),
                   "%lld %.*s %lld has no value that all compilers agree on; write the number",
                   (long long)left, LEXEME_TEXT(sign), (long long)right);
}

bool operator_cast(const struct lexeme *type, int64_t *value)
{
    if (lexeme_is_among(type, "uint8_t u8 byte UBYTE char"))
        *value &= UINT8_MAX;
    else if (lexeme_is_among(type, "int8_t i8"))
        *value = ((*value & UINT8_MAX) ^ (INT8_MAX + 1)) - (INT8_MAX + 1);
    else if (lexeme_is(type, "bool"))
        *value = *value != 0;
    else if (lexeme_is_among(type, "uint16_t u16 UWORD"))
        *value &= UINT16_MAX;
    else
        return lexeme_is_among(type, "const unsigned int long size_t uint32_t int32_t int16_t "
                                     "u32 i32 usize");
    return true;
}
