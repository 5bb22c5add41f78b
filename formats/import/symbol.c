#include "formats/import/symbol.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "formats/import/source/branches.h"
#include "formats/import/source/list.h"
#include "lutlib/base/names.h"
#include "lutlib/base/quantity.h"

#define MOST_NAMES_COMPARED 512

static bool take_number(char *text, int64_t least, int64_t most, size_t *number)
{
    struct error ignored;
    int64_t value;

    if (!integer_parse(text, least, most, NO_PLACE, &value, &ignored))
        return false;
    *number = (size_t)value;
    return true;
}

static bool take_line(struct symbol *symbol)
{
    char *at = strrchr(symbol->name, '@');
    size_t line;

    if (!at)
        return true;
    *at = '\0';
    if (!take_number(at + 1, 1, UINT32_MAX, &line))
        return false;
    symbol->line = (uint32_t)line;
    return true;
}

static bool take_slice(struct symbol *symbol)
{
    char *open = strrchr(symbol->name, '[');
    char *colon = open ? strchr(open, ':') : NULL;
    char *close = colon ? strchr(colon, ']') : NULL;

    if (!colon)
        return true;
    if (!close || close[1])
        return false;
    *open = *colon = *close = '\0';
    symbol->is_slice = true;
    return take_number(open + 1, 0, LIST_MAX_BYTES, &symbol->from) &&
           take_number(colon + 1, (int64_t)symbol->from + 1, LIST_MAX_BYTES, &symbol->to);
}

/* Any letter case will do, unless the file has names that differ only in that. */
static bool has_exact_name(const struct source *source, const char *name)
{
    for (const struct array *array = arrays_begin(source); array < arrays_end(source); array++)
        if (strcmp(array->name, name) == 0)
            return true;
    return false;
}

bool symbol_parse(const char *text, const struct source *source, struct symbol *symbol,
                  struct error *error)
{
    const char *equals = strchr(text, '=');
    const char *name = equals ? equals + 1 : text;

    *symbol = (struct symbol){.text = text, .table = UC_TABLE_NONE};
    if (equals) {
        snprintf(symbol->name, sizeof(symbol->name), "%.*s", (int)(equals - text), text);
        symbol->table = uc_table_called(symbol->name);
        if (symbol->table == UC_TABLE_NONE)
            return FAIL(error, STATUS_USAGE,
                        "--symbol %s: there is no table '%s'; they are vcom, ww, bw, wb and bb",
                        text, symbol->name);
    }
    for (const char *scope; (scope = strstr(name, "::"));)
        name = scope + 2;
    if (snprintf(symbol->name, sizeof(symbol->name), "%s", name) >= (int)sizeof(symbol->name) ||
        !take_line(symbol) || !take_slice(symbol) || !*symbol->name)
        return FAIL(error, STATUS_USAGE,
                    "--symbol takes NAME, NAME@LINE, NAME[FROM:TO] or TABLE=NAME, not '%s'", text);
    symbol->heeds_case = has_exact_name(source, symbol->name);
    return true;
}

bool symbol_names(const struct symbol *symbol, const struct array *array)
{
    size_t scope = strlen(array->scope);
    const char *name = symbol->name;

    if (symbol->line && symbol->line != array->place.line)
        return false;
    if (scope > 0 && strncasecmp(name, array->scope, scope) == 0 && name[scope] == '.')
        name += scope + 1;
    return symbol->heeds_case ? strcmp(name, array->name) == 0 : names_equal(name, array->name);
}

bool symbol_names_scope(const struct symbol *symbol, const struct array *array)
{
    return !symbol->heeds_case && !symbol->line && names_equal(symbol->name, array->scope);
}

static bool fail_as_unknown(const struct symbol *symbol, const struct source *source,
                            struct error *error)
{
    const char *names[MOST_NAMES_COMPARED + 1] = {NULL};
    size_t count = 0;

    for (const struct array *array = arrays_begin(source);
         array < arrays_end(source) && count < MOST_NAMES_COMPARED; array++)
        names[count++] = array->name;
    error_set(error, STATUS_USAGE, NO_PLACE, "there is no array '%s'", symbol->name);
    if (symbol->line)
        error_append(error, " at line %u", symbol->line);

    const char *nearest = symbol->line ? NULL : names_nearest(names, symbol->name);
    if (nearest)
        error_append(error, "; did you mean '%s'?", nearest);
    else
        error_append(error, "; leave out --symbol to see what there is");
    return false;
}

bool symbol_find(const struct symbol *symbol, const struct source *source, struct piece *piece,
                 struct error *error)
{
    const struct array *found = NULL;

    for (const struct array *array = arrays_begin(source); array < arrays_end(source); array++) {
        if (!symbol_names(symbol, array))
            continue;
        if (found)
            return symbol_fail_as_twins(source, found, array, error);
        found = array;
    }
    if (!found)
        return fail_as_unknown(symbol, source, error);
    *piece = piece_of(found);
    if (!symbol->is_slice || found->problem)
        return true;
    piece->start = symbol->from;
    piece->length = symbol->to - symbol->from;
    return symbol->to <= found->length ||
           FAIL(error, STATUS_USAGE, "--symbol %s: '%s' has only %zu bytes", symbol->text,
                found->name, found->length);
}

void symbol_put(struct buffer *out, const struct source *source, const struct array *array)
{
    size_t namesakes = 0;
    size_t in_scope = 0;

    for (const struct array *other = arrays_begin(source); other < arrays_end(source); other++) {
        if (other != array && strcmp(other->name, array->name) == 0) {
            namesakes++;
            in_scope += strcmp(other->scope, array->scope) == 0;
        }
    }
    if (namesakes > 0 && in_scope == 0 && *array->scope)
        buffer_printf(out, "%s.%s", array->scope, array->name);
    else if (namesakes > 0)
        buffer_printf(out, "%s@%u", array->name, array->place.line);
    else
        buffer_puts(out, array->name);
}

bool symbol_fail_as_twins(const struct source *source, const struct array *first,
                          const struct array *second, struct error *error)
{
    error_set(error, STATUS_USAGE, second->place, "'%s' is defined at line %u and at line %u",
              first->name, first->place.line, second->place.line);
    if (first->branch != second->branch) {
        error_append(error, ", in branches of ");
        branch_explain(source, first->branch ? first->branch : second->branch, error);
    }
    error_append(error, "%s choose with --symbol %s@%u or --symbol %s@%u",
                 first->branch != second->branch ? ", or" : ";", first->name, first->place.line,
                 second->name, second->place.line);
    return false;
}
