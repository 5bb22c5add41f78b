#include "formats/import/source/array_value.h"

#include <string.h>

#include "formats/import/source/evaluate.h"
#include "formats/import/source/list.h"
#include "formats/import/source/literal.h"
#include "formats/import/source/phrase.h"

#define NAME_MAX_LENGTH 120
#define WORK_PER_ARRAY 50
#define DELAY_FLAG 0x80

const char *array_name_of(struct source *source, const struct lexeme *lexeme)
{
    return lexeme ? source_copy_text(source, lexeme->text, MIN(lexeme->length, NAME_MAX_LENGTH))
                  : "";
}

size_t value_count_items(struct source *source, struct phrase value)
{
    size_t count = 0;

    for (list_open(source, &value); !phrase_is_empty(value); count++)
        phrase_split(source, &value, ",");
    return count;
}

void array_set_problem(struct source *source, struct array *array, const struct error *error)
{
    array->problem = source_copy_text(source, error->message, strlen(error->message));
    array->problem_place = place_is_known(error->place) ? error->place : array->place;
}

bool array_apply_size(struct source *source, struct phrase size, size_t unit, struct site site,
                      struct array *array, struct buffer *bytes, struct error *error)
{
    int64_t count;

    if (phrase_is_empty(size))
        return true;
    array->size_is_unknown = !evaluate_as_written(source, size, site, &count, error);
    if (array->size_is_unknown)
        return true;
    int64_t length = MIN(MAX(count, 0), LIST_MAX_BYTES + 1) * (int64_t)unit;
    if (length < (int64_t)bytes->length ||
        (source->language == LANGUAGE_RUST && length > (int64_t)bytes->length))
        return FAIL_AT(error, array->place,
                       "%zu values are listed, but the declared size is %lld; make them agree",
                       bytes->length, (long long)length);
    return list_pad(bytes, length, array->place, error);
}

void array_keep_bytes(struct source *source, struct array *array, struct buffer *bytes)
{
    source_spend(source, WORK_PER_ARRAY + bytes->length);
    array->length = bytes->length;
    array->bytes = source_copy(source, bytes->data, bytes->length);
    buffer_free(bytes);
}

void array_read_flat(struct source *source, struct phrase value, struct phrase size,
                     struct site site, struct array *array)
{
    struct buffer bytes = {0};
    struct error error;
    bool ok = list_read(source, value, site, &bytes, &error);

    array->listed = bytes.length;
    ok = ok && array_apply_size(source, size, 1, site, array, &bytes, &error);
    array_keep_bytes(source, array, &bytes);
    if (!ok) {
        array_set_problem(source, array, &error);
        array->length = MAX(array->length, value_count_items(source, value));
    }
}

bool value_is_list(struct source *source, struct phrase value)
{
    if (phrase_is_empty(value))
        return false;
    if (language_is_generic(source->language))
        return list_open(source, &value);
    if (source->language != LANGUAGE_C && phrase_is_group(source, value, "(", &value))
        return phrase_find(source, value, ",") < value.end;
    return lexeme_is_among(value.at,
                           source->language == LANGUAGE_C ? "{" : "[ & bytes bytearray") ||
           literal_is_bytes(source->language, value.at);
}

int array_opcode_of(struct source *source, struct phrase phrase, struct site site)
{
    struct error ignored; /* a name may still say which table it is */
    struct buffer bytes = {0};
    int64_t opcode = NO_OPCODE;

    if (phrase_length(phrase) == 1 && literal_is_bytes(source->language, phrase.at)) {
        if (list_read(source, phrase, site, &bytes, &ignored) && bytes.length == 1)
            opcode = bytes.data[0];
        buffer_free(&bytes);
    } else if (!evaluate_as_written(source, phrase, site, &opcode, &ignored)) {
        return NO_OPCODE;
    }
    return opcode >= 0 && opcode <= UINT8_MAX ? (int)opcode : NO_OPCODE;
}

/* Also behind a cast, as in `(uint8_t[]){1, 2}`. */
static bool holds_list(struct source *source, struct phrase value)
{
    return value_is_list(source, value) || list_open(source, &value);
}

/* What a struct gives as its length, where that is the number of bytes to send. */
static void fit_to_count(struct source *source, struct phrase count, bool is_member,
                         struct site site, struct array *row)
{
    struct error ignored;
    int64_t length;

    if (row->problem || !evaluate(source, count, site, &length, &ignored))
        return;
    /* ESP-IDF's examples keep a flag for a delay in bit 7. */
    if (length > (int64_t)row->length && length >= DELAY_FLAG)
        length &= ~DELAY_FLAG;
    if (length < (int64_t)row->length && length >= 0)
        row->length = row->listed = (size_t)length;
    /* The compiler fills a member with zeros. All ones is a mark, such as for the last row. */
    if (is_member && row->listed > 1 && length > (int64_t)row->length && length < DELAY_FLAG - 1) {
        struct buffer bytes = {0};

        buffer_append(&bytes, row->bytes, row->length);
        source->out_of_memory |= !list_pad(&bytes, length, row->place, &ignored);
        array_keep_bytes(source, row, &bytes);
    }
}

void array_read_command(struct source *source, struct phrase row, struct phrase size,
                        struct site site, struct array *array)
{
    if (!phrase_is_group(source, row, "(", &row) && !list_open(source, &row))
        return;
    int opcode = array_opcode_of(source, phrase_split(source, &row, ","), site);
    struct phrase data = phrase_split(source, &row, ",");
    struct phrase count = phrase_split(source, &row, ",");

    if (!phrase_is_empty(count) && !holds_list(source, data) &&
        (holds_list(source, count) || count.end[-1].kind == LEXEME_NAME)) {
        struct phrase last = count;

        count = data;
        data = last;
    }
    phrase_take(&data, "&");
    if (phrase_is_empty(row) && phrase_length(data) == 1 && data.at->kind == LEXEME_NAME) {
        array->opcode = opcode;
        array->refers_to = array_name_of(source, data.at);
    } else if (opcode != NO_OPCODE && holds_list(source, data)) {
        array->opcode = opcode;
        array->problem = NULL;
        array_read_flat(source, data, size, site, array);
        if (source->language == LANGUAGE_C)
            fit_to_count(source, count, phrase_starts(data, "{"), site, array);
    }
}
