/* Reading hex dumps, whose lines start with an address. */
#include <ctype.h>
#include <string.h>

#include "formats/bytes/hex.h"
#include "formats/bytes/hex_lines.h"

#define HALF_A_LINE 8 /* hexdump -C has a wider gap there */

struct dump {
    struct lines lines;
    struct buffer *bytes;
    uint32_t first_offset;
    size_t last_line_length;
    bool repeats; /* a * stands for lines like the last */
};

struct offset {
    uint32_t value;
    size_t digits;
    bool has_colon;
};

static bool take_offset(struct lines *lines, struct offset *offset)
{
    lines_take_prefix(lines);
    offset->digits = lines_digits(lines);
    if (offset->digits == 0 || offset->digits > 8)
        return false;
    offset->value = lines_take_hex(lines, offset->digits);
    offset->has_colon = *lines->at == ':';
    lines->at += offset->has_colon;
    return strchr(LINE_BLANKS "\n", *lines->at) != NULL;
}

/* "00: ..." also starts a list of commands, but there the next line does not count on from it. */
static bool next_offset_follows(struct lines lines, struct offset first)
{
    struct offset next;
    size_t count = 0;

    for (; !lines_at_end(&lines) && lines_digits(&lines) == 2; lines.at += 2)
        count++;
    lines_skip_rest(&lines);
    return first.value == 0 && count >= HALF_A_LINE && lines_find(&lines) &&
           take_offset(&lines, &next) && next.value == count;
}

bool hex_recognise_dump(const char *text)
{
    struct lines lines = lines_start(text);
    struct offset offset;

    if (!lines_find(&lines) || !take_offset(&lines, &offset) || lines_at_end(&lines))
        return false;
    if (offset.has_colon)
        return offset.digits > 2 || next_offset_follows(lines, offset);
    lines_take_prefix(&lines);
    return offset.digits >= 4 && lines_digits(&lines) > 0 && lines_digits(&lines) < offset.digits;
}

static bool reach(struct dump *dump, uint32_t offset, struct place place, struct error *error)
{
    struct buffer *bytes = dump->bytes;
    size_t step = dump->last_line_length;
    int64_t missing = (int64_t)offset - dump->first_offset - (int64_t)bytes->length;
    bool fills = dump->repeats && step > 0 && missing > 0 && missing % (int64_t)step == 0;

    dump->repeats = false;
    if (missing != 0 && !fills)
        return FAIL_AT(error, place,
                       "this line has the offset 0x%x, but the lines before it end at 0x%zx; is a "
                       "line missing or edited? Dump the file again with xxd",
                       offset, dump->first_offset + bytes->length);
    if (offset - dump->first_offset > HEX_MAX_BYTES)
        return FAIL_AT(error, place, "the dump is longer than %d bytes, which no LUT or OTP is",
                       HEX_MAX_BYTES);
    for (; missing > 0 && !bytes->failed; missing--)
        buffer_put(bytes, bytes->data[bytes->length - step]);
    return buffer_check(bytes, error);
}

static bool shows(const char *characters, const uint8_t *bytes, size_t count, size_t turned)
{
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = bytes[i ^ turned];

        if (characters[i] != (byte >= ' ' && byte <= '~' ? (char)byte : '.'))
            return false;
    }
    return true;
}

/* The column of characters stands two blanks after the digits, or after a bar. */
static bool at_characters(const struct dump *dump, size_t count)
{
    size_t gap = strspn(dump->lines.at, LINE_BLANKS);
    struct lines next = {.at = dump->lines.at + gap};

    if (*next.at == '|' || *next.at == '>')
        return true;
    if (count == HALF_A_LINE && gap == 2 && lines_digits(&next) == 2 && strchr(" \n", next.at[2]))
        return shows(next.at, dump->bytes->data + dump->bytes->length - count, count, 0);
    return count > 0 && gap >= 2;
}

/* `group` is the number of bytes that are written together. */
static bool check_characters(struct dump *dump, size_t count, size_t group, struct error *error)
{
    struct lines *lines = &dump->lines;

    lines->at += strspn(lines->at, LINE_BLANKS);
    size_t length = strcspn(lines->at, "\n");
    while (length > 0 && isspace((unsigned char)lines->at[length - 1]))
        length--;
    if (length > count + 2 && *lines->at != '#')
        return lines_fail(
            lines, "is neither bytes nor their characters; put one blank between bytes", error);
    if (count == 0 || length != count || (group != 2 && group != 4 && group != 8) || count % group)
        return true;

    const uint8_t *bytes = dump->bytes->data + dump->bytes->length - count;
    return shows(lines->at, bytes, count, 0) || !shows(lines->at, bytes, count, group - 1) ||
           FAIL_AT(error, lines_place(lines),
                   "these words are little-endian, as from xxd -e; dump the file without -e");
}

static bool read_line(struct dump *dump, struct error *error)
{
    struct lines *lines = &dump->lines;
    const struct lines start = *lines;
    struct offset offset;
    size_t count = 0;
    size_t group = 0;

    if (!take_offset(lines, &offset))
        return lines_fail(&start, "is not the offset that starts a line of a dump", error);
    if (dump->bytes->length == 0)
        dump->first_offset = offset.value;
    if (!reach(dump, offset.value, lines_place(&start), error))
        return false;
    while (!at_characters(dump, count) && !lines_at_end(lines)) {
        lines_take_prefix(lines);
        size_t digits = lines_digits(lines);

        if (digits == 0 || digits % 2 || !strchr(LINE_BLANKS "\n", lines->at[digits]))
            return lines_fail(lines, "is not hex bytes; write two digits a byte", error);
        if (digits > 2 && !offset.has_colon)
            return FAIL_AT(error, lines_place(lines),
                           "these are words in an unknown byte order, as from hexdump or od "
                           "without options; dump the file with hexdump -C or xxd");
        if (!lines_take_bytes(lines, digits / 2, dump->bytes, error))
            return false;
        group = MAX(group, digits / 2);
        count += digits / 2;
    }
    dump->last_line_length = count;
    return check_characters(dump, count, group, error);
}

bool hex_read_dump(const char *text, struct buffer *bytes, struct findings *notes,
                   struct error *error)
{
    struct dump dump = {.lines = lines_start(text), .bytes = bytes};

    for (; lines_find(&dump.lines); lines_skip_rest(&dump.lines)) {
        if (*dump.lines.at == '*')
            dump.repeats = true;
        else if (!read_line(&dump, error))
            return false;
    }
    if (dump.repeats)
        return FAIL_AT(error, lines_place(&dump.lines),
                       "the dump ends in *, so its length is unknown; is the last line missing?");
    if (dump.first_offset > 0)
        findings_note(notes, NO_PLACE, "the dump starts at 0x%x, which is taken as byte 0",
                      dump.first_offset);
    return true;
}
