#include "formats/import/choice.h"

#include <string.h>

#include "formats/import/symbol.h"
#include "lutlib/base/names.h"

#define MOST_LISTED_CHARACTERS 700

static void describe(struct buffer *out, const struct search *search,
                     const struct candidate *candidate)
{
    const struct array *array = candidate->whole.array;
    size_t tables = 0;
    size_t length = 0;

    symbol_put(out, search->source, array);
    buffer_printf(out, " (line %u, ", array->place.line);
    for (size_t i = 0; i < UC_TABLE_COUNT; i++) {
        tables += candidate->tables[i].array != NULL;
        length += candidate->tables[i].length;
    }
    if (candidate->kind == CANDIDATE_TABLES)
        buffer_printf(out, "%zu table%s, %zu bytes)", tables, PLURAL(tables), length);
    else if (candidate->kind == CANDIDATE_COMMAND_LIST)
        buffer_printf(out, "%zu commands)", array->row_count);
    else if (array->problem)
        buffer_puts(out, "unresolved)");
    else
        buffer_printf(out, "%zu byte%s%s)", array->length, PLURAL(array->length),
                      candidate->kind == CANDIDATE_STREAM ? " of commands" : "");
}

/* `list` holds struct candidate. */
static bool fail_as_several(const struct search *search, const struct buffer *list,
                            struct findings *notes, struct error *error)
{
    const struct candidate *candidates = ITEMS(*list, const struct candidate);
    size_t count = ITEM_COUNT(*list, struct candidate);
    struct buffer text = {0};

    if (count == 2) {
        for (const struct array *twin = arrays_begin(search->source);
             twin < arrays_end(search->source); twin++)
            if (candidate_has(&candidates[0], twin) && !*twin->scope &&
                strcmp(twin->name, candidates[1].whole.array->name) == 0)
                return symbol_fail_as_twins(search->source, twin, candidates[1].whole.array, error);
    }
    for (size_t i = 0; i < count && text.length <= MOST_LISTED_CHARACTERS; i++) {
        buffer_puts(&text, i ? ", " : ": ");
        describe(&text, search, &candidates[i]);
    }
    bool is_long = text.length > MOST_LISTED_CHARACTERS;
    error_set(error, STATUS_USAGE, NO_PLACE,
              "there are %zu candidates%s; choose with --symbol NAME", count,
              is_long ? ", each named in a note" : buffer_text(&text));
    for (size_t i = 0; is_long && i < count; i++) {
        buffer_truncate(&text, 0);
        describe(&text, search, &candidates[i]);
        findings_note(notes, candidates[i].whole.array->place, "%s", buffer_text(&text));
    }
    buffer_free(&text);
    return false;
}

static bool fail_as_none(const struct search *search, struct error *error)
{
    const struct controller *controller = search->controller;
    struct buffer text = {0};

    for (const struct array *array = arrays_begin(search->source);
         array < arrays_end(search->source) && text.length < MOST_LISTED_CHARACTERS / 2;
         array += 1 + array->row_count) {
        if (array->length < UC_GROUP_BYTES)
            continue;
        buffer_puts(&text, text.length ? ", " : "");
        describe(&text, search, &(struct candidate){.whole = piece_of(array)});
    }
    if (search->for_otp)
        error_set(error, STATUS_INVALID, NO_PLACE, "no array has the size of an OTP image of %s",
                  controller->name);
    else
        error_set(error, STATUS_INVALID, NO_PLACE,
                  "no array looks like a LUT for %s, which takes %zu bytes%s", controller->name,
                  layout_size(controller->layout),
                  controller->layout->table_count > 1 ? " in several tables" : "");
    if (text.length > 0)
        error_append(error, "; --symbol reads any array, such as %s", buffer_text(&text));
    else
        error_append(error, "; if the program works it out, have it print the bytes as hex");
    buffer_free(&text);
    return false;
}

static bool is_named(const struct candidate *candidate, const struct symbol *symbol)
{
    if (symbol_names_scope(symbol, candidate->whole.array))
        return true;
    for (size_t i = 0; i < UC_TABLE_COUNT; i++)
        if (candidate->tables[i].array && symbol_names(symbol, candidate->tables[i].array))
            return true;
    return symbol_names(symbol, candidate->whole.array);
}

/* Copies the candidates that the symbol names or, without one, those that count. */
static size_t gather(const struct search *search, const struct symbol *symbol, struct buffer *list)
{
    for (int doubtful = 0; doubtful <= 1 && list->length == 0; doubtful++) {
        for (size_t i = 0; i < candidates_count(search); i++) {
            const struct candidate *candidate = candidate_at(search, i);

            if (symbol ? is_named(candidate, symbol) : candidate->is_doubtful == doubtful)
                buffer_append(list, candidate, sizeof(*candidate));
        }
    }
    return ITEM_COUNT(*list, struct candidate);
}

