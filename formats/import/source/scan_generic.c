/*
 * Finding named lists without knowing the language: a name, then = or :, then a list. A list of
 * such entries is a record, and is the scope of its fields.
 */
#include "formats/import/source/list_generic.h"
#include "formats/import/source/literal.h"
#include "formats/import/source/phrase.h"
#include "formats/import/source/scan.h"

#define MOST_TYPE_LEXEMES 12
#define DECLARING_WORDS "const let var val local static final readonly"

static bool is_key(const struct lexeme *lexeme)
{
    return lexeme->kind == LEXEME_NAME || lexeme->kind == LEXEME_STRING;
}

/* What follows `key:`, `key =` or Lua's `["key"] =` among a record's fields. Otherwise NULL. */
static const struct lexeme *field_value(struct phrase field, const struct lexeme **key)
{
    size_t brackets = phrase_starts(field, "[");

    *key = field.at + brackets;
    if (phrase_length(field) < 3 + 2 * brackets || !is_key(*key) ||
        (brackets && !lexeme_is(*key + 1, "]")))
        return NULL;
    return lexeme_is_among(*key + 1 + brackets, ": =") ? *key + 2 + brackets : NULL;
}

static bool is_record(struct phrase items)
{
    const struct lexeme *key;

    return field_value(items, &key) != NULL;
}

static void scan_value(struct source *source, const struct lexeme *name, const struct lexeme *scope,
                       struct phrase value, size_t depth)
{
    struct declaration array = {
        .name = name, .site = scan_site(source, value.at, scope), .value = value};
    struct generic_list list;
    struct phrase rest = value;

    phrase_take(&rest, "&");
    if (!generic_list_take(source, &rest, &list)) {
        array.is_alias = !literal_is_bytes(source->language, value.at);
        if (!array.is_alias || scan_is_alias(rest))
            declare(source, &array);
    } else if (is_record(list.items)) {
        scan_record(source, name, list.items, depth + 1);
    } else {
        array.size = list.size;
        array.row_size = list.row_size;
        declare(source, &array);
    }
}

void scan_record(struct source *source, const struct lexeme *name, struct phrase fields,
                 size_t depth)
{
    while (depth < SOURCE_MAX_DEPTH && !phrase_is_empty(fields) && source_spend(source, 1)) {
        struct phrase field = phrase_split(source, &fields, ",");
        const struct lexeme *key;

        field.at = field_value(field, &key);
        if (field.at)
            scan_value(source, scan_key_name(source, NULL, key), name, field, depth);
    }
}

/* Semicolons may be left out, so a value also ends with a line that nothing continues. */
static struct phrase value_from(struct source *source, const struct lexeme *first)
{
    struct phrase value = scan_from(source, first);
    const struct lexeme *at = value.at;

    for (int depth = 0; at < value.end && source_spend(source, 1); at++) {
        bool is_next_statement = at > first && at->starts_line && at->kind != LEXEME_SIGN &&
                                 (at[-1].kind != LEXEME_SIGN || lexeme_nesting(at - 1) < 0);

        if (depth == 0 &&
            (is_next_statement || lexeme_is_among(at, "; , as #") || lexeme_nesting(at) < 0))
            break;
        depth += lexeme_nesting(at);
    }
    return (struct phrase){value.at, at};
}

/* Within Go's `var (...)` and `const (...)`, a line is `NAME [30]byte =` or `NAME byte =`. */
static const struct lexeme *name_before_type(const struct lexeme *last)
{
    const struct lexeme *first = last;

    if (!lexeme_is_among(last, "byte uint8 int"))
        return NULL;
    while (last - first < MOST_TYPE_LEXEMES && !first->starts_line)
        first--;
    bool has_type = first + 1 == last || (lexeme_is(first + 1, "[") && lexeme_is(last - 1, "]"));
    return has_type && first->starts_line && first->kind == LEXEME_NAME &&
                   !lexeme_is_among(first, DECLARING_WORDS)
               ? first
               : NULL;
}

/* The name that the = assigns, behind any type: `var NAME [30]byte =`, `let NAME: T[] =`. */
static const struct lexeme *assigned_name(const struct lexeme *equals)
{
    const struct lexeme *last = equals - 1 - lexeme_is(equals - 1, ":");

    for (const struct lexeme *at = last;
         equals - at < MOST_TYPE_LEXEMES && !at->starts_line && !lexeme_is_among(at, "; { } ( = ,");
         at--)
        if (at->kind == LEXEME_NAME && (lexeme_is_among(at - 1, "var let val") ||
                                        (lexeme_is(at - 1, "const") && lexeme_is(at + 1, ":"))))
            return at;
    const struct lexeme *grouped = name_before_type(last);
    if (grouped)
        return grouped;
    return last->kind == LEXEME_NAME ? last : NULL;
}

static void scan_assignment(struct source *source, const struct lexeme *equals)
{
    const struct lexeme *name = assigned_name(equals);
    struct phrase value = value_from(source, equals + 1);

    if (phrase_is_empty(value) || lexeme_is_among(value.at, "function func async ="))
        return;
    if (name) {
        /* Whatever function it is in: a name with two values is refused where it is used. */
        scan_define(source, DEFINITION_CONSTANT, name, NULL, value);
        scan_rebinding(source, name, NULL, value);
    } else {
        name = scan_subscript_name(source, equals);
    }
    if (name)
        scan_value(source, name, NULL, value, 0);
}

/* `return {...}`, `export default {...}` and a record among a call's arguments have no name. */
static const struct lexeme *scan_bare_record(struct source *source, const struct lexeme *brace)
{
    struct phrase rest = scan_from(source, brace);
    struct phrase fields;

    if (!phrase_take_group(source, &rest, "{", &fields) || !is_record(fields))
        return brace;
    scan_record(source, NULL, fields, 0);
    return rest.at - 1;
}

/* The last lexeme of the literal list that the = assigns, or else the = itself. */
static const struct lexeme *end_of_list(struct source *source, const struct lexeme *equals)
{
    struct phrase rest = scan_from(source, equals + 1);
    struct generic_list list;

    return !lexeme_is_among(rest.at, "class function") && generic_list_take(source, &rest, &list)
               ? rest.at - 1
               : equals;
}

void scan_generic(struct source *source)
{
    struct phrase all = phrase_of_source(source);

    for (const struct lexeme *at = all.at; at < all.end && source_spend(source, 1); at++) {
        /* C# has `byte[] Name => [...]`. */
        if (lexeme_is(at, "=") ||
            (lexeme_is(at, "=>") && at[-1].kind == LEXEME_NAME && lexeme_is_among(at - 2, "> ]"))) {
            scan_assignment(source, at);
            at = end_of_list(source, at);
        } else if (lexeme_is(at, "{") && lexeme_is_among(at - 1, "return default ( ,")) {
            at = scan_bare_record(source, at);
        } else if (at->kind == LEXEME_NAME && lexeme_is_among(at - 1, "enum class object")) {
            scan_define(source, DEFINITION_CLASS, at, NULL, all);
        } else if (at->kind == LEXEME_NAME && lexeme_is(at + 1, "(")) {
            scan_call(source, at, NULL, "[ { new");
        } else if (at->kind == LEXEME_NAME && !lexeme_is(at + 1, "=") &&
                   !lexeme_is_among(at - 1, DECLARING_WORDS)) {
            scan_change(source, at, NULL);
        }
    }
}
