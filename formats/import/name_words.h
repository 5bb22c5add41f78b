/* An identifier as its words: EPD_lutVcom1 is epd, lut, vcom, 1. */
#ifndef FORMATS_IMPORT_NAME_WORDS_H
#define FORMATS_IMPORT_NAME_WORDS_H

#include <stdbool.h>
#include <stddef.h>

#define WORDS_MAX 24
#define WORD_MAX_LENGTH 31

/* In lower case. What does not fit is left out. */
struct name_words {
    char at[WORDS_MAX][WORD_MAX_LENGTH + 1];
    size_t count;
};

void name_words_split(const char *identifier, struct name_words *words);

/* `list` has one space between its words. */
bool word_is_among(const char *word, const char *list);
bool identifier_has_word(const char *identifier, const char *list);

#endif
