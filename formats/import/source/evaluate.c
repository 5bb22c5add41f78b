#include "formats/import/source/evaluate.h"

#include "formats/import/source/definitions.h"
#include "formats/import/source/expand.h"
#include "formats/import/source/literal.h"
#include "formats/import/source/operators.h"
#include "formats/import/source/phrase.h"

struct evaluation {
    struct source *source;
    struct phrase rest;
    struct site site;
    struct place place; /* of the last lexeme that was looked at */
    size_t depth;
    bool is_condition;
    const struct lexeme *last_operator; /* within the present brackets */
};

struct operand {
    int64_t number;
    bool unknown; /* only in a condition */
};

static bool take_expression(struct evaluation *state, struct operand *value, struct error *error);
static bool take_unary(struct evaluation *state, struct operand *value, struct error *error);

static bool fail_here(const struct evaluation *state, struct error *error)
{
    if (phrase_is_empty(state->rest))
        return FAIL_AT(error, state->place, "a value is missing here");
    return FAIL_AT(error, lexeme_place(state->rest.at),
                   "'%.*s' is not part of a constant whole number; is a comma missing, or is the "
                   "value worked out while the program runs?",
                   LEXEME_TEXT(state->rest.at));
}

static bool expect(struct evaluation *state, const char *text, struct error *error)
{
    return phrase_take(&state->rest, text) || fail_here(state, error);
}

static bool take_all(struct evaluation state, struct operand *value, struct error *error)
{
    return take_expression(&state, value, error) &&
           (phrase_is_empty(state.rest) || fail_here(&state, error));
}

static bool take_all_as_written(struct evaluation state, struct operand *value, struct error *error)
{
    struct buffer expanded = {0};
    bool ok = expand(state.source, state.rest, state.site, &expanded, error);

    state.rest = phrase_of(&expanded);
    ok = ok && take_all(state, value, error);
    buffer_free(&expanded);
    return ok;
}

static bool is_class(struct source *source, const struct lexeme *name)
{
    for (struct definition *each = NULL; (each = definition_next(source, name, each));)
        if (each->kind == DEFINITION_CLASS)
            return true;
    return lexeme_is_among(name, "self cls");
}

const struct lexeme *evaluate_take_name(struct source *source, struct phrase *phrase,
                                        struct site *site)
{
    while (phrase_length(*phrase) > 2 && phrase->at[2].kind == LEXEME_NAME &&
           (lexeme_is(phrase->at + 1, "::") ||
            (lexeme_is(phrase->at + 1, ".") && is_class(source, phrase->at)))) {
        phrase->at += 2;
        site->scope = NULL;
    }
    return phrase->at++;
}

static bool take_constant(struct evaluation *state, struct operand *value, struct error *error)
{
    struct site site = state->site;
    const struct lexeme *name = evaluate_take_name(state->source, &state->rest, &site);
    const struct definition *constant;

    if (phrase_starts(state->rest, "(") && !definition_next(state->source, name, NULL))
        return FAIL_AT(error, lexeme_place(name),
                       "'%.*s' is a function or an unknown macro, and code is never run; "
                       "define it as a macro, or write out its value",
                       LEXEME_TEXT(name));
    if (!definition_of_constant(state->source, name, site, &constant, error))
        return false;

    if (constant->type && lexeme_is_among(constant->type, "float double"))
        return FAIL_AT(error, lexeme_place(name),
                       "'%.*s' is a floating-point number, and only whole numbers are worked "
                       "with; write out the byte's value",
                       LEXEME_TEXT(name));

    struct evaluation inner = *state;
    inner.rest = constant->body;
    inner.site = definition_body_site(constant, site);
    *value = (struct operand){0};
    if (!phrase_is_empty(inner.rest) && !take_all_as_written(inner, value, error))
        return false;
    if (constant->type)
        operator_cast(constant->type, &value->number);
    return !__builtin_add_overflow(value->number, constant->offset, &value->number) ||
           fail_here(state, error);
}

static bool take_character(struct evaluation *state, struct operand *value, struct error *error)
{
    const struct lexeme *string = state->rest.at;
    struct buffer bytes = {0};
    bool ok = state->source->language != LANGUAGE_PYTHON &&
              string->text[string->length - 1] == '\'' &&
              literal_string(state->source->language, string, &bytes, error) && bytes.length == 1;

    if (ok) {
        value->number = bytes.data[0];
        state->rest.at++;
    }
    buffer_free(&bytes);
    return ok || fail_here(state, error);
}

