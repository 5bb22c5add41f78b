#include "formats/import/source/list.h"

#include "formats/import/source/definitions.h"
#include "formats/import/source/evaluate.h"
#include "formats/import/source/literal.h"
#include "formats/import/source/phrase.h"
#include "lutlib/base/quantity.h"
#include "formats/import/source/list_generic.h"

struct reading {
    struct source *source;
    struct site site;
    struct buffer *bytes;
    size_t depth;
};

static bool read_sum(struct reading reading, struct phrase value, struct error *error);

static bool fail_as_too_long(struct place place, struct error *error)
{
    return FAIL_AT(error, place, "this has more than %d values, which no LUT or OTP dump has",
                   LIST_MAX_BYTES);
}

static bool fail_as_no_list(const struct lexeme *at, struct error *error)
{
    return FAIL_AT(error, lexeme_place(at),
                   "the bytes are worked out while the program runs ('%.*s'), and code is never "
                   "run; have the program print them as hex",
                   LEXEME_TEXT(at));
}

bool list_pad(struct buffer *bytes, int64_t length, struct place place, struct error *error)
{
    if (length > LIST_MAX_BYTES)
        return fail_as_too_long(place, error);
    while ((int64_t)bytes->length < length && !bytes->failed)
        buffer_put(bytes, 0);
    return buffer_check(bytes, error);
}

bool list_put_value(struct source *source, struct phrase item, struct site site,
                    struct buffer *bytes, struct error *error)
{
    /* ~0x80 is negative until it is stored. */
    int64_t least = source->language == LANGUAGE_PYTHON ? 0 : -UINT8_MAX - 1;
    int64_t value;

    if (phrase_is_empty(item))
        return FAIL_AT(error, lexeme_place(item.at), "a value is missing before this comma");
    if (lexeme_is(item.at, LIST_MISSING_INCLUDE))
        return FAIL_AT(error, lexeme_place(item.at),
                       "values come from this #include, which was not read; put its file where "
                       "the path leads from this one, or paste them in");
    if (!evaluate(source, item, site, &value, error))
        return false;
    if (value < least || value > UINT8_MAX)
        return FAIL_AT(error, lexeme_place(item.at), "%lld does not fit in a byte",
                       (long long)value);
    buffer_put(bytes, (uint8_t)value);
    return bytes->length <= LIST_MAX_BYTES || fail_as_too_long(lexeme_place(item.at), error);
}

static bool has_comma(struct source *source, struct phrase phrase)
{
    return phrase_find(source, phrase, ",") < phrase.end;
}

/* Takes off one of: round brackets, a cast, a reference, or a call that only converts. */
static bool unwrap(struct source *source, struct phrase *value)
{
    struct phrase rest = *value;
    struct phrase inside;

    if (phrase_length(rest) < 2)
        return false;
    if (source->language == LANGUAGE_RUST && lexeme_is_among(rest.at, "& * vec !")) {
        value->at++;
        return true;
    }
    if (source->language == LANGUAGE_PYTHON &&
        lexeme_is_among(rest.at, "bytes bytearray list tuple const"))
        rest.at++;
    if (source->language == LANGUAGE_RUST)
        phrase_take(&rest, "Some");
    if (!phrase_take_group(source, &rest, "(", &inside) || phrase_is_empty(inside))
        return false;
    if (source->language == LANGUAGE_C && phrase_starts(rest, "{")) {
        *value = rest;
        return true;
    }
    if (!phrase_is_empty(rest) || has_comma(source, inside) ||
        (phrase_length(inside) == 1 && inside.at->kind == LEXEME_NUMBER))
        return false;
    *value = inside;
    return true;
}

static bool open_generic(struct source *source, struct phrase *value)
{
    struct phrase rest = *value;
    struct generic_list list;

    if (!generic_list_take(source, &rest, &list) || !phrase_is_empty(rest))
        return false;
    *value = list.items;
    return true;
}

