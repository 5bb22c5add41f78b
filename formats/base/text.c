#include "formats/base/text.h"

#include <iconv.h>
#include <string.h>

size_t text_character_length(const uint8_t *bytes, size_t length)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};

    if (length == 0 || bytes[0] < 0x80)
        return MIN(length, 1);
    size_t size = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || size > length)
        return 0;

    uint32_t code = bytes[0] & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    bool excluded = (code >= 0xd800 && code <= 0xdfff) || code == 0xfffe || code == 0xffff;
    return code < least[size] || code > 0x10ffff || excluded ? 0 : size;
}

static bool is_c1_control(const uint8_t *character, size_t size)
{
    return size == 2 && character[0] == 0xc2 && character[1] < 0xa0;
}

static bool starts_with(const uint8_t *bytes, size_t length, const char *mark, size_t size)
{
    return length >= size && memcmp(bytes, mark, size) == 0;
}

/* Web pages and PDFs have no-break spaces, and CJK keyboards wide ones. Nobody can see that. */
static bool is_other_space(const uint8_t *character, size_t size)
{
    return starts_with(character, size, "\u00a0", 2) || starts_with(character, size, "\u202f", 3) ||
           starts_with(character, size, "\u3000", 3);
}

/* Without a byte-order mark, UTF-16 shows in its first characters: ASCII, each beside a zero. */
static bool opens_as_utf16(const uint8_t *bytes, size_t length, size_t low)
{
    enum {
        SAMPLE = 8
    };

    if (length < SAMPLE || length % 2)
        return false;
    for (size_t i = 0; i < SAMPLE; i += 2)
        if (bytes[i + 1 - low] != 0 || bytes[i + low] < '\t' || bytes[i + low] > '~')
            return false;
    return true;
}

static const char *wide_encoding(const uint8_t *bytes, size_t length)
{
    if (starts_with(bytes, length, "\xff\xfe\0\0", 4))
        return "UTF-32LE";
    if (starts_with(bytes, length, "\0\0\xfe\xff", 4))
        return "UTF-32BE";
    if (starts_with(bytes, length, "\xff\xfe", 2) || opens_as_utf16(bytes, length, 0))
        return "UTF-16LE";
    if (starts_with(bytes, length, "\xfe\xff", 2) || opens_as_utf16(bytes, length, 1))
        return "UTF-16BE";
    return NULL;
}

static bool convert(const char *encoding, const uint8_t *bytes, size_t length, struct buffer *out,
                    struct error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    char *next = (char *)bytes;
    size_t left = length;

    if ((intptr_t)converter == -1)
        return FAIL(error, STATUS_USAGE, "this system cannot read %s; save it as UTF-8", encoding);
    for (size_t before = 0; left > 0 && left != before;) {
        char chunk[4096];
        char *end = chunk;
        size_t room = sizeof(chunk);

        before = left;
        iconv(converter, &next, &left, &end, &room);
        buffer_append(out, chunk, sizeof(chunk) - room);
    }
    iconv_close(converter);
    if (left > 0)
        return FAIL_AT(error, place_at_offset(length - left),
                       "the %s text is broken here; save the file again as UTF-8", encoding);
    return buffer_check(out, error);
}

static bool normalise(const uint8_t *bytes, size_t length, struct buffer *text, struct error *error)
{
    const uint8_t dos_end_of_file = 0x1a;
    size_t at = starts_with(bytes, length, "\ufeff", 3) ? 3 : 0;

    length -= length > at && bytes[length - 1] == dos_end_of_file;
    while (at < length) {
        uint8_t byte = bytes[at];
        size_t size = text_character_length(bytes + at, length - at);

        if (byte == '\r') {
            buffer_put(text, '\n');
            size += at + 1 < length && bytes[at + 1] == '\n';
        } else if (byte < ' ' && byte != '\n' && byte != '\t' && byte != '\f') {
            return FAIL_AT(error, place_at_offset(at),
                           "this is not a text file: it has the control character 0x%02x", byte);
        } else if (is_other_space(bytes + at, size)) {
            buffer_put(text, ' ');
        } else if (size == 0 || is_c1_control(bytes + at, size)) {
            buffer_puts(text, TEXT_REPLACEMENT);
            /* A GBK character can end in 0x5c, which must not pass for a line continuation. */
            size = at + 1 < length && bytes[at + 1] == '\\' ? 2 : MAX(size, 1);
        } else {
            buffer_append(text, bytes + at, size);
        }
        at += size;
    }
    return buffer_check(text, error);
}

bool text_decode(const uint8_t *bytes, size_t length, struct buffer *text, struct error *error)
{
    const char *encoding = wide_encoding(bytes, length);
    struct buffer narrow = {0};

    if (!encoding)
        return normalise(bytes, length, text, error);
    bool ok = convert(encoding, bytes, length, &narrow, error) &&
              normalise(narrow.data, narrow.length, text, error);
    buffer_free(&narrow);
    return ok;
}

size_t text_printable_length(const uint8_t *bytes, size_t length)
{
    size_t size = text_character_length(bytes, length);

    return size == 0 || bytes[0] < ' ' || bytes[0] == 0x7f || is_c1_control(bytes, size) ? 0 : size;
}

void text_put_printable(struct buffer *out, const char *text)
{
    const uint8_t *next = (const uint8_t *)text;
    const uint8_t *end = next + strlen(text);

    while (next < end) {
        size_t size = text_printable_length(next, (size_t)(end - next));

        if (size == 0)
            buffer_printf(out, "\\x%02x", *next);
        else
            buffer_append(out, next, size);
        next += MAX(size, 1);
    }
}
