/* Reading the value of a devicetree property as a list of numbers. */
#include "formats/import/source/list.h"
#include "formats/import/source/phrase.h"
#include "lutlib/base/quantity.h"

/* [11 22 0a] or [11220a]: always hex. */
static bool read_byte_string(struct phrase words, struct buffer *bytes, struct error *error)
{
    for (const struct lexeme *word = words.at; word < words.end; word++) {
        for (uint32_t i = 0; i < word->length; i += 2) {
            int high = hex_digit(word->text[i]);
            int low = i + 1 < word->length ? hex_digit(word->text[i + 1]) : -1;

            if (high < 0 || low < 0)
                return FAIL_AT(error, lexeme_place(word),
                               "'%.*s' does not belong in a devicetree byte string; write two hex "
                               "digits a byte, without 0x or commas",
                               LEXEME_TEXT(word));
            buffer_put(bytes, (uint8_t)(high << 4 | low));
        }
        if (!list_pad(bytes, (int64_t)bytes->length, lexeme_place(word), error))
            return false;
    }
    return true;
}

/* What follows `/bits/ 8 <`. */
static bool read_cells(struct source *source, struct phrase cells, struct site site,
                       struct buffer *bytes, struct error *error)
{
    while (!phrase_is_empty(cells)) {
        struct phrase cell = {cells.at, cells.at + 1};
        struct phrase inside;

        if (phrase_take_group(source, &cells, "(", &inside))
            cell.end = cells.at;
        cells.at = cell.end;
        if (!list_put_value(source, cell, site, bytes, error))
            return false;
    }
    return true;
}

static bool open_cells(struct phrase *part)
{
    static const char *const opening[] = {"/", "bits", "/", "8", "<"};

    /* One cell is how Zephyr gives a setting of one byte. */
    size_t first = phrase_length(*part) == 3 ? ARRAY_SIZE(opening) - 1 : 0;

    for (size_t i = first; i < ARRAY_SIZE(opening); i++)
        if (!phrase_take(part, opening[i]))
            return false;
    return !phrase_is_empty(*part) && lexeme_is(--part->end, ">");
}

bool list_read_devicetree(struct source *source, struct phrase value, struct site site,
                          struct buffer *bytes, struct error *error)
{
    bool ok = true;

    while (ok && !phrase_is_empty(value)) {
        struct phrase part = phrase_split(source, &value, ",");
        struct place place = lexeme_place(part.at);

        if (phrase_is_group(source, part, "[", &part))
            ok = read_byte_string(part, bytes, error);
        else if (open_cells(&part))
            ok = read_cells(source, part, site, bytes, error);
        else
            ok = FAIL_AT(error, place, "this is neither [bytes] nor /bits/ 8 <bytes>");
    }
    return ok;
}
