#include "formats/input/paste.h"

#include <ctype.h>
#include <string.h>

#include "formats/base/text.h"
#include "formats/bytes/hex.h"
#include "formats/input/file_type.h"

#define DIGITS "0123456789"
#define BYTES_PER_STRAY 5
#define LONGEST_BRACKET 48

static size_t line_length(const char *line)
{
    return strcspn(line, "\n");
}

static char *next_line(char *line)
{
    line += line_length(line);
    return line + (*line == '\n');
}

static void blank_line(char *line)
{
    memset(line, ' ', line_length(line));
}

static bool is_empty(const char *line)
{
    return strspn(line, " \t") == line_length(line);
}

static bool starts_with(const char *line, const char *start)
{
    return strncmp(line, start, strlen(start)) == 0;
}

/* ESC [ 0;32 m */
static size_t colour_code_length(const uint8_t *bytes, size_t length)
{
    size_t end = 2;

    if (length < 3 || bytes[0] != '\033' || bytes[1] != '[')
        return 0;
    while (end < length && (isdigit(bytes[end]) || bytes[end] == ';'))
        end++;
    return end < length && bytes[end] == 'm' ? end + 1 : 0;
}

bool paste_decode(const uint8_t *bytes, size_t length, struct buffer *text, struct error *error)
{
    struct buffer plain = {0};

    if (!memchr(bytes, '\033', length))
        return text_decode(bytes, length, text, error);
    for (size_t at = 0; at < length;) {
        size_t code = colour_code_length(bytes + at, length - at);

        if (code == 0)
            buffer_put(&plain, bytes[at]);
        at += MAX(code, 1);
    }
    bool ok = buffer_check(&plain, error) &&
              text_decode((const uint8_t *)buffer_text(&plain), plain.length, text, error);
    buffer_free(&plain);
    return ok;
}

bool paste_is_nearly_text(const uint8_t *bytes, size_t length)
{
    size_t strays = 0;

    for (size_t i = 0; i < length; i++)
        strays += !isprint(bytes[i]) && !isspace(bytes[i]);
    return strays <= length / BYTES_PER_STRAY && memchr(bytes, '\n', length);
}

static bool is_fence(const char *line)
{
    line += strspn(line, " ");
    return starts_with(line, "```") || starts_with(line, "~~~");
}

/* The fences between two listings stay, to keep them apart. So does prose that may be source. */
static void unwrap_fences(char *text)
{
    char *fences[2] = {NULL};
    size_t count = 0;

    for (char *line = text; *line; line = next_line(line))
        if (is_fence(line) && count++ < ARRAY_SIZE(fences))
            fences[count - 1] = line;
    if (count != ARRAY_SIZE(fences))
        return;

    char *after = next_line(fences[1]);
    char kept = *fences[0];
    *fences[0] = '\0';
    bool has_source = file_type_is_source(file_type_of_text(text)) ||
                      file_type_is_source(file_type_of_text(after));
    *fences[0] = kept;
    for (char *line = text; *line; line = next_line(line))
        if (is_fence(line) || (!has_source && (line < fences[0] || line >= after)))
            blank_line(line);
}

static bool is_diff(char *text)
{
    bool adds = false;
    bool all_are_marked = true;

    for (char *line = text; *line; line = next_line(line)) {
        if (starts_with(line, "@@ -"))
            return true;
        adds |= *line == '+' && !starts_with(line, "+--");
        all_are_marked &= strchr("+- \t\n", *line) != NULL;
    }
    return adds && all_are_marked;
}

/* Where lines are missing before a hunk its @@ stays, so that no list is read across the gap. */
static void unwrap_diff(char *text)
{
    char *first_hunk = strstr(text, "@@ -");

    for (char *line = text; *line; line = next_line(line)) {
        const char *new_start = starts_with(line, "@@ -") ? line + strcspn(line, "+\n") : NULL;

        if (new_start) {
            bool is_whole = starts_with(new_start, "+1,") || starts_with(new_start, "+1 ");

            blank_line(is_whole ? line : line + 2);
        } else if ((first_hunk && line < first_hunk) || starts_with(line, "+++ ") ||
                   !strchr("+ \t", *line)) {
            blank_line(line);
        } else if (*line == '+') {
            *line = ' ';
        }
    }
}

/* How much of the text has the shape of the pattern, in which 9 is any digit: all of it, or 0. */
static size_t shape_length(const char *text, const char *pattern)
{
    for (size_t i = 0; pattern[i]; i++)
        if (pattern[i] == '9' ? !isdigit((unsigned char)text[i]) : text[i] != pattern[i])
            return 0;
    return strlen(pattern);
}

