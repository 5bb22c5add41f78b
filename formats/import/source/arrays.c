#include "formats/import/source/arrays.h"

#include <string.h>

#include "formats/import/source/copies.h"
#include "formats/import/source/expand.h"
#include "formats/import/source/list.h"

#include "formats/import/source/phrase.h"
#include "formats/import/source/scan.h"
#include "formats/import/source/array_value.h"

#define MAX_ARRAYS 100000
#define FEWEST_NUMBERED_ROWS 3

const struct array *arrays_begin(const struct source *source)
{
    static const struct array none;

    return source->arrays.data ? ITEMS(source->arrays, const struct array) : &none;
}

const struct array *arrays_end(const struct source *source)
{
    return arrays_begin(source) + ITEM_COUNT(source->arrays, struct array);
}

/* Narrows the value to its rows, if it is a list of lists or a Python dictionary. */
static bool open_rows(struct source *source, struct phrase *value, bool *has_keys)
{
    struct phrase rows = *value;

    *has_keys = source->language == LANGUAGE_PYTHON && phrase_is_group(source, rows, "{", value);
    if (*has_keys || source->language == LANGUAGE_DEVICETREE || !list_open(source, &rows))
        return *has_keys;
    struct phrase rest = rows;
    if (!value_is_list(source, phrase_split(source, &rest, ",")))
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

/* Pairs that count 0, 1, 2... or 1, 2, 3... look like commands, but map an index to something. */
static void demote_numbered_rows(struct array *table, struct array *rows)
{
    if (table->row_count < FEWEST_NUMBERED_ROWS || rows->opcode < 0 || rows->opcode > 1)
        return;
    for (size_t i = 0; i < table->row_count; i++)
        if (rows[i].opcode != rows->opcode + (int)i || rows[i].refers_to)
            return;
    for (size_t i = 0; i < table->row_count; i++)
        rows[i].opcode = NO_OPCODE;
    table->is_index = true;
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
        array_read_flat(source, item, declaration->row_size, declaration->site, &row);
        if (row.problem && !table->problem) {
            table->problem = row.problem;
            table->problem_place = row.problem_place;
        }
        if (row.problem)
            array_read_command(source, item, declaration->data_size, declaration->site, &row);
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
    if (!rows->failed)
        demote_numbered_rows(table, ITEMS(*rows, struct array));
    struct phrase size =
        phrase_is_empty(declaration->row_size) ? declaration->row_size : declaration->size;
    if (!table->problem &&
        !(list_pad(&joined, (int64_t)joined.length, table->place, &error) &&
          array_apply_size(source, size, row_length, declaration->site, table, &joined, &error)))
        array_set_problem(source, table, &error);
    array_keep_bytes(source, table, &joined);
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
            array_read_flat(source, value,
                            phrase_is_empty(declaration->row_size) ? declaration->size
                                                                   : (struct phrase){0},
                            declaration->site, array);
    } else {
        array_set_problem(source, array, &error);
        array->length = value_count_items(source, declaration->value);
    }
    source->out_of_memory |= expanded.failed || rows->failed;
    buffer_free(&expanded);
}

static void read_declaration(struct source *source, const struct declaration *declaration)
{
    struct array array = {.name = array_name_of(source, declaration->name),
                          .scope = array_name_of(source, declaration->site.scope),
                          .declared = declaration->name,
                          .is_alias = declaration->is_alias,
                          .is_in_call = declaration->is_in_call,
                          .place = lexeme_place(declaration->name),
                          .branch = declaration->site.branch,
                          .opcode = NO_OPCODE};
    struct buffer rows = {0};

    if (phrase_is_empty(declaration->opcode)) {
        const struct definition *change =
            definition_of_change(source, declaration->name, declaration->site);

        array.changed_at = change ? change->name.line : 0;
    } else {
        array.opcode = array_opcode_of(source, declaration->opcode, declaration->site);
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
    if (source_spend(source, 0))
        copies_follow(source);
    return source_check(source, error);
}
