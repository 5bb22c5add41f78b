/* Reading hex digits that have no addresses. */
#include <string.h>

#include "formats/bytes/hex.h"
#include "formats/bytes/hex_lines.h"

#define SEPARATORS ",;:"

static bool ends_word(const char *at)
{
    return strchr(LINE_BLANKS SEPARATORS "\n#/", *at) != NULL;
}

bool hex_recognise_plain(const char *text)
{
    struct lines lines = lines_start(text);

    lines_find(&lines);
    lines_take_prefix(&lines);
    return lines_digits(&lines) > 0 && ends_word(lines.at + lines_digits(&lines));
}

/*
 * As Arduino's Serial.print(b, HEX) writes: no byte has a zero in front. Only a letter somewhere
 * tells that from decimal.
 */
static bool drops_zeros(const char *text)
{
    bool has_letter = false;

    for (struct lines lines = lines_start(text); lines_find(&lines);) {
        size_t digits = lines_digits(&lines);

        if (digits > 2 || (digits == 2 && *lines.at == '0'))
            return false;
        has_letter |= strspn(lines.at, "0123456789") < digits;
        lines.at += MAX(digits, 1);
    }
    return has_letter;
}

static bool read_word(struct lines *lines, bool wants_prefix, bool may_be_short,
                      struct buffer *bytes, struct error *error)
{
    const struct lines word = *lines;
    bool has_prefix = lines_take_prefix(lines);
    size_t digits = lines_digits(lines);

    if (digits == 0 || !ends_word(lines->at + digits) ||
        (!has_prefix && digits % 2 && !may_be_short))
        return lines_fail(&word,
                          "is not hex bytes; write two digits a byte, or put decimal numbers "
                          "between { and }",
                          error);
    if (has_prefix != wants_prefix)
        return lines_fail(&word, "could be hex or decimal; write 0x before every byte, or none",
                          error);
    if (has_prefix && digits > 2)
        return lines_fail(&word, "is more than a byte, so the order is unknown; write each byte",
                          error);
    if (digits > 1)
        return lines_take_bytes(lines, digits / 2, bytes, error);
    buffer_put(bytes, (uint8_t)lines_take_hex(lines, 1));
    return lines_take_bytes(lines, 0, bytes, error);
}

bool hex_read_plain(const char *text, struct buffer *bytes, struct findings *notes,
                    struct error *error)
{
    struct lines lines = lines_start(text);
    bool may_be_short = drops_zeros(text);

    (void)notes;
    lines_find(&lines);
    bool wants_prefix = lines_take_prefix(&(struct lines){.at = lines.at});
    while (lines_find(&lines)) {
        if (strchr(SEPARATORS, *lines.at))
            lines.at++;
        else if (!read_word(&lines, wants_prefix, may_be_short, bytes, error))
            return false;
    }
    return true;
}