/* "12:34:56.789 -> " or "2024-05-06 12:34:56". Alone, 12:34:56 is three bytes. */
static size_t clock_length(const char *text)
{
    size_t date = shape_length(text, "9999-99-99 ") + shape_length(text, "9999-99-99T");
    size_t end = date + shape_length(text + date, "99:99:99");
    size_t bare = end;

    if (end == date)
        return 0;
    if (text[end] == '.' || (date && text[end] == ','))
        end += 1 + strspn(text + end + 1, DIGITS "Z");
    end += shape_length(text + end, " ->") + shape_length(text + end, " >");
    return date || end > bare ? end : 0;
}

/* "[  12.345678]", "[12:34:56]", "[D]" or "[epd:042]", but not a list or an index. */
static size_t bracket_length(const char *text)
{
    size_t end = strcspn(text, "]\n");
    const char *inside = text + 1 + (*text ? strspn(text + 1, " ") : 0);

    if (*text != '[' || text[end] != ']' || end > LONGEST_BRACKET ||
        (strcspn(text, ":") > end && inside + strcspn(inside, " ,") < text + end))
        return 0;
    end++;
    return strchr("=,", text[end + strspn(text + end, " ")]) ? 0 : end + (text[end] == ':');
}

/* ESP-IDF's "I (1234) epd:" and Zephyr's "<inf> epd:". */
static size_t tag_length(const char *text)
{
    size_t end = 0;

    if (*text && strchr("EWIDV", *text) && starts_with(text + 1, " (")) {
        end = 3 + strspn(text + 3, DIGITS ":.");
        end = starts_with(text + end, ") ") ? end + 2 : 0;
    } else if (*text == '<' && strcspn(text, ">\n") == 4 && starts_with(text + 4, "> ")) {
        end = 6;
    }
    if (end == 0)
        return 0;

    size_t tag = strcspn(text + end, " :\n");
    return text[end + tag] == ':' ? end + tag + 1 : end;
}

static size_t prefix_length(const char *line)
{
    size_t end = 0;

    for (size_t part = 1; part > 0; end += part) {
        size_t gap = strspn(line + end, " \t");
        const char *at = line + end + gap;

        part = clock_length(at) + bracket_length(at) + tag_length(at);
        part += part ? gap : 0;
    }
    return end;
}

/* Source code and YAML have brackets of their own, though not on most lines. */
static bool unwrap_prefixes(char *text)
{
    enum file_type type = file_type_of_text(text);
    size_t prefixed = 0;
    size_t bare = 0;

    for (char *line = text; *line; line = next_line(line))
        *(prefix_length(line) ? &prefixed : &bare) += !is_empty(line);
    if (prefixed <= bare && (type == FILE_TYPE_YAML || file_type_is_source(type)))
        return false;
    for (char *line = text; *line; line = next_line(line))
        memset(line, ' ', prefix_length(line));
    return prefixed > 0;
}

/* A dump has addresses, which say where it starts whatever stands above it. */
static bool unwrap_dump(char *text)
{
    char *start = text;

    for (int skipped = 0; *start && skipped < 20; skipped++, start = next_line(start)) {
        if (!hex_recognise_dump(start) && !hex_recognise_intel(start))
            continue;
        for (char *line = text; line < start; line = next_line(line))
            blank_line(line);
        return true;
    }
    return false;
}

bool paste_unwrap(struct buffer *text, const struct controller *controller, struct findings *notes,
                  struct error *error)
{
    char *lines = (char *)text->data;

    if (text->length == 0)
        return true;
    unwrap_fences(lines);
    if (is_diff(lines)) {
        findings_note(notes, NO_PLACE, "this is a diff; read its new side");
        unwrap_diff(lines);
        return true;
    }

    bool is_log = unwrap_prefixes(lines);
    enum file_type type = file_type_of_text(lines);
    if (type == FILE_TYPE_UNKNOWN ? unwrap_dump(lines) : !is_log || type != FILE_TYPE_PLAIN_HEX)
        return true;
    return paste_gather_rows(text, controller, notes, error);
}

bool paste_read(const char *path, const struct buffer *contents, struct buffer *text,
                struct error *error)
{
    const uint8_t *bytes = (const uint8_t *)buffer_text(contents);

    if (file_type_of_path(path) != FILE_TYPE_UNKNOWN)
        return text_decode(bytes, contents->length, text, error);
    return paste_decode(bytes, contents->length, text, error) &&
           paste_unwrap(text, NULL, NULL, error);
}
