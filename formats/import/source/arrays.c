#include "formats/import/source/arrays.h"

#include <string.h>

#include "formats/import/source/evaluate.h"
#include "formats/import/source/expand.h"
#include "formats/import/source/list.h"
#include "formats/import/source/literal.h"
#include "formats/import/source/phrase.h"
#include "formats/import/source/scan.h"

#define NAME_MAX_LENGTH 120
#define MAX_ARRAYS 100000
#define WORK_PER_ARRAY 50
#define DELAY_FLAG 0x80

const struct array *arrays_begin(const struct source *source)
{
    static const struct array none;

    return source->arrays.data ? ITEMS(source->arrays, const struct array) : &none;
}

const struct array *arrays_end(const struct source *source)
{
    return arrays_begin(source) + ITEM_COUNT(source->arrays, struct array);
}

static const char *name_of(struct source *source, const struct lexeme *lexeme)
{
    return lexeme ? source_copy_text(source, lexeme->text, MIN(lexeme->length, NAME_MAX_LENGTH))
                  : "";
}

static size_t count_items(struct source *source, struct phrase value)
{
    size_t count = 0;

    for (list_open(source, &value); !phrase_is_empty(value); count++)
        phrase_split(source, &value, ",");
    return count;
}

static void set_problem(struct source *source, struct array *array, const struct error *error)
{
    array->problem = source_copy_text(source, error->message, strlen(error->message));
    array->problem_place = place_is_known(error->place) ? error->place : array->place;
}

/* `unit` is the number of bytes that the size counts in. */
static bool apply_size(struct source *source, struct phrase size, size_t unit, struct site site,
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

static void keep_bytes(struct source *source, struct array *array, struct buffer *bytes)
{
    source_spend(source, WORK_PER_ARRAY + bytes->length);
    array->length = bytes->length;
    array->bytes = source_copy(source, bytes->data, bytes->length);
    buffer_free(bytes);
}

static void read_flat(struct source *source, struct phrase value, struct phrase size,
                      struct site site, struct array *array)
{
    struct buffer bytes = {0};
    struct error error;
    bool ok = list_read(source, value, site, &bytes, &error);

    array->listed = bytes.length;
    ok = ok && apply_size(source, size, 1, site, array, &bytes, &error);
    keep_bytes(source, array, &bytes);
    if (!ok) {
        set_problem(source, array, &error);
        array->length = MAX(array->length, count_items(source, value));
    }
}

static bool is_list(struct source *source, struct phrase value)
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

/* Narrows the value to its rows, if it is a list of lists or a Python dictionary. */
static bool open_rows(struct source *source, struct phrase *value, bool *has_keys)
{
    struct phrase rows = *value;

    *has_keys = source->language == LANGUAGE_PYTHON && phrase_is_group(source, rows, "{", value);
    if (*has_keys || source->language == LANGUAGE_DEVICETREE || !list_open(source, &rows))
        return *has_keys;
    struct phrase rest = rows;
    if (!is_list(source, phrase_split(source, &rest, ",")))
        return false;
    *value = rows;
    return true;
}

static const char *row_name(struct source *source, const struct array *table, struct phrase key)
{
    struct buffer name = {0};

    if (!key.end || phrase_is_empty(key)) {
        buffer_printf(&name, "%s[%zu]", table->name, table->row_count);
    } else {
        struct lexeme word = key.end[-1];

        if (word.kind == LEXEME_STRING && word.length > 2) {
            word.text++;
            word.length -= 2;
        }
        buffer_printf(&name, "%s[%.*s]", table->name, LEXEME_TEXT(&word));
    }
    const char *copy = source_copy_text(source, buffer_text(&name), name.length);
    buffer_free(&name);
    return copy;
}

static int opcode_of(struct source *source, struct phrase phrase, struct site site)
{
    struct error ignored; /* a name may still say which table it is */
    int64_t opcode;

    return evaluate_as_written(source, phrase, site, &opcode, &ignored) && opcode >= 0 &&
                   opcode <= UINT8_MAX
               ? (int)opcode
               : NO_OPCODE;
}

/* Also behind a cast, as in `(uint8_t[]){1, 2}`. */
static bool holds_list(struct source *source, struct phrase value)
{
    return is_list(source, value) || list_open(source, &value);
}

/* What a struct gives as its length, where that is the number of bytes to send. */
static void cut_to_count(struct source *source, struct phrase count, struct site site,
                         struct array *row)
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
}

/* A row (OPCODE, DATA), {OPCODE, LENGTH, DATA} or {OPCODE, DATA, LENGTH}: DATA is a list or names
 * one. */
static void read_command(struct source *source, struct phrase row, struct site site,
                         struct array *array)
{
    if (!phrase_is_group(source, row, "(", &row) && !list_open(source, &row))
        return;
    int opcode = opcode_of(source, phrase_split(source, &row, ","), site);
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
        array->refers_to = name_of(source, data.at);
    } else if (opcode != NO_OPCODE && holds_list(source, data)) {
        array->opcode = opcode;
        array->problem = NULL;
        read_flat(source, data, (struct phrase){0}, site, array);
        if (source->language == LANGUAGE_C)
            cut_to_count(source, count, site, array);
    }
}

/* Fills `rows` with struct array. */
static void read_rows(struct source *source, const struct declaration *declaration,
                      struct phrase items, bool has_keys, struct array *table, struct buffer *rows)
{
    const struct array blank = *table;
    bool are_structs = source->language == LANGUAGE_C && phrase_is_empty(declaration->row_size);
    struct buffer joined = {0};
    struct error error;
    size_t row_length = 0;

