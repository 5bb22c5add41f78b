#include "formats/import/source/expand.h"

#include "formats/import/source/branches.h"
#include "formats/import/source/definitions.h"
#include "formats/import/source/phrase.h"

#define MAX_PARAMETERS 64

/* One use of a macro. */
struct expansion {
    struct source *source;
    struct site site;
    const struct lexeme *use;       /* as the file has it */
    const struct definition *macro; /* NULL at the top */
    const struct expansion *outer;
    size_t depth;
};

struct arguments {
    struct phrase names[MAX_PARAMETERS];
    struct phrase values[MAX_PARAMETERS];
    size_t count;
};

static bool expand_phrase(const struct expansion *within, struct phrase phrase, struct buffer *out,
                          struct error *error);

static bool put(const struct expansion *within, struct lexeme lexeme, struct buffer *out,
                struct error *error)
{
    if (within->macro) {
        lexeme.line = within->use->line;
        lexeme.column = within->use->column;
    }
    if (ITEM_COUNT(*out, struct lexeme) >= EXPANSION_MAX_LEXEMES ||
        !source_spend(within->source, 1))
        return FAIL_AT(error, lexeme_place(&lexeme),
                       "this comes to more than %d words and signs, which no LUT needs",
                       EXPANSION_MAX_LEXEMES);
    buffer_append(out, &lexeme, sizeof(lexeme));
    return buffer_check(out, error);
}

static bool bind(const struct expansion *call, struct phrase values, struct arguments *arguments,
                 struct error *error)
{
    struct phrase names = call->macro->parameters;
    bool more = !phrase_is_empty(values) || !phrase_is_empty(names);

    for (arguments->count = 0; !phrase_is_empty(names) && arguments->count < MAX_PARAMETERS;) {
        struct phrase name = phrase_split(call->source, &names, ",");
        bool takes_rest = !phrase_is_empty(name) && lexeme_is(name.end - 1, "...");
        struct phrase value = values;

        if (!more && !takes_rest)
            goto mismatch;
        /* Only round brackets hide a comma from the preprocessor, but no valid use can tell. */
        if (!takes_rest)
            value = phrase_split(call->source, &values, ",");
        more = value.end < values.end;
        arguments->names[arguments->count] = name;
        arguments->values[arguments->count++] = value;
    }
    if (!more && phrase_is_empty(names))
        return true;
mismatch:
    return FAIL_AT(error, lexeme_place(call->use),
                   "the arguments of '%.*s' do not match its #define at line %u",
                   LEXEME_TEXT(&call->macro->name), call->macro->name.line);
}

static const struct phrase *argument_for(const struct arguments *arguments,
                                         const struct lexeme *name)
{
    for (size_t i = 0; name->kind == LEXEME_NAME && i < arguments->count; i++) {
        struct phrase parameter = arguments->names[i];

        if (phrase_starts(parameter, "...")
                ? lexeme_is(name, "__VA_ARGS__")
                : !phrase_is_empty(parameter) && lexemes_equal(parameter.at, name))
            return &arguments->values[i];
    }
    return NULL;
}

/* Joins the lexeme onto the last one in `out`. */
static bool paste(const struct expansion *call, const struct lexeme *right, struct buffer *out,
                  struct error *error)
{
    struct lexeme *left = ITEMS(*out, struct lexeme) + ITEM_COUNT(*out, struct lexeme) - 1;
    struct buffer text = {0};

    if (left->kind == LEXEME_SIGN || right->kind == LEXEME_SIGN)
        return put(call, *right, out, error);
    if (!source_spend(call->source, left->length + right->length))
        return FAIL_AT(error, lexeme_place(call->use), "## makes too long a word");
    buffer_append(&text, left->text, left->length);
    buffer_append(&text, right->text, right->length);
    const char *copy = source_copy_text(call->source, buffer_text(&text), text.length);
    bool ok = (*copy && !text.failed) || FAIL_NO_MEMORY(error);
    if (ok) {
        left->text = copy;
        left->length += right->length;
    }
    buffer_free(&text);
    return ok;
}

static bool substitute(const struct expansion *call, const struct arguments *arguments,
                       struct buffer *out, struct error *error)
{
    struct phrase body = call->macro->body;
    struct expansion caller = *call->outer;
    bool has_left = false;

    caller.site = call->site;
    caller.depth = call->depth;
    while (!phrase_is_empty(body)) {
        bool pastes = phrase_take(&body, "##");
        if (phrase_is_empty(body))
            break;
        const struct phrase *argument = argument_for(arguments, body.at);
        struct phrase piece = argument ? *argument : (struct phrase){body.at, body.at + 1};
        bool joins = pastes && has_left;

        body.at++;
        has_left = joins || !phrase_is_empty(piece);
        if (argument && !pastes && !phrase_starts(body, "##")) {
            if (!expand_phrase(&caller, piece, out, error))
                return false;
            continue;
        }
        for (; piece.at < piece.end; piece.at++, joins = false)
            if (!(joins ? paste(call, piece.at, out, error) : put(call, *piece.at, out, error)))
                return false;
    }
    return true;
}

static bool expand_call(const struct expansion *call, struct phrase values, struct buffer *out,
                        struct error *error)
{
    struct arguments arguments = {0};
    struct buffer replaced = {0};

    if (call->depth > SOURCE_MAX_DEPTH ||
        !source_spend(call->source, 1 + phrase_length(call->macro->body)))
        return FAIL_AT(error, lexeme_place(call->use), "macros are nested more than %d deep here",
                       SOURCE_MAX_DEPTH);
    bool ok = bind(call, values, &arguments, error) &&
              substitute(call, &arguments, &replaced, error) &&
              expand_phrase(call, phrase_of(&replaced), out, error);
    buffer_free(&replaced);
    return ok;
}

/* A macro is not expanded within itself. */
static struct definition *macro_for(const struct expansion *call, const struct lexeme *name)
{
    uint16_t doubt;

    if (name->kind != LEXEME_NAME)
        return NULL;
    struct definition *macro = definition_of_macro(call->source, name, call->site, &doubt);
    for (const struct expansion *outer = call->outer; outer; outer = outer->outer)
        if (outer->macro == macro)
            return NULL;
    return macro && macro->kind == DEFINITION_MACRO ? macro : NULL;
}

static bool expand_phrase(const struct expansion *within, struct phrase phrase, struct buffer *out,
                          struct error *error)
{
    for (struct phrase rest = phrase; !phrase_is_empty(rest);) {
        const struct lexeme *name = rest.at++;
        struct expansion call = {.source = within->source,
                                 .site = within->site,
                                 .use = within->macro ? within->use : name,
                                 .outer = within,
                                 .depth = within->depth + 1};
        struct phrase values = {rest.at, rest.at};

        if (within->depth == 0)
            call.site.position += (size_t)(name - phrase.at);
        struct definition *macro = macro_for(&call, name);
        if (macro && macro->takes_arguments && !phrase_take_group(call.source, &rest, "(", &values))
            macro = NULL;
        if (macro)
            macro->used = true;
        call.macro = macro;
        if (!(macro ? expand_call(&call, values, out, error) : put(within, *name, out, error)))
            return false;
    }
    return true;
}

bool expand(struct source *source, struct phrase phrase, struct site site, struct buffer *out,
            struct error *error)
{
    for (const struct lexeme *at = phrase.at; at < phrase.end && source_spend(source, 1); at++)
        if (!branch_encloses(source, at->branch, site.branch))
            return branch_blame(source, at->branch, at, error);
    return expand_phrase(&(struct expansion){.source = source, .site = site}, phrase, out, error);
}