bool list_open(struct source *source, struct phrase *value)
{
    if (language_is_generic(source->language))
        return open_generic(source, value);
    while (unwrap(source, value))
        continue;
    if (source->language == LANGUAGE_C)
        return phrase_is_group(source, *value, "{", value);
    return phrase_is_group(source, *value, "[", value) ||
           (source->language == LANGUAGE_PYTHON && phrase_is_group(source, *value, "(", value));
}

/* What was added since `start` is there `count` times afterwards. */
static bool repeat(struct reading reading, size_t start, struct phrase count, struct error *error)
{
    size_t length = reading.bytes->length - start;
    int64_t times;

    if (!evaluate(reading.source, count, reading.site, &times, error))
        return false;
    times = MAX(times, 0);
    size_t total = (size_t)MIN(times, LIST_MAX_BYTES + 1) * length;
    if (!list_pad(reading.bytes, (int64_t)(start + total), lexeme_place(count.at), error))
        return false;
    source_spend(reading.source, total);
    buffer_truncate(reading.bytes, start + total);
    for (size_t i = length; i < total; i++)
        reading.bytes->data[start + i] = reading.bytes->data[start + i - length];
    return true;
}

/* C's `[7] = value`. Only forwards, which is how tables are written. */
static bool take_designator(struct reading reading, size_t start, struct phrase *item,
                            struct error *error)
{
    const struct lexeme *open = item->at;
    struct phrase index;
    int64_t at;

    if (reading.source->language != LANGUAGE_C ||
        !phrase_take_group(reading.source, item, "[", &index))
        return true;
    if (!evaluate(reading.source, index, reading.site, &at, error))
        return false;
    if (!phrase_take(item, "=") || phrase_is_empty(*item) ||
        at < (int64_t)(reading.bytes->length - start))
        return FAIL_AT(error, lexeme_place(open), "write [INDEX] = VALUE, in rising order");
    return list_pad(reading.bytes, (int64_t)start + MIN(at, LIST_MAX_BYTES + 1), lexeme_place(open),
                    error);
}

static bool read_items(struct reading reading, struct phrase items, struct error *error)
{
    struct source *source = reading.source;
    size_t start = reading.bytes->length;
    const struct lexeme *mark = phrase_find(source, items, "; for");

    if (source->language == LANGUAGE_PYTHON && mark < items.end)
        return fail_as_no_list(mark, error);
    if (source->language == LANGUAGE_RUST && mark + 1 < items.end)
        return read_items(reading, (struct phrase){items.at, mark}, error) &&
               repeat(reading, start, (struct phrase){mark + 1, items.end}, error);
    while (!phrase_is_empty(items)) {
        struct phrase item = phrase_split(source, &items, ",");
        bool unpacks = source->language == LANGUAGE_PYTHON && phrase_length(item) > 1 &&
                       phrase_take(&item, "*");

        if (!take_designator(reading, start, &item, error) ||
            !(unpacks ? read_sum(reading, item, error)
                      : list_put_value(source, item, reading.site, reading.bytes, error)))
            return false;
    }
    return true;
}

static bool read_strings(struct reading reading, struct phrase strings, struct error *error)
{
    for (const struct lexeme *at = strings.at; at < strings.end; at++) {
        if (at->kind != LEXEME_STRING)
            return fail_as_no_list(at, error);
        source_spend(reading.source, at->length);
        if (!literal_string(reading.source->language, at, reading.bytes, error))
            return false;
    }
    return list_pad(reading.bytes, (int64_t)reading.bytes->length, lexeme_place(strings.at), error);
}

static bool read_from_hex(struct reading reading, struct phrase strings, struct error *error)
{
    struct buffer *bytes = reading.bytes;
    struct buffer digits = {0};
    size_t start = bytes->length;
    size_t length = 0;

    reading.bytes = &digits;
    bool ok = read_strings(reading, strings, error) &&
              list_pad(bytes, (int64_t)(start + digits.length / 2 + 1), NO_PLACE, error) &&
              hex_parse(buffer_text(&digits), lexeme_place(strings.at), bytes->data + start,
                        digits.length / 2, &length, error);
    buffer_truncate(bytes, start + length);
    buffer_free(&digits);
    return ok;
}

