#include "formats/import/source/phrase.h"

struct phrase phrase_of(const struct buffer *lexemes)
{
    static const struct lexeme none = {.text = ""};
    const struct lexeme *first = lexemes->data ? ITEMS(*lexemes, const struct lexeme) : &none;

    return (struct phrase){first, first + ITEM_COUNT(*lexemes, struct lexeme)};
}

struct phrase phrase_of_source(const struct source *source)
{
    struct phrase all = phrase_of(&source->lexemes);

    return (struct phrase){all.at + 1, all.end - 1};
}

size_t phrase_length(struct phrase phrase)
{
    return (size_t)(phrase.end - phrase.at);
}

bool phrase_is_empty(struct phrase phrase)
{
    return phrase.at >= phrase.end;
}

bool phrase_starts(struct phrase phrase, const char *text)
{
    return !phrase_is_empty(phrase) && lexeme_is(phrase.at, text);
}

bool phrase_take(struct phrase *phrase, const char *text)
{
    bool found = phrase_starts(*phrase, text);

    phrase->at += found;
    return found;
}

const struct lexeme *phrase_find(struct source *source, struct phrase phrase, const char *signs)
{
    int depth = 0;

    for (const struct lexeme *at = phrase.at; at < phrase.end && source_spend(source, 1); at++) {
        if (depth == 0 && at->kind != LEXEME_NUMBER && lexeme_is_among(at, signs))
            return at;
        depth += lexeme_nesting(at);
        if (depth < 0)
            return at;
    }
    return phrase.end;
}

bool phrase_take_group(struct source *source, struct phrase *phrase, const char *open,
                       struct phrase *inside)
{
    struct phrase rest = *phrase;

    if (!phrase_take(&rest, open))
        return false;
    const struct lexeme *close = phrase_find(source, rest, "");
    if (close == rest.end || *close->text != (*open == '(' ? ')' : *open == '[' ? ']' : '}'))
        return false;
    *inside = (struct phrase){rest.at, close};
    phrase->at = close + 1;
    return true;
}

bool phrase_is_group(struct source *source, struct phrase phrase, const char *open,
                     struct phrase *inside)
{
    struct phrase found;

    if (!phrase_take_group(source, &phrase, open, &found) || !phrase_is_empty(phrase))
        return false;
    *inside = found;
    return true;
}

struct phrase phrase_split(struct source *source, struct phrase *phrase, const char *separator)
{
    struct phrase head = {phrase->at, phrase_find(source, *phrase, separator)};

    /* A stray bracket stays in the head, whose reader will then refuse it. */
    if (head.end < phrase->end && lexeme_nesting(head.end) < 0)
        head.end = phrase->end;
    phrase->at = head.end + (head.end < phrase->end);
    return head;
}
