#include "formats/import/source/lexer.h"

#include <ctype.h>
#include <string.h>

#define RAW_DELIMITER_MAX 16

struct lexer lexer_start(enum language language, const char *text)
{
    return (struct lexer){
        .language = language, .next = text, .line = 1, .column = 1, .at_line_start = true};
}

bool language_has_preprocessor(enum language language)
{
    return language == LANGUAGE_C || language == LANGUAGE_DEVICETREE;
}

bool language_is_generic(enum language language)
{
    return language == LANGUAGE_GENERIC || language == LANGUAGE_LUA;
}

static void advance(struct lexer *lexer, size_t length)
{
    for (const char *end = lexer->next + length; lexer->next < end; lexer->next++) {
        if (*lexer->next == '\n') {
            lexer->line++;
            lexer->column = 1;
        } else {
            lexer->column += (*lexer->next & 0xc0) != 0x80;
        }
    }
}

static bool starts(const char *text, const char *prefix)
{
    while (*prefix && *text == *prefix)
        text++, prefix++;
    return !*prefix;
}

/* Compilers forgive blanks between the backslash and the end of the line. */
static size_t continuation_length(const char *text)
{
    if (*text != '\\')
        return 0;
    size_t blanks = strspn(text + 1, " \t");
    return text[1 + blanks] == '\n' ? blanks + 2 : 0;
}

/* Lua's [[...]] and [==[...]==]. */
static size_t long_bracket_length(const char *text)
{
    size_t level = *text == '[' ? strspn(text + 1, "=") : 0;
    size_t at = level + 2;

    if (*text != '[' || text[level + 1] != '[')
        return 0;
    for (; text[at]; at++)
        if (text[at] == ']' && strspn(text + at + 1, "=") == level && text[at + level + 1] == ']')
            return at + level + 2;
    return at;
}

static size_t line_comment_length(enum language language, const char *text)
{
    size_t length = 0;

    if (!starts(text, language == LANGUAGE_PYTHON ? "#" : language == LANGUAGE_LUA ? "--" : "//"))
        return 0;
    if (language == LANGUAGE_LUA && long_bracket_length(text + 2) > 0)
        return 2 + long_bracket_length(text + 2);
    while (text[length] && text[length] != '\n')
        length += language == LANGUAGE_C ? MAX(continuation_length(text + length), 1) : 1;
    return length;
}

static size_t block_comment_length(struct lexer *lexer)
{
    const char *text = lexer->next;
    size_t length = 2;

    if (lexer->language == LANGUAGE_PYTHON || !starts(text, "/*"))
        return 0;
    for (size_t depth = 1; depth > 0;) {
        bool opens = lexer->language == LANGUAGE_RUST && starts(text + length, "/*");
        bool closes = starts(text + length, "*/");

        if (!text[length]) {
            lexer->open_comment = place_at_line(lexer->line, lexer->column);
            break;
        }
        depth = depth + opens - closes;
        length += opens || closes ? 2 : 1;
    }
    return length;
}

/* A byte-order mark stands in the middle when files are joined with cat. */
static size_t blank_length(const char *text)
{
    if (starts(text, "\ufeff"))
        return 3;
    return isspace((unsigned char)*text) ? 1 : continuation_length(text);
}

static void skip_blanks(struct lexer *lexer)
{
    for (size_t length = 1; length > 0; advance(lexer, length)) {
        lexer->at_line_start |= *lexer->next == '\n' && lexer->open_brackets == 0;
        length = blank_length(lexer->next);
        if (length == 0)
            length = line_comment_length(lexer->language, lexer->next);
        if (length == 0)
            length = block_comment_length(lexer);
    }
}

static size_t word_length(enum language language, const char *text)
{
    bool number = isdigit((unsigned char)*text);
    size_t length = 0;

    for (;; length++) {
        char c = text[length];
        bool joins = (c == '\'' && number && language == LANGUAGE_C) || (c == '.' && number) ||
                     (c == '-' && !number && length > 0 && language == LANGUAGE_DEVICETREE);

        if (!isalnum((unsigned char)c) && c != '_' &&
            !(joins && isalnum((unsigned char)text[length + 1])))
            return length;
    }
}

/* R"x(...)x" in C++ and r#"..."# in Rust, from after the prefix. */
static size_t raw_string_length(enum language language, const char *text)
{
    char closer[RAW_DELIMITER_MAX + 3] = {0};
    bool rust = language == LANGUAGE_RUST;
    size_t size = 0;

    while (size < RAW_DELIMITER_MAX &&
           (rust ? text[size] == '#' : *text && text[size + 1] && text[size + 1] != '('))
        size++;
    if (rust ? text[size] != '"' : *text != '"' || text[size + 1] != '(')
        return 0;
    closer[0] = rust ? '"' : ')';
    memcpy(closer + 1, rust ? text : text + 1, size);
    closer[size + 1] = rust ? '\0' : '"';

    size_t length = size + 1;
    while (text[length] && !starts(text + length, closer))
        length++;
    return text[length] ? length + strlen(closer) : length;
}

