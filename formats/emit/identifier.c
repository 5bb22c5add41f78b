#include "formats/emit/identifier.h"

#include <string.h>

#define UNNAMED "waveform"
#define CASE_BIT ('a' - 'A')

static bool is_letter(char character)
{
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

static bool is_word(char character)
{
    return is_letter(character) || (character >= '0' && character <= '9');
}

static void put_words(struct buffer *out, const char *text)
{
    for (const char *at = text; at && *at; at++) {
        if (!is_word(*at))
            continue;
        if (out->length == 0 && !is_letter(*at))
            buffer_puts(out, UNNAMED);
        if (out->length > 0 && (at == text || !is_word(at[-1])))
            buffer_put(out, '_');
        buffer_put(out, (uint8_t)(is_letter(*at) ? *at | CASE_BIT : *at));
    }
}

bool identifier_make(struct identifier *identifier, const char *text, const char *suffix,
                     struct arena *arena, struct error *error)
{
    struct buffer words = {0};

    put_words(&words, text);
    if (words.length == 0)
        buffer_puts(&words, UNNAMED);
    put_words(&words, suffix);

    char *upper = arena_copy_text(arena, buffer_text(&words));
    for (char *at = upper; at && *at; at++)
        if (is_letter(*at))
            *at = (char)(*at - CASE_BIT);
    *identifier = (struct identifier){arena_copy_text(arena, buffer_text(&words)), upper};
    bool ok = !words.failed && identifier->lower && identifier->upper;
    buffer_free(&words);
    return ok || FAIL_NO_MEMORY(error);
}

/* Not ':' or '=', with which a comment near the top would set a Python file's encoding. */
void comment_put_text(struct buffer *out, const char *text)
{
    for (const char *at = text; *at; at++) {
        bool continues_character = ((uint8_t)*at & 0xc0) == 0x80;

        if (!continues_character)
            buffer_put(out, (uint8_t)(is_word(*at) || strchr(" .,_+-", *at) ? *at : '_'));
    }
}
