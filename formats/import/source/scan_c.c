/* Finding the arrays and constants in C and C++. */
#include "formats/import/source/branches.h"
#include "formats/import/source/literal.h"
#include "formats/import/source/phrase.h"
#include "formats/import/source/scan.h"

#define MAX_TYPE_WORDS 12

static const struct lexeme *before_qualifiers(const struct lexeme *name)
{
    while (lexeme_is(name - 1, "::") && name[-2].kind == LEXEME_NAME)
        name -= 2;
    return name - 1;
}

static bool follows_type(const struct lexeme *name)
{
    const struct lexeme *before = before_qualifiers(name);

    return lexeme_is(before, ">") ||
           (before->kind == LEXEME_NAME && !lexeme_is_among(before, "return else do case"));
}

/* Steps over PROGMEM, __attribute__((...)) and their like. */
static void skip_attributes(struct source *source, struct phrase *rest)
{
    struct phrase ignored;

    for (size_t i = 0; i < MAX_TYPE_WORDS && rest->at->kind == LEXEME_NAME; i++) {
        rest->at++;
        phrase_take_group(source, rest, "(", &ignored);
    }
}

/* The N of `array<T, N>`, from its closing sign. */
static struct phrase template_size(const struct lexeme *close)
{
    const struct lexeme *at = close;

    while (close - at < MAX_TYPE_WORDS && at->kind != LEXEME_END && !lexeme_is_among(at, ", <"))
        at--;
    return (struct phrase){lexeme_is(at, ",") ? at + 1 : close, close};
}

/* `struct NAME { uint8_t opcode; uint8_t data[SIZE]; } NAME`, with either name or both. */
static void scan_struct(struct source *source, const struct lexeme *keyword)
{
    const struct lexeme *tag = keyword[1].kind == LEXEME_NAME ? keyword + 1 : NULL;
    struct phrase rest = scan_from(source, (tag ? tag : keyword) + 1);
    struct phrase members;
    struct phrase size;

    if (!phrase_take_group(source, &rest, "{", &members))
        return;
    phrase_split(source, &members, ";");
    struct phrase data = phrase_split(source, &members, ";");
    while (!phrase_is_empty(data) && !phrase_starts(data, "["))
        data.at++;
    if (!phrase_is_empty(members) || !phrase_is_group(source, data, "[", &size))
        return;
    if (tag)
        scan_define(source, DEFINITION_STRUCT, tag, NULL, size);
    if (lexeme_is(keyword - 1, "typedef") && rest.at->kind == LEXEME_NAME)
        scan_define(source, DEFINITION_STRUCT, rest.at, NULL, size);
}

/* A struct without a count can only be sent whole. Empty if the name's type is no such struct. */
static struct phrase data_size_of(struct source *source, const struct lexeme *name)
{
    const struct lexeme *type = before_qualifiers(name);

    for (size_t i = 0; i < MAX_TYPE_WORDS && type->kind == LEXEME_NAME; i++, type--)
        for (struct definition *each = NULL; (each = definition_next(source, type, each));)
            if (each->kind == DEFINITION_STRUCT &&
                !branches_exclude(source, each->site.branch, name->branch))
                return each->body;
    return (struct phrase){0};
}

static bool scan_array(struct source *source, const struct lexeme *name, const struct lexeme *scope)
{
    struct declaration array = {.name = name, .site = scan_site(source, name, scope)};
    const struct lexeme *before = before_qualifiers(name);
    struct phrase rest = scan_from(source, name + 1);
    bool has_brackets = phrase_take_group(source, &rest, "[", &array.size);

    if (has_brackets) {
        phrase_take_group(source, &rest, "[", &array.row_size);
        skip_attributes(source, &rest);
    } else if (lexeme_is(before, ">")) {
        array.size = template_size(before);
    }
    bool assigned = phrase_take(&rest, "=");
    bool is_declared = follows_type(name) || (has_brackets && phrase_is_empty(array.size));
    bool is_list = lexeme_is(rest.at, "{") && (has_brackets || lexeme_is_among(before, "> . auto"));
    bool is_other = assigned && ((has_brackets && is_declared && !lexeme_is(before, "*")) ||
                                 literal_is_bytes(LANGUAGE_C, rest.at));
    bool is_buffer = !assigned && has_brackets && is_declared && scope && lexeme_is(rest.at, ";");

    if (!is_list && !is_other && !is_buffer)
        return false;
    array.data_size = data_size_of(source, name);
    array.value = (struct phrase){rest.at, phrase_find(source, rest, "; ,")};

    /* A listing in a forum or a README often lacks the semicolon. */
    struct phrase inside;
    if (phrase_take_group(source, &rest, "{", &inside))
        array.value.end = rest.at;
    scan_define(source, DEFINITION_VARIABLE, name, scope, array.value);
    if (!lexeme_is(before, "*"))
        declare(source, &array);
    return true;
}

static bool is_constant(const struct lexeme *type)
{
    for (size_t i = 0; i < MAX_TYPE_WORDS && (type->kind == LEXEME_NAME || lexeme_is(type, "::"));
         i++, type--)
        if (lexeme_is_among(type, "const constexpr"))
            return true;
    return false;
}

