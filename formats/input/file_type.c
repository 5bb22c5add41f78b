#include "formats/input/file_type.h"

#include <string.h>
#include <strings.h>

#include "formats/base/file.h"
#include "formats/bytes/commands_file.h"
#include "formats/bytes/hex.h"
#include "formats/bytes/hex_lines.h"
#include "formats/import/name_words.h"
#include "formats/import/source/literal.h"
#include "formats/input/paste.h"
#include "formats/input/telltale.h"

enum file_type file_type_of_path(const char *path)
{
    static const char *const extensions[] = {
        [FILE_TYPE_BINARY] = "bin",
        [FILE_TYPE_YAML] = "yaml yml",
        [FILE_TYPE_C] = "c h cc cpp cxx hh hpp hxx ino inl",
        [FILE_TYPE_PYTHON] = "py",
        [FILE_TYPE_RUST] = "rs",
        [FILE_TYPE_DEVICETREE] = "dts dtsi dtso overlay",
        [FILE_TYPE_GENERIC] = "go js mjs cjs ts cs java kt swift dart zig",
        [FILE_TYPE_LUA] = "lua",
    };
    const char *extension = path_extension(path);

    for (enum file_type type = 0; type < ARRAY_SIZE(extensions); type++)
        if (extensions[type] && word_is_among(extension, extensions[type]))
            return type;
    return FILE_TYPE_UNKNOWN;
}

static bool is_waveform(const char *text)
{
    for (struct lines lines = lines_start(text); lines_find(&lines); lines_skip_rest(&lines))
        if (line_telltale(lines.at) != TELLTALE_NONE)
            return true;
    return false;
}

/* Values with commas, cut out of an array: among them, 12 is decimal as it was there. */
static bool is_bare_list(const char *text)
{
    struct lexer lexer = lexer_start(LANGUAGE_C, text);
    struct lexeme first = lexer_next(&lexer);
    struct lexeme second = lexer_next(&lexer);

    return first.kind == LEXEME_NUMBER && lexeme_is(&second, ",") &&
           (strncasecmp(first.text, "0x", 2) == 0 ||
            (strncasecmp(first.text, "0b", 2) == 0 && first.length > 4));
}

static bool is_word(const struct lexeme *lexeme)
{
    return lexeme->kind == LEXEME_NAME || lexeme->kind == LEXEME_NUMBER;
}

/* What four lexemes in a row give away. Python has the fewest marks of its own. */
static enum file_type language_of(const struct lexeme at[4])
{
    if (lexeme_is(&at[0], "[") && lexeme_is(&at[1], "u8"))
        return FILE_TYPE_RUST;
    if (lexeme_is(&at[0], "=") && lexeme_is(&at[1], "[") && is_word(&at[2]) && is_word(&at[3]) &&
        at[2].length == 2 && at[3].length == 2)
        return FILE_TYPE_DEVICETREE;
    if (lexeme_is(&at[0], "local") && at[1].kind == LEXEME_NAME && lexeme_is(&at[2], "=") &&
        lexeme_is(&at[3], "{"))
        return FILE_TYPE_LUA;
    if ((lexeme_is_among(&at[0], "const let var val") && at[1].kind == LEXEME_NAME &&
         lexeme_is(&at[2], "=") &&
         lexeme_is_among(&at[3], "[ new Buffer Uint8Array byteArrayOf")) ||
        (lexeme_is(&at[0], "byte") && lexeme_is(&at[1], "[") && lexeme_is(&at[2], "]")))
        return FILE_TYPE_GENERIC;
    if ((lexeme_is(&at[0], "{") && at[1].kind != LEXEME_STRING && !lexeme_is(&at[1], "}")) ||
        (lexeme_is(&at[0], "#") && lexeme_is(&at[1], "define") && at[1].text == at[0].text + 1) ||
        (lexeme_is(&at[0], "]") && lexeme_is(&at[1], "=") && at[2].kind == LEXEME_STRING &&
         *at[2].text == '"'))
        return FILE_TYPE_C;
    if ((lexeme_is(&at[0], "=") || at[0].kind == LEXEME_END) &&
        (lexeme_is_among(&at[1], "[ ( bytes bytearray") ||
         literal_is_bytes(LANGUAGE_PYTHON, &at[1]) ||
         (lexeme_is(&at[1], "{") && at[2].kind == LEXEME_STRING)))
        return FILE_TYPE_PYTHON;
    return FILE_TYPE_UNKNOWN;
}

static enum file_type file_type_of_source(const char *text)
{
    struct lexer lexer = lexer_start(LANGUAGE_C, text);
    struct lexeme window[4] = {{.text = ""}};
    enum file_type type = FILE_TYPE_UNKNOWN;

    for (size_t i = 1; i < ARRAY_SIZE(window); i++)
        window[i] = lexer_next(&lexer);
    do {
        enum file_type seen = language_of(window);

        if (seen == FILE_TYPE_RUST || seen == FILE_TYPE_DEVICETREE)
            return seen;
        if (seen >= FILE_TYPE_GENERIC ||
            (seen != FILE_TYPE_UNKNOWN && (type == FILE_TYPE_UNKNOWN || type == FILE_TYPE_PYTHON)))
            type = seen;
        memmove(window, window + 1, sizeof(window) - sizeof(*window));
        window[ARRAY_SIZE(window) - 1] = lexer_next(&lexer);
    } while (window->kind != LEXEME_END);
    return type;
}

enum file_type file_type_of_text(const char *text)
{
    if (is_waveform(text))
        return FILE_TYPE_YAML;
    if (hex_recognise_intel(text))
        return FILE_TYPE_INTEL_HEX;
    if (hex_recognise_dump(text))
        return FILE_TYPE_DUMP;
    if (commands_file_recognise(text))
        return FILE_TYPE_COMMANDS;
    if (is_bare_list(text))
        return FILE_TYPE_C;
    return hex_recognise_plain(text) ? FILE_TYPE_PLAIN_HEX : file_type_of_source(text);
}

enum file_type file_type_of_file(const char *path, const struct buffer *contents)
{
    enum file_type type = file_type_of_path(path);
    struct buffer text = {0};
    struct error not_text;

    if (type != FILE_TYPE_UNKNOWN)
        return type;
    type = paste_read(path, contents, &text, &not_text) ? file_type_of_text(buffer_text(&text))
                                                        : FILE_TYPE_BINARY;
    buffer_free(&text);
    return type;
}

bool file_type_is_source(enum file_type type)
{
    return type >= FILE_TYPE_C;
}

enum language file_type_language(enum file_type type)
{
    static const enum language languages[] = {
        [FILE_TYPE_C] = LANGUAGE_C,
        [FILE_TYPE_PYTHON] = LANGUAGE_PYTHON,
        [FILE_TYPE_RUST] = LANGUAGE_RUST,
        [FILE_TYPE_DEVICETREE] = LANGUAGE_DEVICETREE,
        [FILE_TYPE_GENERIC] = LANGUAGE_GENERIC,
        [FILE_TYPE_LUA] = LANGUAGE_LUA,
    };

    return languages[type];
}
