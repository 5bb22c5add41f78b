#include "programmer/line/id_template.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "lutlib/base/names.h"
#include "lutlib/base/quantity.h"

#define SERIAL_MAX_DIGITS 16

static const char *const field_names[] = {"serial", "scan", "hook", "yyyy", "yy",
                                          "mm",     "dd",   "ww",   NULL};
static const struct template_part named_parts[] = {
    {.field = TEMPLATE_SERIAL},
    {.field = TEMPLATE_SCAN, .width = 1},
    {.field = TEMPLATE_SCAN, .width = 1, .is_from_hook = true},
    {.field = TEMPLATE_YEAR, .width = 4},
    {.field = TEMPLATE_YEAR, .width = 2},
    {.field = TEMPLATE_MONTH, .width = 2},
    {.field = TEMPLATE_DAY, .width = 2},
    {.field = TEMPLATE_WEEK, .width = 2},
};

static bool is_printable(char character)
{
    return character >= ' ' && character <= '~';
}

static size_t count_parts(const struct id_template *form, enum template_field field)
{
    size_t count = 0;

    for (size_t i = 0; i < form->part_count; i++)
        count += form->parts[i].field == field;
    return count;
}

static size_t count_characters(const struct id_template *form)
{
    size_t count = 0;

    for (size_t i = 0; i < form->part_count; i++)
        count += (size_t)form->parts[i].width;
    return count;
}

/* `format` is what follows the colon: "5", "8x", or nothing. */
static bool parse_serial(char *format, int64_t last_serial, struct place place,
                         struct template_part *part, struct error *error)
{
    size_t digits = strspn(format, "0123456789");
    bool in_hex = names_equal(format + digits, "x");

    if (format[digits] && !in_hex)
        return FAIL_AT(error, place, "write the serial as {serial:5}, or {serial:5x} for hex");
    if (last_serial < 0)
        return FAIL_AT(error, place, "{serial} needs a range; add a line like 'serials: 1-50000'");

    int needed = snprintf(NULL, 0, in_hex ? "%" PRIX64 : "%" PRIu64, (uint64_t)last_serial);
    int64_t width = needed;
    format[digits] = '\0';
    if (digits > 0 && !integer_parse(format, 1, SERIAL_MAX_DIGITS, place, &width, error)) {
        error_prefix(error, "the width of {serial}: ");
        return false;
    }
    if (width < needed)
        return FAIL_AT(error, place,
                       "serial %" PRId64 " needs %d digits, but the ID gives it %" PRId64
                       "; widen {serial} or shorten the range",
                       last_serial, needed, width);
    part->field = in_hex ? TEMPLATE_SERIAL_HEX : TEMPLATE_SERIAL;
    part->width = (int)width;
    return true;
}

static bool parse_field(const char **cursor, int64_t last_serial, struct place place,
                        struct template_part *part, struct error *error)
{
    size_t length = strcspn(*cursor + 1, "}");
    char name[32];
    int index;

    if ((*cursor)[length + 1] != '}' || length >= sizeof(name))
        return FAIL_AT(error, place, "a '{' is not closed; write '{{' for the character itself");
    snprintf(name, sizeof(name), "%.*s", (int)length, *cursor + 1);
    *cursor += length + 2;

    char *format = name + strcspn(name, ":");
    if (*format)
        *format++ = '\0';
    if (!names_choose(field_names, "ID field", name, place, &index, error))
        return false;
    *part = named_parts[index];
    if (part->field == TEMPLATE_SERIAL)
        return parse_serial(format, last_serial, place, part, error);
    return !*format || FAIL_AT(error, place, "{%s} takes no width; remove ':%s'", name, format);
}

static bool parse_literal(const char **cursor, bool is_hex, struct place place,
                          struct template_part *part, struct error *error)
{
    char character = *(*cursor)++;

    if (!is_printable(character))
        return FAIL_AT(error, place,
                       "an ID is printable ASCII; retype any curly quote or long dash, and for "
                       "other bytes write 'id: {hex: \"...\"}'");
    if (strchr("{}", character) && *(*cursor)++ != character)
        return FAIL_AT(error, place, "a '}' closes nothing; write '}}' for the character itself");
    if (is_hex && hex_digit(character) < 0)
        return FAIL_AT(error, place, "'%c' is not a hex digit", character);
    *part = (struct template_part){.field = TEMPLATE_LITERAL, .width = 1, .literal = character};
    return true;
}

static bool check_whole(const struct id_template *form, struct place place, struct error *error)
{
    size_t scans = count_parts(form, TEMPLATE_SCAN);
    size_t fields = form->part_count - count_parts(form, TEMPLATE_LITERAL);

    if (scans + count_parts(form, TEMPLATE_SERIAL) + count_parts(form, TEMPLATE_SERIAL_HEX) == 0)
        return FAIL_AT(error, place,
                       "every panel would get the same ID; put {serial} in it, or {scan} for a "
                       "barcode");
    if (scans > 0 && fields > 1)
        return FAIL_AT(error, place,
                       "{%s} must be the only field, so that a label always gives the same ID",
                       template_asks_hook(form) ? "hook" : "scan");
    if (form->is_hex && scans == 0 && count_characters(form) % 2 != 0)
        return FAIL_AT(error, place, "the ID has %zu hex digits, which is not whole bytes",
                       count_characters(form));
    return true;
}

