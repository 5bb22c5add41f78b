#include "formats/yaml/row_read.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "formats/yaml/arithmetic.h"

#define SPACES " \t\n"
#define TIMES_SIGN "\u00d7"
#define NO_BREAK_SPACE "\u00a0"
#define WORD_MAX 80

struct parser {
    struct node_cursor places;
    const char *at;
    struct lets *lets;
    struct buffer tokens;
    enum token_kind last; /* TOKEN_BAR at the start, which is the start of a group */
    bool has_fill;        /* this group has its G* */
    size_t depth;
    struct place opened[ROW_MAX_DEPTH];
    struct error *error;
};

/* What follows a level or an x. */
struct amount {
    char word[WORD_MAX];
    const char *text; /* its value: the word, or a let's text */
    struct place place;
    struct let *let; /* that it came from, or NULL */
    bool computed;
};

static struct place here(struct parser *parser)
{
    return node_cursor_place(&parser->places, parser->at);
}

static bool skip(struct parser *parser, const char *text)
{
    if (strncmp(parser->at, text, strlen(text)) != 0)
        return false;
    parser->at += strlen(text);
    return true;
}

static void skip_spaces(struct parser *parser)
{
    do
        parser->at += strspn(parser->at, SPACES);
    while (skip(parser, NO_BREAK_SPACE));
}

/* How much of the text to quote in a message: up to the next gap, in whole characters. */
static int word_length(const char *text)
{
    size_t length = MIN(1 + strcspn(text + 1, SPACES "|()"), WORD_MAX / 2);

    while (((unsigned char)text[length] & 0xc0) == 0x80)
        length++;
    return (int)length;
}

static bool add(struct parser *parser, struct token token)
{
    if (parser->tokens.length / sizeof(token) == ROW_MAX_TOKENS)
        return FAIL_AT(parser->error, token.place,
                       "a row may have at most %d steps and brackets; fold it with (...)xN",
                       ROW_MAX_TOKENS);
    parser->last = token.kind;
    buffer_append(&parser->tokens, &token, sizeof(token));
    return buffer_check(&parser->tokens, parser->error);
}

/* A let's value is judged where it is used, since a length may be a time and a count may not. */
static bool blame(const struct amount *amount, struct error *error)
{
    let_blame(amount->let, error);
    return false;
}

static bool compute_amount(struct parser *parser, const char *start, struct amount *amount)
{
    struct number number;

    parser->at = start;
    if (!arithmetic_read(&parser->at, parser->lets, amount->place, &number, parser->error))
        return false;
    snprintf(amount->word, sizeof(amount->word), "%s", number_text(number).text);
    amount->text = amount->word;
    amount->computed = true;
    if (number.value >= 0)
        return true;
    error_set(parser->error, STATUS_INVALID, amount->place,
              "this comes to %s, and a step only runs forwards; change one of its names",
              amount->text);
    return blame(amount, parser->error);
}

static bool read_amount(struct parser *parser, const char *start, const char *example,
                        struct amount *amount)
{
    skip_spaces(parser);
    *amount = (struct amount){.text = amount->word, .place = here(parser)};
    const char *dollar = parser->at;
    bool named = skip(parser, "$");
    size_t length = named ? let_name_length(parser->at) : literal_length(parser->at);

    if (named && *parser->at == '(')
        return compute_amount(parser, dollar, amount);
    if (length == 0 || length > LET_MAX_NAME)
        return FAIL_AT(parser->error, amount->place, "'%.*s' needs %s", word_length(start), start,
                       example);
    memcpy(amount->word, parser->at, length);
    parser->at += length;
    if (!named)
        return true;

    char sign = parser->at[strspn(parser->at, " ")];
    if (sign && strchr(ARITHMETIC_SIGNS, sign))
        return FAIL_AT(parser->error, amount->place, "a sum needs brackets, as in $(%s %c 2)",
                       amount->word, sign);
    if (!lets_use(parser->lets, amount->word, amount->place, &amount->let, parser->error))
        return false;
    amount->text = amount->let->text;
    return amount->text[0] != '$' || compute_amount(parser, dollar, amount);
}

static bool parse_count(const struct amount *amount, uint32_t *count, struct error *error)
{
    int64_t value;

    if (!integer_parse(amount->text, 0, ROW_MAX_COUNT, amount->place, &value, error))
        return blame(amount, error);
    *count = (uint32_t)value;
    return true;
}

static bool parse_length(const struct amount *amount, struct token *step, struct error *error)
{
    const char *text = amount->text;
    int32_t time_us;

    if (!literal_is_time(text))
        return parse_count(amount, &step->count, error);
    if (!quantity_parse(text, UNIT_MILLISECOND, amount->place, &time_us, error))
        return blame(amount, error);
    if (time_us < 0)
        return FAIL_AT(error, amount->place, "'%.40s' is negative; a step only runs forwards",
                       text) ||
               blame(amount, error);
    step->time_us = (uint32_t)time_us;
    step->exact = amount->computed;
    return true;
}