static bool has_all_rows(const struct candidate *set, const struct array *array)
{
    return set->kind == CANDIDATE_TABLES && candidate_has(set, array + array->row_count) &&
           array->row_count > 0 && candidate_has(set, array + 1);
}

/* An array that is no candidate of its own: part of a list of commands, or of an unusual size. */
static bool choose_array(const struct search *search, const struct symbol *symbol,
                         struct candidate *chosen, struct error *error)
{
    struct piece piece;

    if (!symbol_find(symbol, search->source, &piece, error))
        return false;
    *chosen = candidate_of(search, piece);
    for (size_t i = 0; !symbol->is_slice && i < candidates_count(search); i++)
        if (candidate_has(candidate_at(search, i), piece.array) ||
            has_all_rows(candidate_at(search, i), piece.array))
            *chosen = *candidate_at(search, i);
    return true;
}

/* `symbol` may be NULL. */
static bool choose_one(const struct search *search, const struct symbol *symbol,
                       struct candidate *chosen, struct findings *notes, struct error *error)
{
    struct buffer list = {0};
    size_t count = symbol && symbol->is_slice ? 0 : gather(search, symbol, &list);
    bool ok = buffer_check(&list, error);

    if (ok && count == 1)
        *chosen = *ITEMS(list, struct candidate);
    else if (ok && count > 1)
        ok = fail_as_several(search, &list, notes, error);
    else if (ok)
        ok = symbol ? choose_array(search, symbol, chosen, error) : fail_as_none(search, error);
    buffer_free(&list);
    return ok;
}

static bool assign(const struct search *search, const struct symbol *symbol,
                   struct piece tables[UC_TABLE_COUNT], struct error *error)
{
    struct piece piece = {0};
    enum uc_table table = symbol->table;
    bool is_waived = table != UC_TABLE_NONE && names_equal(symbol->name, "none");

    if (!is_waived && !symbol_find(symbol, search->source, &piece, error))
        return false;
    piece.matched_by = "--symbol";
    if (table == UC_TABLE_NONE && (table = piece_table(&piece, NULL)) == UC_TABLE_NONE)
        return FAIL(error, STATUS_USAGE,
                    "the name '%s' does not say which table it is; write --symbol TABLE=%s, where "
                    "TABLE is vcom, ww, bw, wb or bb",
                    symbol->name, symbol->text);
    if (tables[table].matched_by)
        return FAIL(error, STATUS_USAGE, "--symbol gives table %s twice", uc_table_name(table));
    piece.is_assigned = true;
    tables[table] = piece;
    return true;
}

/* The assigned tables replace those of `base` or, without one, of the file's only set. */
static bool choose_tables(const struct search *search, const struct symbol *base,
                          const struct piece tables[UC_TABLE_COUNT], struct candidate *chosen,
                          struct findings *notes, struct error *error)
{
    struct error none;

    if (base && !choose_one(search, base, chosen, notes, error))
        return false;
    if (base && chosen->kind != CANDIDATE_TABLES)
        return FAIL(error, STATUS_USAGE, "--symbol %s is not a table with a name that says which",
                    base->text);
    if (!base &&
        (!choose_one(search, NULL, chosen, NULL, &none) || chosen->kind != CANDIDATE_TABLES))
        *chosen = (struct candidate){.kind = CANDIDATE_TABLES};
    for (size_t i = 0; i < UC_TABLE_COUNT; i++) {
        if (tables[i].matched_by)
            chosen->tables[i] = tables[i];
        if (!chosen->whole.array)
            chosen->whole = tables[i];
    }
    return chosen->whole.array || FAIL(error, STATUS_USAGE, "--symbol names no array at all");
}

bool choice_make(const struct search *search, const char *const symbols[], struct candidate *chosen,
                 struct findings *notes, struct error *error)
{
    struct piece tables[UC_TABLE_COUNT] = {0};
    struct symbol base = {0};
    size_t count = 0;
    size_t plain = 0;

    for (; symbols[count]; count++)
        plain += !strchr(symbols[count], '=');
    if (count == 0)
        return choose_one(search, NULL, chosen, notes, error);
    bool assigns = count > 1 || plain == 0;
    if (assigns && (search->for_otp || search->controller->layout->table_count == 1))
        return FAIL(error, STATUS_USAGE, "this is one array on %s, so give one --symbol NAME",
                    search->controller->name);

    for (size_t i = 0; i < count; i++) {
        bool is_base = plain == 1 && !strchr(symbols[i], '=');
        struct symbol other;

        if (!symbol_parse(symbols[i], search->source, is_base ? &base : &other, error) ||
            (!is_base && !assign(search, &other, tables, error)))
            return false;
    }
    bool ok = assigns
                  ? choose_tables(search, plain == 1 ? &base : NULL, tables, chosen, notes, error)
                  : choose_one(search, &base, chosen, notes, error);
    chosen->is_chosen = true;
    return ok;
}
