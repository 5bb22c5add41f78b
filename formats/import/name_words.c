#include "formats/import/name_words.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static bool is_colour(char letter)
{
    return letter && strchr("wbkWBK", letter);
}

/* As in vcomlut, but not in resolution. */
static bool starts_inner_lut(const char *text)
{
    return strncasecmp(text, "lut", 3) == 0 && !isalpha((unsigned char)text[3]);
}

static size_t word_length(const char *text)
{
    const unsigned char *at = (const unsigned char *)text;
    size_t length = 1;

    if (strncasecmp(text, "lut", 3) == 0)
        return 3;
    if (is_colour(text[0]) && text[1] == '2' && is_colour(text[2]))
        return 3;
    if (strncasecmp(text, "0x", 2) == 0)
        return 2 + strspn(text + 2, "0123456789abcdefABCDEF");
    if (isdigit(*at))
        return strspn(text, "0123456789");
    while (isalpha(at[length]) && !(islower(at[length - 1]) && isupper(at[length])) &&
           !starts_inner_lut(text + length))
        length++;
    return length;
}

void name_words_split(const char *identifier, struct name_words *words)
{
    words->count = 0;
    while (*identifier && words->count < WORDS_MAX) {
        if (!isalnum((unsigned char)*identifier)) {
            identifier++;
            continue;
        }
        size_t length = word_length(identifier);
        char *word = words->at[words->count++];

        for (size_t i = 0; i < length && i < WORD_MAX_LENGTH; i++)
            *word++ = (char)tolower((unsigned char)identifier[i]);
        *word = '\0';
        identifier += length;
    }
}

bool word_is_among(const char *word, const char *list)
{
    size_t wanted = strlen(word);

    while (*list) {
        size_t length = strcspn(list, " ");

        if (length == wanted && strncasecmp(list, word, length) == 0)
            return true;
        list += length + (list[length] == ' ');
    }
    return false;
}

bool identifier_has_word(const char *identifier, const char *list)
{
    struct name_words words;

    name_words_split(identifier, &words);
    for (size_t i = 0; i < words.count; i++)
        if (word_is_among(words.at[i], list))
            return true;
    return false;
}
