#include "formats/import/source/extent.h"

#include "formats/import/source/list.h"
#include "formats/import/source/phrase.h"
#include "formats/import/source/scan.h"

static bool is_number(const struct caller *caller, struct phrase phrase, int64_t wanted)
{
    int64_t number;

    return caller_number(caller, phrase, &number) && number == wanted;
}

static size_t count_up_to(const struct caller *caller, struct phrase limit, bool is_inclusive)
{
    int64_t number;

    return caller_number(caller, limit, &number) && number > 0 && number <= LIST_MAX_BYTES
               ? (size_t)number + is_inclusive
               : 0;
}

size_t extent_of_slice(const struct caller *caller, struct phrase index)
{
    const struct lexeme *sign = phrase_find(caller->source, index, ": .");
    struct phrase from = {index.at, sign};

    if (sign == index.end || !(phrase_is_empty(from) || is_number(caller, from, 0)))
        return 0;
    struct phrase limit = {sign + 1, index.end};
    if (lexeme_is(sign, ".") && !phrase_take(&limit, "."))
        return 0;
    bool is_inclusive = phrase_take(&limit, "=");
    return count_up_to(caller, limit, is_inclusive);
}

/* What follows Python's `for i in`. */
static size_t count_range(const struct caller *caller, struct phrase rest)
{
    struct phrase limit;

    if (!phrase_take(&rest, "range") || !phrase_take_group(caller->source, &rest, "(", &limit))
        return 0;
    struct phrase first = phrase_split(caller->source, &limit, ",");
    if (phrase_is_empty(limit))
        return count_up_to(caller, first, false);
    return is_number(caller, first, 0) ? count_up_to(caller, limit, false) : 0;
}

static bool is_step_of_one(const struct caller *caller, struct phrase step)
{
    if (phrase_length(step) == 2)
        return lexeme_is(step.at, "++") || lexeme_is(step.at + 1, "++");
    return phrase_length(step) == 3 && lexeme_is(step.at + 1, "+=") &&
           is_number(caller, (struct phrase){step.at + 2, step.end}, 1);
}

/* `i = 0; i < N; i++` */
static size_t count_clauses(const struct caller *caller, struct phrase head,
                            const struct lexeme *counter)
{
    struct phrase start = phrase_split(caller->source, &head, ";");
    struct phrase test = phrase_split(caller->source, &head, ";");

    start.at = phrase_find(caller->source, start, "=");
    if (phrase_is_empty(start) || !is_number(caller, (struct phrase){start.at + 1, start.end}, 0) ||
        phrase_length(test) < 3 || !lexemes_equal(test.at, counter) ||
        !lexeme_is_among(test.at + 1, "< <= !=") || !is_step_of_one(caller, head))
        return 0;
    return count_up_to(caller, (struct phrase){test.at + 2, test.end},
                       lexeme_is(test.at + 1, "<="));
}

/* What follows Lua's `for i =`. Its lists start at 1. */
static size_t count_from_one(const struct caller *caller, struct phrase rest)
{
    rest.end = phrase_find(caller->source, rest, "do");
    struct phrase first = phrase_split(caller->source, &rest, ",");
    return is_number(caller, first, 1) ? count_up_to(caller, rest, false) : 0;
}

size_t extent_of_loop(const struct caller *caller, const struct lexeme *keyword,
                      struct phrase index)
{
    struct source *source = caller->source;
    struct phrase rest = scan_from(source, keyword + 1);
    struct phrase head;

    if (!lexeme_is(keyword, "for") || phrase_length(index) != 1 || phrase_length(rest) < 3)
        return 0;
    if (phrase_take_group(source, &rest, "(", &head))
        return count_clauses(caller, head, index.at);
    if (!lexemes_equal(rest.at, index.at))
        return 0;
    struct phrase after = {rest.at + 2, rest.end};
    if (source->language == LANGUAGE_PYTHON)
        return count_range(caller, after);
    if (source->language == LANGUAGE_LUA)
        return count_from_one(caller, after);
    after.end = rest.end = phrase_find(source, rest, "{");
    return lexeme_is(rest.at + 1, "in") ? extent_of_slice(caller, after)
                                        : count_clauses(caller, rest, index.at);
}
