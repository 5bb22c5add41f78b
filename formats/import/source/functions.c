#include "formats/import/source/functions.h"

#include "formats/import/source/phrase.h"
#include "formats/import/source/scan.h"

#define NO_FUNCTIONS "if for while switch catch match foreach using lock func return"
#define MOST_LEXEMES_BEFORE_BODY 64

bool language_indents(enum language language)
{
    return language == LANGUAGE_PYTHON || language == LANGUAGE_LUA;
}

const struct lexeme *end_of_indented(struct source *source, const struct lexeme *first,
                                     const struct lexeme *end)
{
    const struct lexeme *at = first + 1;

    while (at < end && !(at->starts_line && at->column <= first->column) && source_spend(source, 1))
        at++;
    return at;
}

/* `def name(...)`, or Lua's `function M.name(...)`, from the start of the line. */
static bool take_indented(struct source *source, const struct lexeme *first,
                          struct function *function)
{
    struct phrase rest = scan_from(source, first + lexeme_is_among(first, "async local"));
    struct phrase parameters;

    if (!first->starts_line || !lexeme_is_among(rest.at, "def function"))
        return false;
    rest.end = end_of_indented(source, first, rest.end);
    rest.at = phrase_find(source, rest, "(");
    function->name = rest.at - 1;
    if (!phrase_take_group(source, &rest, "(", &parameters))
        return false;
    function->body = rest;
    return true;
}

/* The name, perhaps Rust's <T>, the parameters, perhaps a type or initialisers, and a brace. */
static bool take_braced(struct source *source, const struct lexeme *name, struct function *function)
{
    struct phrase rest = scan_from(source, name + 1);
    struct phrase parameters;

    if (name->kind != LEXEME_NAME || lexeme_is_among(name, NO_FUNCTIONS))
        return false;
    if (lexeme_is(name - 1, "fn"))
        rest.at = phrase_find(source, rest, "( ; {");
    if (!phrase_take_group(source, &rest, "(", &parameters))
        return false;
    struct phrase head = {rest.at, rest.at + MIN(phrase_length(rest), MOST_LEXEMES_BEFORE_BODY)};
    if (source->language == LANGUAGE_C && head.at->kind == LEXEME_NAME &&
        !lexeme_is_among(head.at, "const noexcept override final"))
        return false;
    rest.at = phrase_find(source, head, "{ ; = func function");
    function->name = name;
    if (lexeme_is(name - 1, "::"))
        function->owner = name - 2;
    return phrase_take_group(source, &rest, "{", &function->body);
}

void functions_find(struct source *source, struct buffer *functions)
{
    struct phrase all = phrase_of_source(source);
    const struct lexeme *class = NULL;

    for (const struct lexeme *at = all.at; at < all.end && source_spend(source, 1); at++) {
        bool indents = language_indents(source->language);

        if (at->kind != LEXEME_NAME)
            continue;
        if (lexeme_is(at, "class") && at[1].kind == LEXEME_NAME && !at->in_header)
            class = at + 1;
        else if (indents && at->column == 1)
            class = NULL;
        struct function function = {.owner = class};
        if (indents ? take_indented(source, at, &function) : take_braced(source, at, &function)) {
            buffer_append(functions, &function, sizeof(function));
            at = function.body.end - 1;
        }
    }
    source->out_of_memory |= functions->failed;
}
