#include "formats/import/source/scan.h"

#include <stdio.h>

#include "formats/import/source/literal.h"
#include "formats/import/source/phrase.h"

#define MOST_LEXEMES_IN_HEADER 4096

void enclosure_follow(struct enclosure *enclosure, const struct lexeme *lexeme)
{
    if (!enclosure->function)
        return;
    if (lexeme_is(lexeme, "{"))
        enclosure->depth++;
    else if (lexeme_is(lexeme, "}") && enclosure->depth > 0 && --enclosure->depth == 0)
        enclosure->function = NULL;
}

struct site scan_site(const struct source *source, const struct lexeme *at,
                      const struct lexeme *scope)
{
    return (struct site){(size_t)(at - phrase_of(&source->lexemes).at), at->branch, scope};
}

struct phrase scan_from(const struct source *source, const struct lexeme *at)
{
    const struct lexeme *end = phrase_of_source(source).end;

    return (struct phrase){MIN(at, end), end};
}

void declare(struct source *source, const struct declaration *declaration)
{
    /* A header's pictures would only cost time. */
    if (declaration->name && (!declaration->name->in_header ||
                              phrase_length(declaration->value) <= MOST_LEXEMES_IN_HEADER))
        buffer_append(&source->declarations, declaration, sizeof(*declaration));
}

const struct lexeme *scan_key_name(struct source *source, const struct lexeme *owner,
                                   const struct lexeme *key)
{
    struct lexeme name = *key;
    char text[2 * 80 + 3];

    if (name.kind == LEXEME_STRING && name.length > 2) {
        name.text++;
        name.length -= 2;
    }
    if (owner) {
        name.length = (uint32_t)snprintf(text, sizeof(text), "%.*s[%.*s]", LEXEME_TEXT(owner),
                                         LEXEME_TEXT(&name));
        name.text = source_copy_text(source, text, name.length);
    }
    name.kind = LEXEME_NAME;
    return source->out_of_memory ? NULL : source_copy(source, &name, sizeof(name));
}

const struct lexeme *scan_subscript_name(struct source *source, const struct lexeme *equals)
{
    const struct lexeme *open = equals - 1;

    if (!lexeme_is(open, "]"))
        return NULL;
    /* The key may be `Mode.FULL`. */
    for (open--; open->kind != LEXEME_END && (open->kind != LEXEME_SIGN || lexeme_is(open, "."));)
        open--;
    if (!lexeme_is(open, "[") || open + 2 == equals || open[-1].kind != LEXEME_NAME)
        return NULL;
    return scan_key_name(source, open - 1, equals - 2);
}

bool scan_is_alias(struct phrase value)
{
    if (phrase_length(value) == 3 && lexeme_is_among(value.at + 1, ". ::"))
        value.at += 2;
    return phrase_length(value) == 1 && value.at->kind == LEXEME_NAME;
}

bool scan_bare_list(struct source *source)
{
    struct phrase all = phrase_of_source(source);
    struct lexeme name = {"list", 4, all.at->line, all.at->column, .kind = LEXEME_NAME};

    all.end -= lexeme_is(all.end - 1, ";");
    if (phrase_is_empty(all) || phrase_find(source, all, "= ;") < all.end ||
        !((all.at->kind == LEXEME_NUMBER && lexeme_is(all.at + 1, ",")) ||
          lexeme_is_among(all.at, "{ [ bytes bytearray") ||
          literal_is_bytes(source->language, all.at)))
        return false;
    const struct lexeme *kept = source_copy(source, &name, sizeof(name));
    if (kept)
        declare(source, &(struct declaration){.name = kept,
                                              .site = scan_site(source, all.at, NULL),
                                              .value = all,
                                              .lacks_braces = source->language == LANGUAGE_C});
    return true;
}

void scan_call(struct source *source, const struct lexeme *name, const struct lexeme *scope,
               const char *openers)
{
    struct phrase rest = scan_from(source, name + 1);
    struct phrase arguments;

    if (!phrase_take_group(source, &rest, "(", &arguments))
        return;
    struct phrase opcode = phrase_split(source, &arguments, ",");
    struct phrase list = phrase_split(source, &arguments, ",");

    if (phrase_is_empty(opcode) || phrase_is_empty(list) || lexeme_nesting(opcode.end - 1) != 0 ||
        !(lexeme_is_among(list.at, openers) || literal_is_bytes(source->language, list.at)))
        return;
    declare(source, &(struct declaration){
                        .name = opcode.end - 1,
                        .site = scan_site(source, name, scope),
                        .value = list,
                        .opcode = opcode,
                        .is_in_call = true,
                        /* `set_lut(spi, &LUT)` only passes a list on. */
                        .is_alias = lexeme_is_among(opcode.end - 1, "spi self bus delay") &&
                                    phrase_starts(list, "&") &&
                                    scan_is_alias((struct phrase){list.at + 1, list.end})});
}

void scan_parameters(struct source *source, struct phrase parameters, const char *followers,
                     const struct lexeme *function)
{
    for (const struct lexeme *at = parameters.at; at < parameters.end; at++)
        if (at->kind == LEXEME_NAME && lexeme_is_among(at + 1, followers) &&
            !lexeme_is_among(at - 1, "= [ < ;"))
            scan_define(source, DEFINITION_VARIABLE, at, function, (struct phrase){at, at});
}

const struct lexeme *scan_past_indexes(struct source *source, const struct lexeme *name)
{
    struct phrase rest = scan_from(source, name + 1);
    struct phrase index;

    while (phrase_take_group(source, &rest, "[", &index))
        continue;
    if (lexeme_is(rest.at, ".") && lexeme_is(rest.at + 1, "at")) {
        rest.at += 2;
        phrase_take_group(source, &rest, "(", &index);
    }
    return rest.at;
}

/* C++'s `for (auto &byte : name)`. The file's first lexeme has an end mark before it. */
static bool is_walked_by_reference(const struct lexeme *name)
{
    return lexeme_is(name - 1, ":") && name[-2].kind == LEXEME_NAME && lexeme_is(name - 3, "&") &&
           name[-4].kind == LEXEME_NAME && !lexeme_is(name - 4, "const") &&
           !lexeme_is(name - 5, "const");
}

void scan_change(struct source *source, const struct lexeme *name, const struct lexeme *scope)
{
    const struct lexeme *after = scan_past_indexes(source, name);

    if (lexeme_is_among(after, ASSIGNMENTS " ++ --") || lexeme_is_among(name - 1, "++ --") ||
        (lexeme_is(after, ".") && lexeme_is_among(after + 1, LIST_CHANGERS)) ||
        is_walked_by_reference(name))
        scan_define(source, DEFINITION_CHANGE, name, scope, (struct phrase){name, name});
}

void scan_rebinding(struct source *source, const struct lexeme *name, const struct lexeme *scope,
                    struct phrase value)
{
    for (const struct lexeme *at = value.at; at < value.end && source_spend(source, 1); at++) {
        if (lexemes_equal(at, name) && lexeme_is(at - 1, ".") == lexeme_is(name - 1, ".")) {
            scan_define(source, DEFINITION_CHANGE, name, scope, value);
            return;
        }
    }
}

void scan_define(struct source *source, enum definition_kind kind, const struct lexeme *name,
                 const struct lexeme *scope, struct phrase body)
{
    definition_add(source, &(struct definition){.kind = kind,
                                                .name = *name,
                                                .site = scan_site(source, name, scope),
                                                .body = body});
}
