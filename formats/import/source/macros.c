#include "formats/import/source/macros.h"

#include "formats/import/source/definitions.h"
#include "formats/import/source/phrase.h"
#include "formats/import/source/scan.h"

static struct definition *forced(struct source *source, const struct lexeme *name)
{
    struct definition *each = definition_next(source, name, NULL);

    while (each && !each->forced)
        each = definition_next(source, name, each);
    return each;
}

static struct phrase keep(struct source *source, struct phrase phrase)
{
    size_t length = phrase_length(phrase);
    const struct lexeme *copy = source_copy(source, phrase.at, length * sizeof(*copy));

    return (struct phrase){copy, copy ? copy + length : NULL};
}

/* A macro can be a whole LUT: a list in braces, or the bare values. */
static bool could_be_list(struct phrase body)
{
    bool list = false;

    for (const struct lexeme *at = body.at; at < body.end; at++) {
        if (lexeme_is(at, ";"))
            return false;
        list |= lexeme_is_among(at, ", {");
    }
    return list;
}

void macro_define(struct source *source, struct phrase directive, struct site site)
{
    bool undefines = phrase_take(&directive, "undef");

    if ((!undefines && !phrase_take(&directive, "define")) || phrase_is_empty(directive) ||
        forced(source, directive.at))
        return;
    struct phrase kept = keep(source, directive);
    if (!kept.at)
        return;
    struct definition macro = {.kind = undefines ? DEFINITION_UNDEF : DEFINITION_MACRO,
                               .name = *kept.at,
                               .site = site,
                               .body = {kept.at + 1, kept.end}};

    if (!phrase_is_empty(macro.body) && macro.body.at->text == macro.name.text + macro.name.length)
        macro.takes_arguments = phrase_take_group(source, &macro.body, "(", &macro.parameters);
    definition_add(source, &macro);

    site.position = SOURCE_MAX_LEXEMES;
    if (!undefines && !macro.takes_arguments && could_be_list(macro.body))
        declare(source, &(struct declaration){.name = kept.at,
                                              .site = site,
                                              .value = macro.body,
                                              .is_macro = true,
                                              .lacks_braces = true});
}

bool macro_force(struct source *source, const char *assignment, struct error *error)
{
    struct lexer lexer = lexer_start(source->language, assignment);
    struct definition macro = {.name = lexer_next(&lexer), .forced = true};
    struct buffer body = {0};

    if (macro.name.kind != LEXEME_NAME || *lexer.next++ != '=' || !*lexer.next)
        return FAIL(error, STATUS_USAGE, "--set takes NAME=VALUE, not '%s'", assignment);
    for (struct lexeme next; (next = lexer_next(&lexer)).kind != LEXEME_END;) {
        next.line = next.column = 0;
        buffer_append(&body, &next, sizeof(next));
    }
    source->out_of_memory |= body.failed;
    macro.body = keep(source, phrase_of(&body));
    buffer_free(&body);

    if (!language_has_preprocessor(source->language))
        macro.kind = DEFINITION_CONSTANT;
    else
        macro.kind = phrase_starts(macro.body, "undefined") ? DEFINITION_UNDEF : DEFINITION_MACRO;
    definition_add(source, &macro);
    return true;
}

bool macro_force_was_used(struct source *source, const char *assignment)
{
    struct lexer lexer = lexer_start(source->language, assignment);
    struct lexeme name = lexer_next(&lexer);
    const struct definition *definition = forced(source, &name);

    return definition && definition->used;
}
