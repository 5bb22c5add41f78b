#include "programmer/ledger/csv.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "formats/base/text.h"

#define FORMULA_STARTS "=+-@"

/* A spreadsheet would drop the zeros of 00042, and round 1234e5 or twenty digits of hex. */
static bool looks_like_number(const char *text)
{
    char *end;

    if (strspn(text, " 0123456789.eE+-") != strlen(text))
        return false;
    (void)strtod(text, &end);
    return end != text && end[strspn(end, " ")] == '\0';
}

/* Text that starts with the mark gets one too, so that taking one off always restores it. */
static bool needs_text_mark(const char *text)
{
    char first = text[strspn(text, " ")];

    return text[0] == '\'' || (first && strchr(FORMULA_STARTS, first)) || looks_like_number(text);
}

static void put_text(struct buffer *out, const char *raw)
{
    struct buffer printable = {0};

    text_put_printable(&printable, raw);
    const char *text = buffer_text(&printable);
    bool quoted = strpbrk(text, "\",;");
    buffer_puts(out, quoted ? "\"" : "");
    buffer_puts(out, needs_text_mark(text) ? "'" : "");
    for (; *text; text++) {
        if (*text == '"')
            buffer_put(out, '"');
        buffer_put(out, (uint8_t)*text);
        /* Where the list separator is a semicolon, a spreadsheet starts a new cell here. */
        if (*text == ';' && text[1] && strchr(FORMULA_STARTS, text[1]))
            buffer_put(out, ' ');
    }
    buffer_puts(out, quoted ? "\"" : "");
    out->failed |= printable.failed;
    buffer_free(&printable);
}

void csv_put_header(struct buffer *out)
{
    for (const struct record_field *field = record_fields; field->name; field++)
        buffer_printf(out, "%s%s", field->name, field[1].name ? "," : "\r\n");
}

void csv_put_record(struct buffer *out, const struct record *record)
{
    for (const struct record_field *field = record_fields; field->name; field++) {
        if (!field_is_number(field))
            put_text(out, record_text(record, field));
        else if (record_number(record, field) != RECORD_NO_NUMBER)
            buffer_printf(out, "%" PRId64, record_number(record, field));
        buffer_puts(out, field[1].name ? "," : "\r\n");
    }
}
