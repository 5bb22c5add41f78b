#include "formats/import/source/call_data.h"

#include "formats/import/source/expand.h"
#include "formats/import/source/list.h"
#include "formats/import/source/name_index.h"
#include "formats/import/source/phrase.h"
#include "formats/import/source/scan.h"

/* NULL unless the name can mean just one. */
static const struct array *array_named(const struct caller *caller, const struct lexeme *name)
{
    const struct array *found = NULL;
    size_t count;
    const struct indexed_name *names = name_index_find(caller->arrays, name, &count);

    for (size_t i = 0; i < count && source_spend(caller->source, 1); i++) {
        const struct array *array = arrays_begin(caller->source) + names[i].index;

        if (!caller_sees(caller, name, array))
            continue;
        if (found)
            return NULL;
        found = array;
    }
    return found;
}

static bool is_fixed(const struct array *array)
{
    return !array->problem && !array->changed_at && array->listed > 0;
}

/* The array among the argument's lexemes, and what follows its name. */
static const struct array *array_in(const struct caller *caller, struct phrase *argument)
{
    for (const struct lexeme *at = argument->at; at < argument->end; at++) {
        const struct array *array = at->kind == LEXEME_NAME ? array_named(caller, at) : NULL;

        if (array) {
            argument->at = at + 1;
            return array;
        }
    }
    return NULL;
}

/* Whether only `&`, `self.` or a cast stands between the two. */
static bool only_points(struct source *source, struct phrase before)
{
    struct phrase ignored;

    phrase_take_group(source, &before, "(", &ignored);
    phrase_take(&before, "&");
    return phrase_is_empty(before) ||
           (phrase_length(before) == 2 && lexeme_is_among(before.at + 1, ". :: ->"));
}

/* `array[3]` or `*(array + 3)`. */
static bool take_element(const struct caller *caller, struct phrase argument, struct call *call,
                         struct buffer *data)
{
    struct source *source = caller->source;
    bool is_pointed_at =
        phrase_take(&argument, "*") && phrase_is_group(source, argument, "(", &argument);
    struct phrase index = argument;
    int64_t at;

    call->array = array_in(caller, &index);
    if (!call->array || !is_fixed(call->array) || phrase_starts(argument, "&") ||
        !only_points(source, (struct phrase){argument.at, index.at - 1}) ||
        !(is_pointed_at ? phrase_take(&index, "+") : phrase_is_group(source, index, "[", &index)) ||
        call->array->row_count > 0 || !caller_number(caller, index, &at) || at < 0 ||
        at >= (int64_t)call->array->length)
        return false;
    buffer_put(data, call->array->bytes[at]);
    return true;
}

static bool take_byte(const struct caller *caller, struct phrase argument, struct call *call,
                      struct buffer *data)
{
    int64_t value;

    if (!caller_number(caller, argument, &value))
        return take_element(caller, argument, call, data);
    buffer_put(data, (uint8_t)value);
    call->is_one_at_a_time = true;
    return value >= 0 && value <= UINT8_MAX;
}

bool call_take_list(const struct caller *caller, struct phrase argument, struct call *call,
                    struct buffer *data)
{
    struct phrase after = argument;
    struct buffer expanded = {0};
    struct site site = scan_site(caller->source, argument.at, caller->function);
    size_t start = data->length;
    struct error ignored;

    call->array = array_in(caller, &after);
    if (call->array && call->array->row_count == 0)
        phrase_take_group(caller->source, &(struct phrase){after.at, after.end}, "[", &call->index);
    if (call->array && phrase_is_empty(after) &&
        only_points(caller->source, (struct phrase){argument.at, after.at - 1})) {
        if (is_fixed(call->array))
            buffer_append(data, call->array->bytes, call->array->length);
        return is_fixed(call->array);
    }
    bool ok = expand(caller->source, argument, site, &expanded, &ignored) &&
              list_read(caller->source, phrase_of(&expanded), site, data, &ignored);
    if (!ok)
        buffer_truncate(data, start);
    buffer_free(&expanded);
    return ok;
}

static bool measures(struct phrase argument)
{
    for (const struct lexeme *at = argument.at; at < argument.end; at++)
        if (lexeme_is_among(at, "+ - / *"))
            return false;
    return phrase_starts(argument, "sizeof") || phrase_starts(argument, "len") ||
           (phrase_length(argument) > 2 &&
            lexeme_is_among(argument.at + 2, "size len length Length"));
}

/* What may follow a list: its length, and in GxEPD's drivers the number of zeros to add. */
static bool take_lengths(const struct caller *caller, struct phrase rest, size_t start,
                         struct call *call, struct buffer *data)
{
    struct phrase length = phrase_split(caller->source, &rest, ",");
    struct phrase total = phrase_split(caller->source, &rest, "-");
    int64_t number;

    if (measures(length) && measures(rest) && caller_number(caller, total, &number) && number > 0 &&
        number <= LIST_MAX_BYTES)
        call->padded_length = (size_t)number;
    if (phrase_is_empty(length) || measures(length))
        return phrase_is_empty(total);
    if (!caller_number(caller, length, &number) || number < 0)
        return false;
    call->counted_length = phrase_is_empty(total) ? (size_t)number : 0;
    if ((size_t)number > data->length - start)
        return false;
    buffer_truncate(data, start + (size_t)number);
    return phrase_is_empty(total);
}

bool call_take_data(const struct caller *caller, struct phrase rest, struct call *call,
                    struct buffer *data)
{
    struct phrase after = rest;
    struct phrase first = phrase_split(caller->source, &after, ",");
    size_t start = data->length;

    if (call_take_list(caller, first, call, data))
        return take_lengths(caller, after, start, call, data);
    /* A second number could be a count, and so could the first of several. */
    if (call->kind == CALL_DATA && !phrase_is_empty(after))
        return false;
    while (!phrase_is_empty(rest))
        if (!take_byte(caller, phrase_split(caller->source, &rest, ","), call, data))
            return false;
    return data->length - start < 2 || data->failed ||
           data->data[start] != data->length - start - 1;
}
