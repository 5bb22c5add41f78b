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

static bool read_word(struct lines *lines, bool wants_prefix, struct buffer *bytes,
                      struct error *error)
{
    const struct lines word = *lines;
    bool has_prefix = lines_take_prefix(lines);
    size_t digits = lines_digits(lines);

    if (digits == 0 || !ends_word(lines->at + digits) || (!has_prefix && digits % 2))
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

    (void)notes;
    lines_find(&lines);
    bool wants_prefix = lines_take_prefix(&(struct lines){.at = lines.at});
    while (lines_find(&lines)) {
        if (strchr(SEPARATORS, *lines.at))
            lines.at++;
        else if (!read_word(&lines, wants_prefix, bytes, error))
            return false;
    }
    return true;
}
