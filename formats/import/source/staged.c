#include "formats/import/source/staged.h"

#include "formats/import/source/phrase.h"

#define MOST_BYTES 16
#define LONGEST_STATEMENT 32

/* The statement that ends just before `next`, without its semicolon. Empty if there is none. */
static struct phrase statement_before(const struct lexeme *next)
{
    struct phrase statement = {next - 1, next - 1};

    if (!lexeme_is(statement.end, ";"))
        return statement;
    while (statement.at[-1].kind != LEXEME_END && !lexeme_is_among(statement.at - 1, "; { }"))
        if (statement.end - --statement.at > LONGEST_STATEMENT)
            return (struct phrase){statement.end, statement.end};
    return statement;
}

/* `buffer[INDEX] = VALUE`, which leaves the value in the statement. */
static bool take_assignment(const struct caller *caller, struct phrase *statement,
                            const struct lexeme *buffer, int64_t *index)
{
    struct phrase inside;

    if (phrase_is_empty(*statement) || !lexemes_equal(statement->at, buffer) ||
        statement->at->branch != buffer->branch)
        return false;
    statement->at++;
    return phrase_take_group(caller->source, statement, "[", &inside) &&
           caller_number(caller, inside, index) && *index >= 0 && phrase_take(statement, "=");
}

bool staged_take(const struct caller *caller, const struct lexeme *name, struct phrase arguments,
                 struct buffer *data)
{
    struct phrase buffer = phrase_split(caller->source, &arguments, ",");
    uint8_t bytes[MOST_BYTES];
    bool is_set[MOST_BYTES] = {0};
    int64_t count;

    if (phrase_length(buffer) != 1 || !caller_number(caller, arguments, &count) || count < 1 ||
        count > MOST_BYTES)
        return false;
    while (lexeme_is_among(name - 1, ". -> ::") && name[-2].kind == LEXEME_NAME)
        name -= 2;
    for (int64_t missing = count; missing > 0;) {
        struct phrase statement = statement_before(name);
        int64_t index;
        int64_t value;

        name = statement.at;
        if (!source_spend(caller->source, 1) ||
            !take_assignment(caller, &statement, buffer.at, &index))
            return false;
        if (index >= count || is_set[index])
            continue;
        if (!caller_number(caller, statement, &value) || value < 0 || value > UINT8_MAX)
            return false;
        bytes[index] = (uint8_t)value;
        is_set[index] = true;
        missing--;
    }
    buffer_append(data, bytes, (size_t)count);
    return true;
}
