/* Finding the arrays and constants in Rust. */
#include "formats/import/source/literal.h"
#include "formats/import/source/phrase.h"
#include "formats/import/source/scan.h"

#define LIST_OPENERS "[ & * vec"

static bool opens_list(const struct lexeme *value)
{
    return lexeme_is_among(value, LIST_OPENERS) || literal_is_bytes(LANGUAGE_RUST, value);
}

/* `NAME: Type = Type { field: [...], ... }` */
static void scan_struct(struct source *source, const struct lexeme *name)
{
    struct phrase rest = scan_from(source, name);
    struct phrase fields;

    rest.at = phrase_find(source, rest, "= ; {");
    if (!phrase_take(&rest, "="))
        return;
    while (!lexeme_is_among(rest.at, "if match unsafe loop") &&
           (rest.at->kind == LEXEME_NAME || lexeme_is_among(rest.at, "& ::")))
        rest.at++;
    if (rest.at[-1].kind == LEXEME_NAME && phrase_take_group(source, &rest, "{", &fields))
        scan_record(source, name, fields, 0);
}

/* `const`, `static` or `let`, then `NAME: type = value;`. Returns the lexeme before the value. */
static const struct lexeme *scan_binding(struct source *source, const struct lexeme *keyword,
                                         const struct lexeme *scope)
{
    struct phrase rest = scan_from(source, keyword + 1);

    bool is_mutable = phrase_take(&rest, "mut");
    const struct lexeme *name = rest.at;
    if (name->kind != LEXEME_NAME || !lexeme_is_among(name + 1, ": ="))
        return keyword;
    scan_struct(source, name);
    rest.end = phrase_find(source, rest, "; {");
    struct phrase type = phrase_split(source, &rest, "=");
    if (phrase_is_empty(rest))
        return keyword;
    scan_define(source, DEFINITION_CONSTANT, name, scope, rest);
    scan_rebinding(source, name, scope, rest);

    /* The compiler warns of a `mut` that nothing needs. */
    if (is_mutable)
        scan_define(source, DEFINITION_CHANGE, name, scope, rest);

    struct declaration array = {
        .name = name, .site = scan_site(source, name, scope), .value = rest};
    type.at = phrase_find(source, type, "[");
    if (phrase_is_group(source, type, "[", &array.size))
        phrase_split(source, &array.size, ";");
    if (opens_list(rest.at))
        declare(source, &array);
    return rest.at - 1;
}

/* `Colour::Red => [...],` in a `match` is a list called Red. */
static void scan_arm(struct source *source, const struct lexeme *name, const struct lexeme *scope)
{
    struct phrase value = scan_from(source, name + 2);

    value.end = phrase_find(source, value, ", ;");
    if (lexeme_is(value.at + phrase_starts(value, "&"), "["))
        declare(source, &(struct declaration){
                            .name = name, .site = scan_site(source, name, scope), .value = value});
}

/* Returns the lexeme before the function's body. */
static const struct lexeme *scan_function(struct source *source, const struct lexeme *name,
                                          struct enclosure *enclosure)
{
    struct phrase head = scan_from(source, name + 1);

    head.end = phrase_find(source, head, "{ ;");
    if (!lexeme_is(head.end, "{"))
        return name;
    scan_parameters(source, head, ":", name);
    enclosure->function = name;
    return head.end - 1;
}

void scan_rust(struct source *source)
{
    struct phrase all = phrase_of_source(source);
    struct enclosure enclosure = {0};

    for (const struct lexeme *at = all.at; at < all.end && source_spend(source, 1); at++) {
        if (at->kind != LEXEME_NAME)
            enclosure_follow(&enclosure, at);
        else if (lexeme_is_among(at, "const static let"))
            at = scan_binding(source, at, enclosure.function);
        else if (lexeme_is(at, "enum"))
            at = scan_enum(source, at, enclosure.function);
        else if (lexeme_is(at - 1, "fn") && !enclosure.function)
            at = scan_function(source, at, &enclosure);
        else if (lexeme_is(at - 1, "for") && lexeme_is(at + 1, "in"))
            scan_define(source, DEFINITION_VARIABLE, at, enclosure.function, all);
        else if (lexeme_is(at + 1, "=>"))
            scan_arm(source, at, enclosure.function);
        else if (lexeme_is(at + 1, "("))
            scan_call(source, at, enclosure.function, LIST_OPENERS);
        else
            scan_change(source, at, enclosure.function);
    }
}
