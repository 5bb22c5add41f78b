#include "formats/import/source/literal.h"

#include <ctype.h>
#include <string.h>

#include "lutlib/base/quantity.h"

static int take_base(enum language language, struct lexeme *rest)
{
    if (rest->length < 2 || rest->text[0] != '0')
        return 10;
    int letter = tolower((unsigned char)rest->text[1]);
    int base = letter == 'x' ? 16 : letter == 'b' ? 2 : letter == 'o' ? 8 : 0;
    if (base == 0)
        return language_has_preprocessor(language) ? 8 : 10;
    rest->text += 2;
    rest->length -= 2;
    return base;
}

static bool is_suffix(enum language language, const struct lexeme *rest)
{
    if (language == LANGUAGE_RUST)
        return lexeme_is_among(rest, "u8 u16 u32 u64 usize i8 i16 i32 i64 isize");
    return language != LANGUAGE_PYTHON && lexeme_is_among(rest, "u U l L ul UL uL ll LL ull ULL");
}

bool literal_number(enum language language, const struct lexeme *number, int64_t *value,
                    struct error *error)
{
    struct lexeme rest = *number;
    int base = take_base(language, &rest);
    bool has_digits = false;

    for (*value = 0; rest.length > 0; rest.text++, rest.length--) {
        int digit = hex_digit(*rest.text);

        if (*rest.text == (language_has_preprocessor(language) ? '\'' : '_'))
            continue;
        if (digit < 0 || digit >= base)
            break;
        if (*value > (INT64_MAX - digit) / base)
            return FAIL_AT(error, lexeme_place(number), "'%.*s' is too large", LEXEME_TEXT(number));
        *value = *value * base + digit;
        has_digits = true;
    }
    if (language == LANGUAGE_PYTHON && base == 10 && *number->text == '0' && *value != 0)
        return FAIL_AT(error, lexeme_place(number),
                       "'%.*s' is no number in Python 3; drop the 0, or write 0x or 0o",
                       LEXEME_TEXT(number));
    if (language == LANGUAGE_GENERIC && base == 10 && *number->text == '0' && *value > 7)
        return FAIL_AT(
            error, lexeme_place(number),
            "'%.*s' is octal in some languages and decimal in others; drop the 0, or write 0x",
            LEXEME_TEXT(number));
    if (has_digits && (rest.length == 0 || is_suffix(language, &rest)))
        return true;
    return FAIL_AT(error, lexeme_place(number), "'%.*s' is not a whole number%s",
                   LEXEME_TEXT(number),
                   base == 8 ? "; a leading 0 means octal, and hex needs 0x" : "");
}

static int take_digits(const char **at, const char *end, int base, int least, int most)
{
    int value = 0;
    int count = 0;

    for (int digit; *at < end && count < most && (digit = hex_digit(**at)) >= 0 && digit < base;
         ++*at, count++)
        value = MIN(value * base + digit, UINT8_MAX + 1);
    return count < least || value > UINT8_MAX ? -1 : value;
}

/* From after the backslash. -1 if it gives no byte. */
static int take_escape(enum language language, const char **at, const char *end)
{
    static const char letters[] = "abfnrtv\\'\"";
    static const char meanings[] = "\a\b\f\n\r\t\v\\'\"";
    const char *letter = strchr(letters, **at);

    if (language == LANGUAGE_LUA && isdigit((unsigned char)**at))
        return take_digits(at, end, 10, 1, 3);
    if (**at >= '0' && **at <= '7')
        return take_digits(at, end, 8, 1, language == LANGUAGE_RUST ? 1 : 3);
    if (*(*at)++ != 'x')
        return letter ? meanings[letter - letters] : -1;
    return language == LANGUAGE_C ? take_digits(at, end, 16, 1, INT16_MAX)
                                  : take_digits(at, end, 16, 2, 2);
}

/* Narrows the lexeme to what stands between its quotes. */
static bool unquote(enum language language, struct lexeme *string)
{
    uint32_t prefix = *string->text == 'b' || *string->text == 'B';
    const char *text = string->text + prefix;
    uint32_t length = string->length - prefix;
    uint32_t quotes =
        language == LANGUAGE_PYTHON && length >= 6 && text[1] == *text && text[2] == *text ? 3 : 1;

    if ((*text != '"' && *text != '\'') || length < 2 ||
        memcmp(text, text + length - quotes, quotes) != 0)
        return false;
    string->text = text + quotes;
    string->length = length - 2 * quotes;
    return true;
}

bool literal_string(enum language language, const struct lexeme *string, struct buffer *bytes,
                    struct error *error)
{
    struct lexeme inside = *string;

    if (!unquote(language, &inside))
        return FAIL_AT(error, lexeme_place(string), "this string is raw or is never closed");
    for (const char *at = inside.text, *end = at + inside.length; at < end;) {
        int byte = (unsigned char)*at++;

        if (byte == '\\' && at < end && *at == '\n') {
            at += language == LANGUAGE_RUST ? strspn(at, " \t\n") : 1;
            continue;
        }
        if (byte == '\\')
            byte = at < end ? take_escape(language, &at, end) : -1;
        else if (byte > '~')
            byte = -1;
        if (byte < 0)
            return FAIL_AT(error, lexeme_place(string),
                           "this string has an escape or a character that is not one byte; "
                           "write it as \\xNN");
        buffer_put(bytes, (uint8_t)byte);
    }
    return buffer_check(bytes, error);
}

bool literal_is_bytes(enum language language, const struct lexeme *lexeme)
{
    if (lexeme->kind != LEXEME_STRING)
        return false;
    if (language != LANGUAGE_C && !language_is_generic(language))
        return tolower((unsigned char)*lexeme->text) == 'b' &&
               !(language == LANGUAGE_RUST && lexeme->text[1] == '\'');
    for (uint32_t i = 1; *lexeme->text == '"' && i + 1 < lexeme->length; i++)
        if (lexeme->text[i] == '\\' && lexeme->text[i + 1] == 'x')
            return true;
    return false;
}