/* (uint8_t)x, static_cast<uint8_t>(x), uint8_t(x), or MicroPython's const(x). Else empty. */
static struct phrase take_cast_type(struct phrase *phrase)
{
    struct phrase rest = *phrase;
    const char *close = phrase_take(&rest, "(")                                        ? ")"
                        : phrase_take(&rest, "static_cast") && phrase_take(&rest, "<") ? ">"
                                                                                       : NULL;
    int64_t unused = 0;

    if (phrase_take(&rest, "std"))
        phrase_take(&rest, "::");
    struct phrase type = {rest.at, rest.at};
    while (type.end < rest.end && operator_cast(type.end, &unused))
        type.end++;
    rest.at = type.end;
    if (phrase_is_empty(type) || !(close ? phrase_take(&rest, close) : phrase_starts(rest, "(")))
        return (struct phrase){type.at, type.at};
    *phrase = rest;
    return type;
}

static bool take_primary(struct evaluation *state, struct operand *value, struct error *error)
{
    struct phrase type = take_cast_type(&state->rest);

    if (!phrase_is_empty(type)) {
        bool ok = take_unary(state, value, error);

        for (; type.at < type.end; type.at++)
            operator_cast(type.at, &value->number);
        return ok;
    }
    if (phrase_take(&state->rest, "("))
        return take_expression(state, value, error) && expect(state, ")", error);
    switch (state->rest.at->kind) {
    case LEXEME_NUMBER:
        return literal_number(state->source->language, state->rest.at++, &value->number, error);
    case LEXEME_STRING:
        return take_character(state, value, error);
    case LEXEME_NAME:
        if (!state->is_condition && lexeme_is_among(state->rest.at, "true false")) {
            value->number = lexeme_is(state->rest.at++, "true");
            return true;
        }
        if (!state->is_condition)
            return take_constant(state, value, error);
        value->unknown = true;
        state->rest.at++;
        return true;
    default:
        return fail_here(state, error);
    }
}

static bool take_unary(struct evaluation *state, struct operand *value, struct error *error)
{
    *value = (struct operand){0};
    if (phrase_is_empty(state->rest))
        return fail_here(state, error);
    const struct lexeme *sign = state->rest.at;
    state->place = lexeme_place(sign);
    if (state->depth >= SOURCE_MAX_DEPTH || !source_spend(state->source, 1))
        return FAIL_AT(error, state->place,
                       "brackets or constants are nested more than %d deep; does one refer to "
                       "itself?",
                       SOURCE_MAX_DEPTH);

    bool has_sign = sign->kind == LEXEME_SIGN && lexeme_is_among(sign, "+ - ~ !");
    state->rest.at += has_sign;
    state->depth++;
    bool ok = has_sign ? take_unary(state, value, error) : take_primary(state, value, error);
    state->depth--;
    if (!ok || !has_sign)
        return ok;
    if (lexeme_is_among(sign, "+ -"))
        return operator_apply(sign, 0, value->number, &value->number, error);
    bool is_logical = lexeme_is(sign, "!") && state->source->language != LANGUAGE_RUST;
    value->number = is_logical ? !value->number : ~value->number;
    return true;
}

static bool combine(const struct lexeme *sign, struct operand *left, struct operand right,
                    struct error *error)
{
    if (!left->unknown && !right.unknown)
        return operator_apply(sign, left->number, right.number, &left->number, error);

    /* 0 && x and 1 || x need no x. */
    struct operand other = left->unknown ? right : *left;
    bool decided = !other.unknown && lexeme_is(sign, other.number ? "||" : "&&");
    *left = (struct operand){.number = other.number != 0, .unknown = !decided};
    return true;
}

/* Go and Swift rank shifts and | otherwise than the rest do. */
static bool check_ranking(struct evaluation *state, const struct lexeme *sign, struct error *error)
{
    const struct lexeme *last = state->last_operator;

    state->last_operator = sign;
    if (!last || !language_is_generic(state->source->language) ||
        lexeme_is_among(last, "+ - *") == lexeme_is_among(sign, "+ - *"))
        return true;
    return FAIL_AT(error, lexeme_place(sign),
                   "languages rank '%.*s' and '%.*s' differently; add brackets", LEXEME_TEXT(last),
                   LEXEME_TEXT(sign));
}

