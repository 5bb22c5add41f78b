/* Splits source text into names, numbers, strings and signs, and drops the comments. */
#ifndef FORMATS_IMPORT_SOURCE_LEXER_H
#define FORMATS_IMPORT_SOURCE_LEXER_H

#include "lutlib/base/error.h"

enum language {
    LANGUAGE_C, /* and C++ */
    LANGUAGE_PYTHON,
    LANGUAGE_RUST,
    LANGUAGE_DEVICETREE,
    LANGUAGE_GENERIC, /* Go, JavaScript, C#, Java and others with C's comments */
    LANGUAGE_LUA,
    LANGUAGE_COUNT,
};

enum lexeme_kind {
    LEXEME_END,
    LEXEME_NAME,
    LEXEME_NUMBER,
    LEXEME_STRING, /* with its prefix and quotes */
    LEXEME_SIGN,
};

struct lexeme {
    const char *text; /* borrowed, and not terminated */
    uint32_t length;
    uint32_t line;
    uint32_t column;
    uint16_t branch; /* see branches.h */
    uint8_t kind;
    bool starts_line : 1; /* a logical one: continuation lines do not count */
    bool in_header : 1;
    bool in_fragment : 1; /* in a header such as tables.inl, which is part of its includer */
};

/* For "%.*s". */
#define LEXEME_TEXT(lexeme) (int)MIN((lexeme)->length, 80), (lexeme)->text

struct lexer {
    enum language language;
    const char *next;
    uint32_t line;
    uint32_t column;
    size_t open_brackets; /* Python's lines continue within them */
    bool at_line_start;
    struct place open_comment; /* known if the text ends inside one */
};

struct lexer lexer_start(enum language language, const char *text);
struct lexeme lexer_next(struct lexer *lexer);

/* Moves to the next closing brace, if only numbers stand before it and there are that many. */
void lexer_skip_numbers(struct lexer *lexer, size_t fewest);

bool language_has_preprocessor(enum language language);

/* Whether only its literal lists and constants are known, and not its grammar. */
bool language_is_generic(enum language language);

bool lexeme_is(const struct lexeme *lexeme, const char *text);

/* `words` is a list with one space between its words. */
bool lexeme_is_among(const struct lexeme *lexeme, const char *words);
bool lexemes_equal(const struct lexeme *a, const struct lexeme *b);
struct place lexeme_place(const struct lexeme *lexeme);

/* 1 for an opening bracket of any shape, -1 for a closing one, otherwise 0. */
int lexeme_nesting(const struct lexeme *lexeme);

#endif