bool template_parse(const char *text, bool is_hex, int64_t last_serial, struct place place,
                    struct id_template *form, struct error *error)
{
    *form = (struct id_template){.is_hex = is_hex};
    while (*text) {
        struct template_part part;

        if (is_hex && *text == ' ') {
            text++;
            continue;
        }
        if (!(text[0] == '{' && text[1] != '{'
                  ? parse_field(&text, last_serial, place, &part, error)
                  : parse_literal(&text, is_hex, place, &part, error)))
            return false;
        if (count_characters(form) + (size_t)part.width > TEMPLATE_MAX_CHARACTERS)
            return FAIL_AT(error, place, "the ID is longer than %d characters; shorten it",
                           TEMPLATE_MAX_CHARACTERS);
        form->parts[form->part_count++] = part;
    }
    return check_whole(form, place, error);
}

bool template_asks_hook(const struct id_template *form)
{
    for (size_t i = 0; i < form->part_count; i++)
        if (form->parts[i].is_from_hook)
            return true;
    return false;
}

bool template_scans(const struct id_template *form)
{
    return count_parts(form, TEMPLATE_SCAN) > 0;
}

size_t template_length(const struct id_template *form)
{
    return form->is_hex ? (count_characters(form) + 1) / 2 : count_characters(form);
}

static bool check_scan(const char *scan, struct error *error)
{
    if (!scan || !scan[0])
        return FAIL(error, STATUS_INVALID, "the barcode is empty; scan it again");
    for (; *scan; scan++)
        if (!is_printable(*scan))
            return FAIL(error, STATUS_INVALID,
                        "the barcode has the byte 0x%02x, which is not printable ASCII; check the "
                        "scanner's prefix, suffix and keyboard layout",
                        (unsigned char)*scan);
    return true;
}

/* Returns the length that the part needs, as snprintf() does. */
static size_t render_part(const struct id_template *form, const struct template_part *part,
                          const struct template_values *values, char *out, size_t size)
{
    const struct tm *date = &values->date;
    char text[24] = {part->literal};

    switch (part->field) {
    case TEMPLATE_LITERAL:
        break;
    case TEMPLATE_SCAN:
        return (size_t)snprintf(out, size, "%s", values->scan);
    case TEMPLATE_SERIAL:
        return (size_t)snprintf(out, size, "%0*" PRId64, part->width, values->serial);
    case TEMPLATE_SERIAL_HEX:
        return (size_t)snprintf(out, size, "%0*" PRIX64, part->width, (uint64_t)values->serial);
    case TEMPLATE_YEAR:
        /* Around New Year, an ISO week can belong to the neighbouring year. */
        strftime(text, sizeof(text), count_parts(form, TEMPLATE_WEEK) ? "%G" : "%Y", date);
        return (size_t)snprintf(out, size, "%s", text + 4 - part->width);
    case TEMPLATE_MONTH:
        strftime(text, sizeof(text), "%m", date);
        break;
    case TEMPLATE_DAY:
        strftime(text, sizeof(text), "%d", date);
        break;
    case TEMPLATE_WEEK:
        strftime(text, sizeof(text), "%V", date);
        break;
    }
    return (size_t)snprintf(out, size, "%s", text);
}

bool template_render(const struct id_template *form, const struct template_values *values,
                     struct unit_id *id, struct error *error)
{
    char text[TEMPLATE_MAX_CHARACTERS + 1] = "";
    size_t length = 0;

    if (template_scans(form) && !check_scan(values->scan, error))
        return false;
    for (size_t i = 0; i < form->part_count; i++) {
        length += render_part(form, &form->parts[i], values, text + length, sizeof(text) - length);
        if (length >= sizeof(text))
            return FAIL(error, STATUS_INVALID,
                        "the ID is longer than %d characters; was the right barcode scanned?",
                        TEMPLATE_MAX_CHARACTERS);
    }
    *id = (struct unit_id){.length = length};
    if (form->is_hex)
        return hex_parse(text, NO_PLACE, id->bytes, sizeof(id->bytes), &id->length, error);
    memcpy(id->bytes, text, length);
    return true;
}

static int character_at(const struct id_template *form, const struct unit_id *id, size_t index)
{
    if (!form->is_hex)
        return id->bytes[index];
    return "0123456789ABCDEF"[id->bytes[index / 2] >> (index % 2 ? 0 : 4) & 0x0f];
}

static bool part_takes(const struct template_part *part, bool is_hex, int character)
{
    if (part->field == TEMPLATE_LITERAL)
        return character == (is_hex ? toupper(part->literal) : part->literal);
    return part->field == TEMPLATE_SERIAL_HEX ? isxdigit(character) : isdigit(character);
}

bool template_matches(const struct id_template *form, const struct unit_id *id)
{
    size_t index = 0;

    if (template_scans(form) || id->length < template_length(form))
        return false;
    for (size_t i = 0; i < form->part_count; i++)
        for (int column = 0; column < form->parts[i].width; column++)
            if (!part_takes(&form->parts[i], form->is_hex, character_at(form, id, index++)))
                return false;
    return true;
}
