#include "formats/import/source/conditionals.h"

#include "formats/import/source/definitions.h"
#include "formats/import/source/evaluate.h"
#include "formats/import/source/phrase.h"

bool conditionals_skipping(const struct conditionals *nest)
{
    return nest->open[nest->depth].skipping;
}

uint16_t conditionals_branch(const struct conditionals *nest)
{
    return nest->open[nest->depth].branch;
}

/* The NAME of `ifndef NAME` or `if !defined(NAME)`, or NULL. */
static const struct lexeme *name_tested_as_absent(struct source *source, struct phrase directive)
{
    if (!phrase_take(&directive, "ifndef") &&
        !(phrase_take(&directive, "if") && phrase_take(&directive, "!") &&
          phrase_take(&directive, "defined")))
        return NULL;
    phrase_is_group(source, directive, "(", &directive);
    return phrase_length(directive) == 1 ? directive.at : NULL;
}

/* An include guard, or a default: the file's own word on a name that nothing else has defined. */
static bool defines_what_it_lacks(struct source *source, struct phrase directive, struct site site,
                                  struct lexer ahead)
{
    const struct lexeme *name = name_tested_as_absent(source, directive);
    struct lexeme next[3];
    uint16_t doubt;

    if (!name || definition_of_macro(source, name, site, &doubt) || doubt)
        return false;
    for (size_t i = 0; i < ARRAY_SIZE(next); i++)
        next[i] = lexer_next(&ahead);
    return lexeme_is(&next[0], "#") && lexeme_is(&next[1], "define") &&
           lexemes_equal(&next[2], name);
}

static enum truth test(struct source *source, struct phrase directive, struct site site,
                       struct lexer ahead)
{
    const struct lexeme *word = directive.at;
    struct phrase condition = {word + 1, directive.end};

    if (lexeme_is(word, "else") || defines_what_it_lacks(source, directive, site, ahead))
        return TRUTH_YES;
    if (lexeme_is_among(word, "if elif"))
        return evaluate_condition(source, condition, site);
    if (phrase_is_empty(condition))
        return TRUTH_UNKNOWN;

    enum truth defined = evaluate_defined(source, condition.at, site);
    if (defined == TRUTH_UNKNOWN || lexeme_is_among(word, "ifdef elifdef"))
        return defined;
    return defined == TRUTH_YES ? TRUTH_NO : TRUTH_YES;
}

static struct lexeme subject_of(struct source *source, struct phrase directive, struct site site)
{
    for (const struct lexeme *at = directive.at + 1; at < directive.end; at++)
        if (at->kind == LEXEME_NAME && !lexeme_is(at, "defined") &&
            evaluate_defined(source, at, site) == TRUTH_UNKNOWN)
            return *at;
    return (struct lexeme){"NAME", 4, .in_header = directive.at->in_header};
}

static bool enter_arm(struct conditional *open, struct source *source, struct phrase directive,
                      struct lexer ahead, struct error *error)
{
    struct site site = {ITEM_COUNT(source->lexemes, struct lexeme), open->arms.parent, NULL};
    enum truth truth = open->settled ? TRUTH_NO : test(source, directive, site, ahead);

    open->skipping = truth == TRUTH_NO;
    open->settled |= truth == TRUTH_YES;
    open->branch = open->arms.parent;
    if (open->skipping || (truth == TRUTH_YES && !open->arms.first_arm))
        return true;
    if (truth == TRUTH_UNKNOWN) {
        open->arms.line = directive.at->line;
        open->arms.subject = subject_of(source, directive, site);
    }
    if (!branch_add(source, open->arms, &open->branch, error))
        return false;
    if (!open->arms.first_arm)
        open->arms.first_arm = open->branch;
    return true;
}

bool conditionals_follow(struct conditionals *nest, struct source *source, struct phrase directive,
                         struct lexer ahead, struct error *error)
{
    const struct lexeme *word = directive.at;

    if (lexeme_is_among(word, "if ifdef ifndef")) {
        if (nest->depth == SOURCE_MAX_DEPTH)
            return FAIL_AT(error, lexeme_place(word), "#if is nested more than %d deep",
                           SOURCE_MAX_DEPTH);
        nest->open[nest->depth + 1] = (struct conditional){
            .arms = {.parent = conditionals_branch(nest)},
            .settled = conditionals_skipping(nest),
        };
        return enter_arm(&nest->open[++nest->depth], source, directive, ahead, error);
    }
    if (!lexeme_is_among(word, "elif elifdef elifndef else endif"))
        return true;
    if (nest->depth == 0)
        return FAIL_AT(error, lexeme_place(word), "this #%.*s has no #if; add it, or remove this",
                       LEXEME_TEXT(word));
    if (!lexeme_is(word, "endif"))
        return enter_arm(&nest->open[nest->depth], source, directive, ahead, error);
    nest->depth--;
    return true;
}
