#include "formats/import/source/list_generic.h"

#include "formats/import/source/phrase.h"

/* Any other function might alter the values on their way. */
#define CONVERTERS "Uint8Array Uint8ClampedArray Buffer Uint8List Object from fromList freeze Data"
#define GATHERERS "byteArrayOf ubyteArrayOf intArrayOf arrayOf listOf of char"
#define MOST_WORDS 16

static bool is_open_size(struct phrase size)
{
    return phrase_is_empty(size) || lexeme_is_among(size.at, "... _ ,");
}

/* Whether square brackets before `next` belong to a type, as in `[30]uint8{` or `byte[] {`. */
static bool continues_type(const struct lexeme *next, const struct lexeme *end)
{
    return next < end &&
           (lexeme_is(next, "{") ||
            (!next->starts_line &&
             (lexeme_is(next, "[") || (next->kind == LEXEME_NAME && !lexeme_is(next, "as")))));
}

static bool take_list(struct source *source, struct phrase *rest, struct generic_list *list,
                      size_t words)
{
    struct phrase *size = &list->size;
    const struct lexeme *word = NULL;
    struct phrase inside;

    for (; words < MOST_WORDS && !phrase_is_empty(*rest); words++) {
        if (phrase_take_group(source, rest, "{", &list->items))
            return true;
        if (phrase_take_group(source, rest, "[", &inside)) {
            list->items = inside;
            if (!continues_type(rest->at, rest->end))
                return !word; /* after a name it is an index */
            if (!is_open_size(inside))
                *size = inside;
            size = &list->row_size;
        } else if (word && phrase_take_group(source, rest, "(", &list->items)) {
            inside = list->items;
            return lexeme_is_among(word, GATHERERS) ||
                   (lexeme_is_among(word, CONVERTERS) &&
                    take_list(source, &inside, list, words + 1) && phrase_is_empty(inside));
        } else if (rest->at->kind == LEXEME_NAME || lexeme_is_among(rest->at, ". & < >")) {
            word = lexeme_is_among(rest->at, "> const") ? NULL : rest->at;
            rest->at++;
        } else {
            break;
        }
    }
    return false;
}

bool generic_list_take(struct source *source, struct phrase *phrase, struct generic_list *list)
{
    struct phrase rest = *phrase;

    *list = (struct generic_list){0};
    if (!take_list(source, &rest, list, 0))
        return false;
    *phrase = rest;
    return true;
}
