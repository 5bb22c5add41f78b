#include "formats/bytes/hex_lines.h"

#include <string.h>
#include <strings.h>

#include "formats/bytes/hex.h"
#include "lutlib/base/quantity.h"

#define LONGEST_WORD_SHOWN 20
#define CONFLICT_MARK_LENGTH 7

struct lines lines_start(const char *text)
{
    return (struct lines){text, text, 1};
}

struct place lines_place(const struct lines *lines)
{
    return place_at_line(lines->number, (size_t)(lines->at - lines->line_start) + 1);
}

void lines_skip_rest(struct lines *lines)
{
    lines->at += strcspn(lines->at, "\n");
}

bool lines_at_end(struct lines *lines)
{
    lines->at += strspn(lines->at, LINE_BLANKS);
    if (*lines->at == '#' || strncmp(lines->at, "//", 2) == 0)
        lines_skip_rest(lines);
    return *lines->at == '\n' || !*lines->at;
}

bool lines_next(struct lines *lines)
{
    lines_skip_rest(lines);
    if (!*lines->at)
        return false;
    lines->line_start = ++lines->at;
    lines->number++;
    return true;
}

bool lines_find(struct lines *lines)
{
    while (lines_at_end(lines))
        if (!lines_next(lines))
            return false;
    return true;
}

bool lines_at_conflict(const struct lines *lines)
{
    const char mark[] = {*lines->at, '\0'};

    return strchr("<=>|", *mark) && strspn(lines->at, mark) == CONFLICT_MARK_LENGTH &&
           strchr(" \n", lines->at[CONFLICT_MARK_LENGTH]);
}

bool lines_refuse_conflict(const struct lines *lines, struct error *error)
{
    return !lines_at_conflict(lines) ||
           FAIL_AT(error, lines_place(lines), "this is a conflict marker; finish the merge");
}

bool lines_take_prefix(struct lines *lines)
{
    bool found = strncasecmp(lines->at, "0x", 2) == 0;

    lines->at += found ? 2 : 0;
    return found;
}

size_t lines_digits(const struct lines *lines)
{
    size_t count = 0;

    while (hex_digit(lines->at[count]) >= 0)
        count++;
    return count;
}

uint32_t lines_take_hex(struct lines *lines, size_t digits)
{
    uint32_t value = 0;

    while (digits-- > 0)
        value = value << 4 | (uint32_t)hex_digit(*lines->at++);
    return value;
}

bool lines_take_bytes(struct lines *lines, size_t count, struct buffer *bytes, struct error *error)
{
    if (bytes->length + count > HEX_MAX_BYTES)
        return FAIL_AT(
            error, lines_place(lines),
            "there are more than %d bytes, which no LUT or OTP has; is it the right file?",
            HEX_MAX_BYTES);
    while (count-- > 0)
        buffer_put(bytes, (uint8_t)lines_take_hex(lines, 2));
    return buffer_check(bytes, error);
}

bool lines_fail(const struct lines *lines, const char *complaint, struct error *error)
{
    size_t length = MIN(strcspn(lines->at, LINE_BLANKS "\n,;"), LONGEST_WORD_SHOWN);

    while ((lines->at[length] & 0xc0) == 0x80)
        length++;
    return FAIL_AT(error, lines_place(lines), "'%.*s' %s", (int)MAX(length, 1), lines->at,
                   complaint);
}
