#include "lutlib/base/quantity.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lutlib/base/names.h"

#define MAX_DIGITS 12

struct spelling {
    const char *suffix;
    int64_t scale;
};

static const struct unit_forms {
    const char *meaning;
    struct spelling spellings[7]; /* the first is the one that is printed */
} units[] = {
    [UNIT_VOLT] = {"a voltage such as 15V or -800mV", {{"V", 1000}, {"mV", 1}, {"", 1000}}},
    [UNIT_HERTZ] = {"a frame rate such as 50Hz", {{"Hz", 1000}}},
    [UNIT_CELSIUS] = {"a temperature such as 25C",
                      {{"C", 1000}, {"°C", 1000}, {"ºC", 1000}, {"℃", 1000}, {"", 1000}}},
    [UNIT_MILLISECOND] = {"a time such as 200ms or 1.5s", {{"ms", 1000}, {"s", 1000000}}},
    [UNIT_KILOHERTZ] = {"a clock such as 4MHz or 500kHz",
                        {{"kHz", 1000}, {"MHz", 1000000}, {"Hz", 1}}},
};

struct quantity_text quantity_text(int32_t value, enum unit unit)
{
    struct quantity_text out;
    long long size = llabs((long long)value);
    size_t length = (size_t)snprintf(out.text, sizeof(out.text), "%s%lld.%03lld",
                                     value < 0 ? "-" : "", size / 1000, size % 1000);

    while (out.text[length - 1] == '0')
        length--;
    if (out.text[length - 1] == '.')
        length--;
    snprintf(out.text + length, sizeof(out.text) - length, "%s", units[unit].spellings[0].suffix);
    return out;
}

static bool skip_any(const char **text, const char *const forms[])
{
    for (; *forms; forms++) {
        if (strncmp(*text, *forms, strlen(*forms)) == 0) {
            *text += strlen(*forms);
            return true;
        }
    }
    return false;
}

static void skip_spaces(const char **text)
{
    static const char *const spaces[] = {" ", "\t", "\u00a0", "\u2009", "\u202f", NULL};

    while (skip_any(text, spaces))
        continue;
}

/* Datasheets print the minus as any of several dashes. */
static int read_sign(const char **text)
{
    static const char *const minuses[] = {"-",      "\u2212", "\u2010", "\u2011",
                                          "\u2013", "\uff0d", NULL};

    skip_spaces(text);
    if (skip_any(text, minuses))
        return -1;
    *text += **text == '+';
    return 1;
}

/* The number is *digits / *divisor. */
static bool read_decimal(const char **text, int64_t *digits, int64_t *divisor)
{
    bool in_fraction = false;
    int count = 0;

    *digits = 0;
    *divisor = 1;
    for (; count < MAX_DIGITS; ++*text) {
        if (**text == '.' && !in_fraction) {
            in_fraction = true;
        } else if (isdigit((unsigned char)**text)) {
            *digits = *digits * 10 + (**text - '0');
            *divisor *= in_fraction ? 10 : 1;
            count++;
        } else {
            break;
        }
    }
    return count > 0;
}

bool quantity_parse(const char *text, enum unit unit, struct place place, int32_t *value,
                    struct error *error)
{
    const char *rest = text;
    int sign = read_sign(&rest);
    int64_t digits;
    int64_t divisor;
    bool has_number = read_decimal(&rest, &digits, &divisor);

    if (has_number && rest[0] == ',' && isdigit((unsigned char)rest[1]))
        return FAIL_AT(error, place, "'%.40s' has a decimal comma; write a point instead", text);
    skip_spaces(&rest);
    for (const struct spelling *form = units[unit].spellings; has_number && form->suffix; form++) {
        if (!names_equal(rest, form->suffix))
            continue;
        int64_t scaled = digits * form->scale;
        if (scaled % divisor != 0)
            return FAIL_AT(error, place, "'%.40s' is finer than %s; use fewer decimals", text,
                           quantity_text(1, unit).text);
        if (scaled / divisor > INT32_MAX)
            return FAIL_AT(error, place, "'%.40s' is too large for %s", text, units[unit].meaning);
        *value = (int32_t)(sign * scaled / divisor);
        return true;
    }
    return FAIL_AT(error, place, "'%.40s' is not %s", text, units[unit].meaning);
}

int hex_digit(int character)
{
    if (character >= '0' && character <= '9')
        return character - '0';
    character |= 'a' - 'A';
    return character >= 'a' && character <= 'f' ? character - 'a' + 10 : -1;
}

static bool skip_hex_prefix(const char **text)
{
    static const char *const prefixes[] = {"0x", "0X", NULL};

    return skip_any(text, prefixes);
}

bool integer_parse(const char *text, int64_t least, int64_t most, struct place place,
                   int64_t *value, struct error *error)
{
    const char *rest = text;
    int sign = read_sign(&rest);
    int base = skip_hex_prefix(&rest) ? 16 : 10;
    const char *first = rest;
    int64_t size = 0;

    for (; hex_digit(*rest) >= 0 && hex_digit(*rest) < base && size < INT64_MAX / 32; rest++)
        size = size * base + hex_digit(*rest);
    if (rest == first || *rest || sign * size < least || sign * size > most)
        return FAIL_AT(error, place, "'%.40s' is not a whole number from %" PRId64 " to %" PRId64,
                       text, least, most);
    *value = sign * size;
    return true;
}

bool hex_parse(const char *text, struct place place, uint8_t *bytes, size_t capacity,
               size_t *length, struct error *error)
{
    static const char separators[] = " \t\r\n,:";

    *length = 0;
    while (*(text += strspn(text, separators))) {
        const char *word = text;
        int shown = (int)MIN(strcspn(word, separators), 40);
        bool prefixed = skip_hex_prefix(&text);
        size_t digits = strcspn(text, separators);
        size_t per_byte = prefixed && digits == 1 ? 1 : 2;

        if (digits == 0 || digits % per_byte || strspn(text, "0123456789abcdefABCDEF") != digits)
            return FAIL_AT(error, place,
                           "'%.*s' is not hex bytes; write two digits a byte, as 0a ff", shown,
                           word);
        for (; digits > 0; digits -= per_byte, text += per_byte) {
            if (*length == capacity)
                return FAIL_AT(error, place, "too many bytes; at most %zu fit here", capacity);
            int byte = hex_digit(text[0]);
            bytes[(*length)++] = (uint8_t)(per_byte == 2 ? byte * 16 + hex_digit(text[1]) : byte);
        }
    }
    return true;
}