/* One that is not closed ends with its line, so that prose around a listing does no harm. */
static size_t quoted_length(enum language language, const char *text)
{
    const char triple[] = {*text, *text, *text, '\0'};

    if (*text != '"' && *text != '\'' && *text != '`')
        return 0;
    if (language == LANGUAGE_RUST && *text == '\'' && text[1] != '\\' &&
        (!text[1] || text[2] != '\''))
        return 0; /* a lifetime */

    size_t quotes = language == LANGUAGE_PYTHON && starts(text, triple) ? 3 : 1;
    bool spans_lines = quotes == 3 || (language == LANGUAGE_RUST && *text == '"') || *text == '`';
    size_t length = quotes;
    while (text[length] && (spans_lines || text[length] != '\n')) {
        if (starts(text + length, triple + 3 - quotes))
            return length + quotes;
        length += text[length] == '\\' && text[length + 1] ? 2 : 1;
    }
    return length;
}

/* `prefix` is the word that stands at the start, if any. */
static size_t string_length(enum language language, const struct lexeme *prefix)
{
    const char *rest = prefix->text + prefix->length;
    size_t length = 0;

    if (prefix->length == 0 && language == LANGUAGE_LUA && *rest == '[')
        return long_bracket_length(rest);
    if (*rest != '"' && *rest != '\'' && *rest != '#' &&
        (*rest != '`' || language != LANGUAGE_GENERIC))
        return 0;
    if ((language == LANGUAGE_C && lexeme_is(prefix, "R")) ||
        (language == LANGUAGE_RUST && lexeme_is_among(prefix, "r br")))
        length = raw_string_length(language, rest);
    else if (prefix->length == 0 || lexeme_is_among(prefix, "b B r rb br"))
        length = quoted_length(language, rest);
    return length ? prefix->length + length : 0;
}

static size_t sign_length(const char *text)
{
    static const char *const signs[] = {
        "<<=", ">>=", "//=", "...", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "::", "##",
        "//",  "+=",  "-=",  "*=",  "/=", "%=", "|=", "&=", "^=", "++", "--", "->", "=>"};
    size_t length = 1;

    for (size_t i = 0; *text != ',' && i < ARRAY_SIZE(signs); i++)
        if (starts(text, signs[i]))
            return strlen(signs[i]);
    while ((text[length] & 0xc0) == 0x80)
        length++;
    return length;
}

struct lexeme lexer_next(struct lexer *lexer)
{
    skip_blanks(lexer);
    struct lexeme lexeme = {.text = lexer->next,
                            .length = (uint32_t)word_length(lexer->language, lexer->next),
                            .line = lexer->line,
                            .column = lexer->column,
                            .starts_line = lexer->at_line_start || !*lexer->next};
    size_t string = string_length(lexer->language, &lexeme);

    if (string > 0) {
        lexeme.kind = LEXEME_STRING;
        lexeme.length = (uint32_t)string;
    } else if (lexeme.length > 0) {
        lexeme.kind = isdigit((unsigned char)*lexeme.text) ? LEXEME_NUMBER : LEXEME_NAME;
    } else if (*lexeme.text) {
        lexeme.kind = LEXEME_SIGN;
        lexeme.length = (uint32_t)sign_length(lexeme.text);
    }
    if (lexer->language == LANGUAGE_PYTHON && lexeme_nesting(&lexeme) > 0)
        lexer->open_brackets++;
    else if (lexer->open_brackets > 0 && lexeme_nesting(&lexeme) < 0)
        lexer->open_brackets--;
    lexer->at_line_start = false;
    advance(lexer, lexeme.length);
    return lexeme;
}

void lexer_skip_numbers(struct lexer *lexer, size_t fewest)
{
    struct lexer ahead = *lexer;
    size_t commas = 0;

    do {
        const char *line = ahead.next;
        size_t length = strspn(line, "0123456789abcdefABCDEFxX, \t");

        for (size_t i = 0; i < length; i++)
            commas += line[i] == ',';
        ahead.next += length;
        ahead.column += (uint32_t)length;
        skip_blanks(&ahead);
    } while (isdigit((unsigned char)*ahead.next) || *ahead.next == ',');
    if (*ahead.next == '}' && commas >= fewest)
        *lexer = ahead;
}

bool lexeme_is(const struct lexeme *lexeme, const char *text)
{
    return lexeme->length > 0 && *lexeme->text == *text && lexeme->length == strlen(text) &&
           memcmp(lexeme->text, text, lexeme->length) == 0;
}

bool lexeme_is_among(const struct lexeme *lexeme, const char *words)
{
    while (*words) {
        size_t length = strcspn(words, " ");

        if (length == lexeme->length && memcmp(lexeme->text, words, length) == 0)
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

bool lexemes_equal(const struct lexeme *a, const struct lexeme *b)
{
    return a->length == b->length && memcmp(a->text, b->text, a->length) == 0;
}

struct place lexeme_place(const struct lexeme *lexeme)
{
    return place_at_line(lexeme->line, lexeme->column);
}

int lexeme_nesting(const struct lexeme *lexeme)
{
    if (lexeme->kind != LEXEME_SIGN)
        return 0;
    char c = *lexeme->text;
    return (c == '(' || c == '[' || c == '{') - (c == ')' || c == ']' || c == '}');
}
