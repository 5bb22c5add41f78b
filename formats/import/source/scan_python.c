/* Finding the lists and constants in Python. */
#include "formats/import/source/evaluate.h"
#include "formats/import/source/literal.h"
#include "formats/import/source/phrase.h"
#include "formats/import/source/scan.h"

#define LIST_OPENERS "[ ( bytes bytearray"

struct scanner {
    struct source *source;
    const struct lexeme *function; /* the outermost */
    uint32_t function_column;
};

static bool opens_list(struct phrase value)
{
    return !phrase_is_empty(value) && (lexeme_is_among(value.at, LIST_OPENERS " { list tuple") ||
                                       literal_is_bytes(LANGUAGE_PYTHON, value.at) ||
                                       (value.at->kind == LEXEME_NAME && phrase_length(value) > 2 &&
                                        lexeme_is(value.at + 1, "+")));
}

static void declare_list(const struct scanner *scanner, const struct lexeme *name,
                         struct phrase value)
{
    if (opens_list(value) || scan_is_alias(value))
        declare(scanner->source, &(struct declaration){.name = name,
                                                       .site = scan_site(scanner->source, value.at,
                                                                         scanner->function),
                                                       .value = value,
                                                       .is_alias = !opens_list(value)});
}

/* `luts["full"] = value`, from the bracket. */
static void declare_subscript(const struct scanner *scanner, struct phrase rest)
{
    const struct lexeme *equals = phrase_find(scanner->source, rest, "=");

    if (equals + 1 < rest.end && lexeme_is(equals, "="))
        declare_list(scanner, scan_subscript_name(scanner->source, equals),
                     (struct phrase){equals + 1, rest.end});
}

/* `NAME = value`, `self.NAME = value` or `NAME: type = value`. Returns where the value starts. */
static const struct lexeme *scan_assignment(const struct scanner *scanner, struct phrase statement)
{
    struct source *source = scanner->source;
    struct site site = {.scope = scanner->function};
    struct phrase value = statement;
    const struct lexeme *name = evaluate_take_name(source, &value, &site);

    if (name->kind != LEXEME_NAME || lexeme_is_among(name, "else try finally except"))
        return statement.at;
    if (phrase_starts(value, "["))
        declare_subscript(scanner, value);
    if (phrase_starts(value, ":"))
        value.at = phrase_find(source, value, "=");
    if (!phrase_take(&value, "=") || phrase_is_empty(value))
        return statement.at;

    /* An attribute is seen from everywhere, but its value is written in the function's terms. */
    bool is_foreign = site.scope != scanner->function;
    definition_add(source, &(struct definition){.kind = DEFINITION_CONSTANT,
                                                .name = *name,
                                                .site = scan_site(source, name, site.scope),
                                                .written_in = is_foreign ? scanner->function : NULL,
                                                .body = value});
    declare_list(scanner, name, value);
    scan_rebinding(source, name, site.scope, value);
    return value.at;
}

/* Whatever else binds or alters a name makes its value unknown. */
static void scan_expression(const struct scanner *scanner, struct phrase phrase)
{
    struct source *source = scanner->source;
    const struct lexeme *targets_end = phrase_find(source, phrase, "=");
    int depth = 0;

    if (phrase_starts(phrase, "for"))
        targets_end = phrase_find(source, phrase, "in");
    for (const struct lexeme *at = phrase.at; at < phrase.end; depth += lexeme_nesting(at++)) {
        const struct lexeme *scope = lexeme_is(at - 1, ".") ? NULL : scanner->function;
        bool is_target = at < targets_end && targets_end < phrase.end && depth == 0 &&
                         lexeme_is_among(scan_past_indexes(source, at), ", in");

        if (at->kind != LEXEME_NAME)
            continue;
        if (phrase_starts(phrase, "global")) {
            scan_define(source, DEFINITION_CHANGE, at, NULL, phrase);
        } else if (is_target ||
                   (lexeme_is(at + 1, ".") && lexeme_is_among(at + 2, LIST_CHANGERS))) {
            scan_define(source, DEFINITION_CHANGE, at, scope, phrase);
        } else if (lexeme_is(at + 1, "(")) {
            scan_call(source, at, scanner->function, LIST_OPENERS);
        } else if (depth == 0) {
            scan_change(source, at, scope);
        } else if (lexeme_is(at + 1, "=")) {
            struct phrase value = {at + 2, phrase.end};

            declare_list(scanner, at, (struct phrase){value.at, phrase_find(source, value, ",")});
        }
    }
}

static void scan_statement(struct scanner *scanner, struct phrase statement)
{
    struct source *source = scanner->source;
    struct phrase rest = statement;
    struct phrase parameters;

    phrase_take(&rest, "async");
    if (phrase_take(&rest, "class") && !phrase_is_empty(rest)) {
        scan_define(source, DEFINITION_CLASS, rest.at, NULL, rest);
    } else if (phrase_take(&rest, "def") && !phrase_is_empty(rest)) {
        if (!scanner->function) {
            scanner->function = rest.at;
            scanner->function_column = statement.at->column;
        }
        rest.at++;
        if (phrase_take_group(source, &rest, "(", &parameters))
            scan_parameters(source, parameters, ", ) = :", scanner->function);
    } else if (!phrase_is_empty(statement)) {
        statement.at = scan_assignment(scanner, statement);
        scan_expression(scanner, statement);
    }
}

void scan_python(struct source *source)
{
    struct scanner scanner = {.source = source};

    for (struct phrase rest = phrase_of_source(source); !phrase_is_empty(rest);) {
        struct phrase line = {rest.at, rest.at + 1};

        while (!line.end->starts_line)
            line.end++;
        rest.at = line.end;
        if (line.at->column <= scanner.function_column)
            scanner.function = NULL;
        while (!phrase_is_empty(line))
            scan_statement(&scanner, phrase_split(source, &line, ";"));
    }
}