/* bytes(30) and bytes.fromhex("..."), from after the first word. */
static bool read_constructor(struct reading reading, struct phrase rest, struct error *error)
{
    const struct lexeme *word = rest.at - 1;
    bool from_hex = phrase_take(&rest, ".") && phrase_take(&rest, "fromhex");
    size_t start = reading.bytes->length;

    if (!phrase_is_group(reading.source, rest, "(", &rest) || phrase_is_empty(rest))
        return fail_as_no_list(word, error);
    if (from_hex)
        return read_from_hex(reading, rest, error);
    buffer_put(reading.bytes, 0);
    return repeat(reading, start, rest, error);
}

static bool read_named(struct reading reading, struct phrase value, struct error *error)
{
    struct site site = reading.site;
    const struct lexeme *name = evaluate_take_name(reading.source, &value, &site);
    const struct definition *constant;

    if (name->kind != LEXEME_NAME || !phrase_is_empty(value))
        return fail_as_no_list(name, error);
    if (!definition_of_constant(reading.source, name, site, &constant, error))
        return false;
    reading.site = definition_body_site(constant, site);
    return phrase_is_empty(constant->body) ? fail_as_no_list(name, error)
                                           : read_sum(reading, constant->body, error);
}

static bool read_single(struct reading reading, struct phrase value, struct error *error)
{
    struct phrase inner = value;

    if (list_open(reading.source, &inner))
        return read_items(reading, inner, error);
    if (lexeme_nesting(inner.at) > 0 &&
        phrase_find(reading.source, (struct phrase){inner.at + 1, inner.end}, "") == inner.end)
        return FAIL_AT(error, lexeme_place(inner.at),
                       "this bracket is never closed; is the file cut short?");
    if (inner.at != value.at)
        return read_sum(reading, inner, error);
    if (literal_is_bytes(reading.source->language, value.at))
        return read_strings(reading, value, error);
    if (lexeme_is_among(value.at, "bytes bytearray"))
        return read_constructor(reading, (struct phrase){value.at + 1, value.end}, error);
    return read_named(reading, value, error);
}

/* Python's `[1, 2] + [0] * 30`. The other languages have one term. */
static bool read_sum(struct reading reading, struct phrase value, struct error *error)
{
    if (++reading.depth > SOURCE_MAX_DEPTH || !source_spend(reading.source, 1))
        return FAIL_AT(error, lexeme_place(value.at),
                       "lists are nested more than %d deep; does one refer to itself?",
                       SOURCE_MAX_DEPTH);
    if (reading.source->language != LANGUAGE_PYTHON)
        return read_single(reading, value, error);
    while (!phrase_is_empty(value)) {
        struct phrase count = phrase_split(reading.source, &value, "+");
        struct phrase list = phrase_split(reading.source, &count, "*");
        size_t start = reading.bytes->length;

        if (phrase_is_empty(list))
            return fail_as_no_list(list.at, error);
        if (list.at->kind == LEXEME_NUMBER && !phrase_is_empty(count)) {
            struct phrase first = list;

            list = count;
            count = first;
        }
        if (!read_single(reading, list, error) ||
            (!phrase_is_empty(count) && !repeat(reading, start, count, error)))
            return false;
    }
    return true;
}

bool list_read(struct source *source, struct phrase value, struct site site, struct buffer *bytes,
               struct error *error)
{
    if (phrase_is_empty(value))
        return true;
    bool ok = source->language == LANGUAGE_DEVICETREE
                  ? list_read_devicetree(source, value, site, bytes, error)
                  : read_sum((struct reading){source, site, bytes, 0}, value, error);
    return ok && buffer_check(bytes, error);
}