static bool take_binary(struct evaluation *state, int least_precedence, struct operand *value,
                        struct error *error)
{
    if (!take_unary(state, value, error))
        return false;
    while (phrase_length(state->rest) > 1 && phrase_starts(state->rest, "as") &&
           operator_cast(state->rest.at + 1, &value->number))
        state->rest.at += 2;

    while (!phrase_is_empty(state->rest)) {
        const struct lexeme *sign = state->rest.at;
        int precedence = operator_precedence(state->source->language, sign);
        struct operand right;

        if (precedence < least_precedence)
            break;
        state->rest.at++;
        if (!check_ranking(state, sign, error) ||
            !take_binary(state, precedence + 1, &right, error) ||
            !combine(sign, value, right, error))
            return false;
    }
    return true;
}

static bool take_expression(struct evaluation *state, struct operand *value, struct error *error)
{
    struct operand yes;
    struct operand no;
    const struct lexeme *outer = state->last_operator;

    state->last_operator = NULL;
    if (!take_binary(state, 1, value, error))
        return false;
    state->last_operator = outer;
    if (!phrase_take(&state->rest, "?"))
        return true;
    state->depth++;
    if (!take_expression(state, &yes, error) || !expect(state, ":", error) ||
        !take_expression(state, &no, error))
        return false;
    state->depth--;
    if (!value->unknown)
        *value = value->number ? yes : no;
    return true;
}

bool evaluate(struct source *source, struct phrase phrase, struct site site, int64_t *value,
              struct error *error)
{
    struct operand result = {0};
    bool ok = take_all((struct evaluation){source, phrase, site, .depth = 0}, &result, error);

    *value = result.number;
    return ok;
}

bool evaluate_as_written(struct source *source, struct phrase phrase, struct site site,
                         int64_t *value, struct error *error)
{
    struct operand result = {0};
    bool ok =
        take_all_as_written((struct evaluation){source, phrase, site, .depth = 0}, &result, error);

    *value = result.number;
    return ok;
}

enum truth evaluate_defined(struct source *source, const struct lexeme *name, struct site site)
{
    uint16_t doubt;
    struct definition *macro = definition_of_macro(source, name, site, &doubt);

    if (!macro)
        return TRUTH_UNKNOWN;
    macro->used |= macro->forced;
    return macro->kind == DEFINITION_MACRO ? TRUTH_YES : TRUTH_NO;
}

/* What stands for the next lexeme, or for a whole `defined(NAME)`, before macros are expanded. */
static struct lexeme take_condition_lexeme(struct source *source, struct phrase *phrase,
                                           struct site site)
{
    struct lexeme lexeme = *phrase->at++;
    struct phrase name = *phrase;
    enum truth truth = TRUTH_UNKNOWN;

    if (lexeme_is(&lexeme, "defined") && !phrase_is_empty(name)) {
        if (!phrase_take_group(source, phrase, "(", &name))
            phrase->at++;
        truth = evaluate_defined(source, name.at, site);
    } else if (lexeme.kind == LEXEME_NAME && evaluate_defined(source, &lexeme, site) == TRUTH_NO) {
        truth = TRUTH_NO;
    }
    if (truth != TRUTH_UNKNOWN)
        lexeme = (struct lexeme){truth == TRUTH_YES ? "1" : "0", 1, .kind = LEXEME_NUMBER};
    lexeme.branch = site.branch;
    return lexeme;
}

enum truth evaluate_condition(struct source *source, struct phrase phrase, struct site site)
{
    struct buffer plain = {0};
    struct operand result;
    struct error ignored;

    while (!phrase_is_empty(phrase)) {
        struct lexeme lexeme = take_condition_lexeme(source, &phrase, site);

        buffer_append(&plain, &lexeme, sizeof(lexeme));
    }
    struct evaluation state = {source, phrase_of(&plain), site, .is_condition = true};
    bool known = !plain.failed && take_all_as_written(state, &result, &ignored) && !result.unknown;
    buffer_free(&plain);
    return !known ? TRUTH_UNKNOWN : result.number ? TRUTH_YES : TRUTH_NO;
}