    for (; !phrase_is_empty(items) && source_spend(source, 1); table->row_count++) {
        struct phrase item = phrase_split(source, &items, ",");
        struct phrase key = has_keys ? phrase_split(source, &item, ":") : (struct phrase){0};
        struct array row = blank;

        row.name = row_name(source, table, key);
        row.place = phrase_is_empty(item) ? table->place : lexeme_place(item.at);
        read_flat(source, item, declaration->row_size, declaration->site, &row);
        if (row.problem && !table->problem) {
            table->problem = row.problem;
            table->problem_place = row.problem_place;
        }
        if (row.problem)
            read_command(source, item, declaration->site, &row);
        buffer_append(rows, &row, sizeof(row));
        table->size_is_unknown |= row.size_is_unknown;
        if ((row.size_is_unknown || are_structs) && table->row_count > 0 &&
            row.length != row_length && !table->problem) {
            table->problem =
                are_structs ? "its rows differ in length, and the size of a struct is not "
                              "worked out; write every member of each"
                            : "its rows differ in length, and their declared size is not in this "
                              "file; give it with --set NAME=VALUE";
            table->problem_place = row.place;
        }
        table->listed += row.listed;
        row_length = row.length;
        if (!row.problem && joined.length <= LIST_MAX_BYTES)
            buffer_append(&joined, row.bytes, row.length);
    }
    struct phrase size =
        phrase_is_empty(declaration->row_size) ? declaration->row_size : declaration->size;
    if (!table->problem &&
        !(list_pad(&joined, (int64_t)joined.length, table->place, &error) &&
          apply_size(source, size, row_length, declaration->site, table, &joined, &error)))
        set_problem(source, table, &error);
    keep_bytes(source, table, &joined);
}

/* A macro may be the bare values, and std::array may have a second pair of braces. */
static struct phrase with_one_pair_of_braces(struct source *source,
                                             const struct declaration *declaration,
                                             struct buffer *expanded)
{
    static const struct lexeme close = {.text = "}", .length = 1, .kind = LEXEME_SIGN};

    buffer_append(expanded, &close, sizeof(close));
    struct phrase braced = phrase_of(expanded);
    if (phrase_length(braced) < 2)
        return braced;
    struct phrase bare = {braced.at + 1, braced.end - 1};
    struct phrase inner = bare;
    struct phrase ignored;

    if (!list_open(source, &inner))
        return declaration->lacks_braces ? braced : bare;
    bool is_doubled = source->language == LANGUAGE_C && phrase_is_empty(declaration->row_size) &&
                      phrase_is_group(source, inner, "{", &ignored);
    return is_doubled ? inner : bare;
}

static void read_value(struct source *source, const struct declaration *declaration,
                       struct array *array, struct buffer *rows)
{
    static const struct lexeme open = {.text = "{", .length = 1, .kind = LEXEME_SIGN};
    struct buffer expanded = {0};
    struct error error;
    bool has_keys;

    buffer_append(&expanded, &open, sizeof(open));
    if (expand(source, declaration->value, declaration->site, &expanded, &error)) {
        struct phrase value = with_one_pair_of_braces(source, declaration, &expanded);

        if (open_rows(source, &value, &has_keys))
            read_rows(source, declaration, value, has_keys, array, rows);
        else
            read_flat(source, value,
                      phrase_is_empty(declaration->row_size) ? declaration->size
                                                             : (struct phrase){0},
                      declaration->site, array);
    } else {
        set_problem(source, array, &error);
        array->length = count_items(source, declaration->value);
    }
    source->out_of_memory |= expanded.failed || rows->failed;
    buffer_free(&expanded);
}

static void read_declaration(struct source *source, const struct declaration *declaration)
{
    struct array array = {.name = name_of(source, declaration->name),
                          .scope = name_of(source, declaration->site.scope),
                          .declared = declaration->name,
                          .is_alias = declaration->is_alias,
                          .place = lexeme_place(declaration->name),
                          .branch = declaration->site.branch,
                          .opcode = NO_OPCODE};
    struct buffer rows = {0};

    if (phrase_is_empty(declaration->opcode)) {
        const struct definition *change =
            definition_of_change(source, declaration->name, declaration->site);

        array.changed_at = change ? change->name.line : 0;
    } else {
        array.opcode = opcode_of(source, declaration->opcode, declaration->site);
    }
    read_value(source, declaration, &array, &rows);
    if (array.is_alias && array.problem)
        array = (struct array){.name = "",
                               .scope = "",
                               .declared = declaration->name,
                               .opcode = NO_OPCODE,
                               .is_alias = true,
                               .bytes = (const uint8_t *)""};
    buffer_append(&source->arrays, &array, sizeof(array));
    buffer_append(&source->arrays, rows.data, rows.length);
    buffer_free(&rows);
}

static bool macro_is_used(struct source *source, const struct lexeme *name)
{
    for (struct definition *each = NULL; (each = definition_next(source, name, each));)
        if (each->used)
            return true;
    return false;
}

bool arrays_read(struct source *source, struct error *error)
{
    const struct declaration *declarations = ITEMS(source->declarations, const struct declaration);
    size_t count = ITEM_COUNT(source->declarations, struct declaration);

    for (size_t i = 0; i < count && source_spend(source, 1); i++) {
        read_declaration(source, &declarations[i]);
        if (ITEM_COUNT(source->arrays, struct array) > MAX_ARRAYS)
            return FAIL_AT(error, lexeme_place(declarations[i].name),
                           "more than %d arrays and rows; copy the LUT into a file of its own",
                           MAX_ARRAYS);
    }
    if (!source_check(source, error))
        return false;

    struct array *array = ITEMS(source->arrays, struct array);
    for (size_t i = 0; i < count && source_spend(source, 1); i++, array += 1 + array->row_count)
        array->is_part = declarations[i].is_macro && macro_is_used(source, declarations[i].name);
    return source_check(source, error);
}