/* `const command lut = {OPCODE, {DATA}, LENGTH};`, which drivers for ESP-IDF are fond of. */
static bool scan_command_struct(struct source *source, const struct lexeme *name,
                                const struct lexeme *scope)
{
    struct declaration command = {.name = name, .site = scan_site(source, name, scope)};
    struct phrase rest = scan_from(source, name + 1);
    struct phrase members;
    struct phrase ignored;

    if (!phrase_take(&rest, "=") || !is_constant(before_qualifiers(name)) ||
        !phrase_take_group(source, &rest, "{", &members))
        return false;
    command.opcode = phrase_split(source, &members, ",");
    command.value = phrase_split(source, &members, ",");
    command.size = phrase_split(source, &members, ",");
    if (phrase_is_empty(command.opcode) || phrase_starts(command.opcode, "{") ||
        !phrase_is_group(source, command.value, "{", &ignored) || !phrase_is_empty(members))
        return false;
    if (phrase_is_empty(command.size))
        command.size = data_size_of(source, name);
    declare(source, &command);
    return true;
}

/* `const uint8_t A = 1, B = 2;`. Returns the last lexeme that it has dealt with. */
static const struct lexeme *scan_scalars(struct source *source, const struct lexeme *name,
                                         const struct lexeme *scope)
{
    const struct lexeme *type = before_qualifiers(name);
    enum definition_kind kind = is_constant(type) ? DEFINITION_CONSTANT : DEFINITION_VARIABLE;

    for (;;) {
        struct phrase body = scan_from(source, name + 2);

        body.end = phrase_find(source, body, "; ,");
        definition_add(source, &(struct definition){.kind = kind,
                                                    .name = *name,
                                                    .site = scan_site(source, name, scope),
                                                    .body = body,
                                                    .type = type});
        if (!lexeme_is(body.end, ",") || body.end[1].kind != LEXEME_NAME ||
            !lexeme_is(body.end + 2, "="))
            return name;
        name = body.end + 1;
    }
}

const struct lexeme *scan_enum(struct source *source, const struct lexeme *keyword,
                               const struct lexeme *scope)
{
    struct phrase rest = scan_from(source, keyword + 1);
    struct definition next = {.kind = DEFINITION_CONSTANT};
    struct phrase items;

    rest.at = phrase_find(source, rest, "{ ; ( , =");
    if (!phrase_take_group(source, &rest, "{", &items))
        return keyword;
    for (; !phrase_is_empty(items); next.offset++) {
        struct phrase item = phrase_split(source, &items, ",");

        for (struct phrase attribute; phrase_take(&item, "#");)
            phrase_take_group(source, &item, "[", &attribute);
        if (phrase_is_empty(item))
            continue;
        next.name = *item.at;
        next.site = scan_site(source, item.at++, scope);
        if (phrase_take(&item, "=")) {
            next.kind = DEFINITION_CONSTANT;
            next.body = item;
            next.offset = 0;
        }
        definition_add(source, &next);

        /* An enumerator that may be left out makes the count after it unknown. */
        if (next.name.branch != keyword->branch)
            next.kind = DEFINITION_VARIABLE;
    }
    return rest.at - 1;
}

/* Returns the lexeme before the function's body, or NULL if this is no function's head. */
static const struct lexeme *scan_function(struct source *source, const struct lexeme *name)
{
    struct phrase rest = scan_from(source, name + 1);
    struct phrase parameters;

    if (!phrase_take_group(source, &rest, "(", &parameters))
        return NULL;
    while (lexeme_is_among(rest.at, "const noexcept override final"))
        rest.at++;
    if (!lexeme_is(rest.at, "{"))
        return NULL;
    scan_parameters(source, parameters, ", ) = [", name);
    return rest.at - 1;
}

static const struct lexeme *scan_name(struct source *source, const struct lexeme *name,
                                      struct enclosure *enclosure)
{
    const struct lexeme *scope = enclosure->function;

    if (lexeme_is(name, "enum"))
        return scan_enum(source, name, scope);
    if (lexeme_is(name, "struct"))
        scan_struct(source, name);
    if (lexeme_is(name + 1, "(")) {
        const struct lexeme *head_end = scope ? NULL : scan_function(source, name);

        if (head_end) {
            enclosure->function = name;
            return head_end;
        }
        scan_call(source, name, scope, "{");
    } else if (!scan_command_struct(source, name, scope) && !scan_array(source, name, scope)) {
        if (lexeme_is(name + 1, "=") && follows_type(name))
            return scan_scalars(source, name, scope);
        if (!lexeme_is_among(name - 1, ". ->") || lexeme_is(name + 1, "["))
            scan_change(source, name, scope);
    }
    return name;
}

void scan_c(struct source *source)
{
    struct phrase all = phrase_of_source(source);
    struct enclosure enclosure = {0};

    for (const struct lexeme *at = all.at; at < all.end && source_spend(source, 1); at++) {
        if (at->kind == LEXEME_NAME && !lexeme_is(at + 1, "::"))
            at = scan_name(source, at, &enclosure);
        else
            enclosure_follow(&enclosure, at);
    }
}