static bool read_fill(struct parser *parser, struct token step)
{
    if (parser->depth > 0 || parser->has_fill)
        return FAIL_AT(parser->error, step.place,
                       "G* can stand only once in a group, and outside brackets; give this rest a "
                       "length");
    parser->has_fill = true;
    step.fills = true;
    return add(parser, step);
}

static bool read_step(struct parser *parser)
{
    const char *start = parser->at;
    const char *letter = strchr(LEVEL_LETTERS, toupper((unsigned char)*start));
    struct token step = {.kind = TOKEN_STEP, .place = here(parser)};
    struct amount amount;

    if (*start == 'x' || *start == '*' || skip(parser, TIMES_SIGN))
        return FAIL_AT(parser->error, step.place,
                       "'%.*s' repeats nothing; put brackets round the steps, as in (H1 L1)x3",
                       word_length(start), start);
    if (!letter)
        return FAIL_AT(parser->error, step.place,
                       "'%.*s' is not a step; write a level, one of H L G R Z, and a length, as in "
                       "H10, H200ms or H$push",
                       word_length(start), start);
    step.level = (enum level)(letter - LEVEL_LETTERS);
    parser->at++;
    if (step.level == LEVEL_G && skip(parser, "*"))
        return read_fill(parser, step);
    return read_amount(parser, start, "a length, as in H10, H200ms or H$push", &amount) &&
           parse_length(&amount, &step, parser->error) && add(parser, step);
}

static bool read_open(struct parser *parser, struct place place)
{
    if (parser->depth == ROW_MAX_DEPTH)
        return FAIL_AT(parser->error, place, "brackets may nest only %d deep; multiply some counts",
                       ROW_MAX_DEPTH);
    parser->opened[parser->depth++] = place;
    return add(parser, (struct token){.kind = TOKEN_OPEN, .place = place});
}

static bool read_close(struct parser *parser, struct place place)
{
    struct token close = {.kind = TOKEN_CLOSE, .place = place};
    const char *start = parser->at - 1;
    struct amount amount;

    if (parser->depth == 0)
        return FAIL_AT(parser->error, place, "this ')' closes nothing; remove it or add its '('");
    if (parser->last == TOKEN_OPEN)
        return FAIL_AT(parser->error, place, "'()' is empty; put steps in it or remove it");
    parser->depth--;
    skip_spaces(parser);
    if (!skip(parser, "x") && !skip(parser, "X") && !skip(parser, TIMES_SIGN))
        return FAIL_AT(parser->error, place, "')' needs a count after it, as in (H1 L1)x3");
    return read_amount(parser, start, "a count, as in (H1 L1)x3", &amount) &&
           parse_count(&amount, &close.count, parser->error) && add(parser, close);
}

static bool end_group(struct parser *parser, struct place place)
{
    if (parser->last == TOKEN_BAR)
        return FAIL_AT(parser->error, place,
                       "a group has no steps here; add one, such as G0, or remove the '|'");
    return true;
}

static bool read_bar(struct parser *parser, struct place place)
{
    if (parser->depth > 0)
        return FAIL_AT(parser->error, place,
                       "'|' cannot stand inside brackets, since groups do not repeat together; "
                       "remove it, or close the bracket first");
    parser->has_fill = false;
    return end_group(parser, place) &&
           add(parser, (struct token){.kind = TOKEN_BAR, .place = place});
}

static bool read_token(struct parser *parser)
{
    struct place place = here(parser);

    if (skip(parser, "("))
        return read_open(parser, place);
    if (skip(parser, ")"))
        return read_close(parser, place);
    if (skip(parser, "|"))
        return read_bar(parser, place);
    return read_step(parser);
}

static bool read_scalar(struct parser *parser, const struct node *scalar)
{
    struct place last = scalar->place;

    if (!node_text(scalar, &parser->at, parser->error))
        return false;
    parser->places = node_cursor(scalar);
    for (skip_spaces(parser); *parser->at; skip_spaces(parser)) {
        last = here(parser);
        if (!read_token(parser))
            return false;
    }
    if (parser->depth > 0)
        return FAIL_AT(parser->error, parser->opened[parser->depth - 1],
                       "this '(' is never closed; add ')x' and a count");
    return end_group(parser, last);
}

static bool read_groups(struct parser *parser, const struct node *node)
{
    if (node->kind != NODE_LIST)
        return read_scalar(parser, node);
    NODE_EACH (group, node)
        if ((group != node->first && !read_bar(parser, group->place)) ||
            !read_scalar(parser, group))
            return false;
    return true;
}

bool row_read(const struct node *node, struct lets *lets, struct arena *arena, struct row *row,
              struct error *error)
{
    struct parser parser = {.lets = lets, .last = TOKEN_BAR, .error = error};
    bool ok = read_groups(&parser, node);

    if (ok) {
        row->tokens = arena_copy(arena, buffer_text(&parser.tokens), parser.tokens.length);
        row->count = parser.tokens.length / sizeof(struct token);
        ok = row->tokens || FAIL_NO_MEMORY(error);
    }
    buffer_free(&parser.tokens);
    return ok;
}
