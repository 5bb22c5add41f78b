#include "formats/base/json.h"

#include <string.h>

#include "formats/base/text.h"

/* Enough for any figure of ours, and few enough that 0.1 stays 0.1. */
#define REAL_DIGITS JSON_REAL_PRECISION(12)

json_t *json_from_text(const char *text)
{
    if (!text)
        return json_null();

    const uint8_t *next = (const uint8_t *)text;
    const uint8_t *end = next + strlen(text);
    struct buffer valid = {0};

    while (next < end) {
        size_t size = text_character_length(next, (size_t)(end - next));

        if (size == 0)
            buffer_printf(&valid, "\\x%02x", *next);
        else
            buffer_append(&valid, next, size);
        next += MAX(size, 1);
    }
    json_t *string = valid.failed ? NULL : json_string(buffer_text(&valid));
    buffer_free(&valid);
    return string;
}

static json_t *integer_if(bool known, uint32_t number)
{
    return known ? json_integer(number) : json_null();
}

static json_t *json_from_finding(const struct finding *finding)
{
    struct place place = finding->place;

    return json_pack("{s:s?, s:s, s:o, s:o, s:o, s:o, s:o}", "check", finding->check, "severity",
                     severity_name(finding->severity), "message", json_from_text(finding->message),
                     "line", integer_if(place.line > 0, place.line), "column",
                     integer_if(place.line > 0, MAX(place.column, 1)), "offset",
                     integer_if(place.has_offset, place.offset), "waived",
                     json_from_text(finding->waiver));
}

json_t *json_from_findings(const struct findings *findings)
{
    json_t *list = findings->failed ? NULL : json_array();

    for (size_t i = 0; i < findings->count; i++) {
        if (json_array_append_new(list, json_from_finding(&findings->items[i])) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}

/* JSON lets DEL and the C1 controls stand in a string as they are, but a terminal obeys them. */
static int append_text(const char *text, size_t length, void *out)
{
    const uint8_t *bytes = (const uint8_t *)text;
    size_t plain = 0;

    for (size_t at = 0; at < length; at++) {
        bool is_c1 = bytes[at] == 0xc2 && at + 1 < length && bytes[at + 1] < 0xa0;

        if (!is_c1 && bytes[at] != 0x7f)
            continue;
        buffer_append(out, bytes + plain, at - plain);
        at += is_c1;
        buffer_printf(out, "\\u%04X", bytes[at]);
        plain = at + 1;
    }
    buffer_append(out, bytes + plain, length - plain);
    return 0;
}

static void put(struct buffer *out, json_t *value, size_t flags)
{
    if (json_dump_callback(value, append_text, out, flags | JSON_ENCODE_ANY | REAL_DIGITS) != 0)
        out->failed = true;
    json_decref(value);
}

void json_put(struct buffer *out, json_t *value)
{
    put(out, value, 0);
}

void json_put_document(struct buffer *out, json_t *value)
{
    put(out, value, JSON_INDENT(2));
    buffer_put(out, '\n');
}
