#include "formats/import/stream.h"

#include "formats/bytes/guess_controller.h"

#include <string.h>

enum {
    DELAY_MARK = 0xff, /* opcode first: followed by milliseconds */
    END_MARK = 0xfe,
    DELAY_BIT = 0x80,
    LEAST_LONE_MARK = 0xfc, /* count first: wait, reset and the like */
};

static bool add(struct stream *stream, uint8_t opcode)
{
    if (stream->count == STREAM_MAX_COMMANDS)
        return false;
    stream->commands[stream->count++] =
        (struct command){.opcode = opcode, .data = stream->data + stream->length};
    return true;
}

static void add_data(struct stream *stream, const uint8_t *bytes, size_t length)
{
    memcpy(stream->data + stream->length, bytes, length);
    stream->length += length;
    stream->commands[stream->count - 1].length += length;
}

/* Drivers send a few bytes more or fewer than the chip takes, but not half or twice as many. */
static bool suits_table(const struct layout *layout, uint8_t opcode, size_t length)
{
    int table = layout_find_table(layout, opcode);

    return table >= 0 && length > layout->tables[table].length / 2U &&
           length < layout->tables[table].length * 2U;
}

static bool parse_opcode_first(const struct layout *layout, const uint8_t *bytes, size_t length,
                               struct stream *stream)
{
    size_t at = 0;

    (void)layout;
    while (at + 1 < length && bytes[at] != END_MARK) {
        size_t count = bytes[at] == DELAY_MARK ? 0 : bytes[at + 1];

        if (at + 2 + count > length)
            return false;
        if (bytes[at] != DELAY_MARK) {
            if (!add(stream, bytes[at]))
                return false;
            add_data(stream, bytes + at + 2, count);
        }
        at += 2 + count;
    }
    stream->lacks_end_mark = at == length;
    return at == length || (at + 1 == length && bytes[at] == END_MARK);
}

/* CircuitPython's: bit 7 of the count says that a delay follows the data. */
static bool parse_with_delays(const uint8_t *bytes, size_t length, size_t count_bytes,
                              struct stream *stream)
{
    size_t at = 0;

    while (at + count_bytes < length) {
        bool has_delay = bytes[at + 1] & DELAY_BIT;
        size_t count = bytes[at + 1] & (DELAY_BIT - 1U);

        if (count_bytes == 2)
            count = count << 8 | bytes[at + 2];
        if (at + 1 + count_bytes + count > length || !add(stream, bytes[at]))
            return false;
        add_data(stream, bytes + at + 1 + count_bytes, count);
        at += 1 + count_bytes + count + has_delay;
    }
    stream->lacks_end_mark = true;
    return at == length;
}

static bool parse_short_counts(const struct layout *layout, const uint8_t *bytes, size_t length,
                               struct stream *stream)
{
    (void)layout;
    return parse_with_delays(bytes, length, 1, stream);
}

static bool parse_long_counts(const struct layout *layout, const uint8_t *bytes, size_t length,
                              struct stream *stream)
{
    (void)layout;
    return parse_with_delays(bytes, length, 2, stream);
}

static bool parse_count_first(const struct layout *layout, const uint8_t *bytes, size_t length,
                              struct stream *stream)
{
    size_t at = 0;

    (void)layout;
    while (at < length && bytes[at] != 0) {
        size_t count = bytes[at++];

        if (count >= LEAST_LONE_MARK)
            continue;
        if (at + count > length || !add(stream, bytes[at]))
            return false;
        add_data(stream, bytes + at + 1, count - 1);
        at += count;
    }
    return at + 1 == length;
}

static size_t run_of(uint8_t tag, const uint8_t *bytes, size_t at, size_t length)
{
    size_t count = 0;

    for (; at + 1 < length && bytes[at] == tag; at += 2)
        count++;
    return count;
}

/*
 * Each byte follows a tag that says "command" or "data". The tags are learnt from the LUT. Other
 * marks have lengths that only their driver knows, so this reads up to the nearest on either side.
 */
static bool parse_tagged(const struct layout *layout, const uint8_t *bytes, size_t length,
                         struct stream *stream)
{
    size_t at = 0;

    while (at + 2 < length &&
           (bytes[at] == bytes[at + 2] || bytes[at] == 0 || bytes[at + 2] == 0 ||
            layout_find_table(layout, bytes[at + 1]) < 0 ||
            !suits_table(layout, bytes[at + 1], run_of(bytes[at + 2], bytes, at + 2, length))))
        at++;
    if (at + 2 >= length)
        return false;

    uint8_t command_tag = bytes[at];
    uint8_t data_tag = bytes[at + 2];
    while (at >= 2 && (bytes[at - 2] == command_tag || bytes[at - 2] == data_tag))
        at -= 2;
    at += 2 * run_of(data_tag, bytes, at, length);
    for (; at + 1 < length && (bytes[at] == command_tag || bytes[at] == data_tag); at += 2) {
        if (bytes[at] == data_tag)
            add_data(stream, bytes + at + 1, 1);
        else if (!add(stream, bytes[at + 1]))
            return false;
    }
    return true;
}

/*
 * Bytes often add up in a form that is not theirs. The commands then come out at odd lengths, or
 * as runs of empty ones where there were zeros.
 */
static size_t count_oddities(const struct controller *controller, const struct stream *stream)
{
    size_t oddities = 0;

    for (const struct command *each = stream->commands; each < stream->commands + stream->count;
         each++) {
        const struct setting_register *known = controller_register(controller, each->opcode);

        if (layout_find_table(controller->layout, each->opcode) >= 0)
            oddities += !suits_table(controller->layout, each->opcode, each->length);
        else if (known)
            oddities += each->length < known->least_length || each->length > known->length + 1U;
        else
            oddities +=
                each->length > REGISTER_MAX_BYTES || (each->opcode == 0 && each->length == 0);
    }
    return oddities;
}

/* A plain LUT after its opcode can parse by chance, since its zeros read as empty commands. */
static bool loads_table(const struct layout *layout, struct stream *stream)
{
    bool loads = false;

    for (const struct command *each = stream->commands; each < stream->commands + stream->count;
         each++) {
        if (suits_table(layout, each->opcode, each->length)) {
            loads = true;
            stream->is_exact |=
                each->length == layout->tables[layout_find_table(layout, each->opcode)].length;
        }
    }
    return loads && (!stream->lacks_end_mark || stream->is_exact ||
                     (stream->oddities == 0 && stream->count > 2));
}

static const struct form {
    const char *name;
    bool (*parse)(const struct layout *, const uint8_t *, size_t, struct stream *);
} forms[] = {
    {"opcode, count, data", parse_opcode_first},
    {"count, opcode, data", parse_count_first},
    {"opcode, count with a delay bit, data", parse_short_counts},
    {"opcode, two-byte count with a delay bit, data", parse_long_counts},
    {"a tag before each byte", parse_tagged},
};

static bool parse_as(const struct form *form, const struct controller *controller,
                     const uint8_t *bytes, size_t length, struct stream *stream)
{
    stream->form = form->name;
    stream->count = stream->length = 0;
    stream->is_exact = stream->lacks_end_mark = stream->is_ambiguous = false;
    if (length > STREAM_MAX_BYTES || !form->parse(controller->layout, bytes, length, stream))
        return false;
    stream->oddities = count_oddities(controller, stream);
    return true;
}

/* Whether both send the same LUT and settings. */
static bool agree(const struct controller *controller, const struct stream *a,
                  const struct stream *b)
{
    for (size_t i = 0, j = 0;; i++, j++) {
        while (i < a->count && !fit_is_waveform_command(controller, a->commands[i].opcode))
            i++;
        while (j < b->count && !fit_is_waveform_command(controller, b->commands[j].opcode))
            j++;
        if (i == a->count || j == b->count)
            return i == a->count && j == b->count;
        if (a->commands[i].opcode != b->commands[j].opcode ||
            a->commands[i].length != b->commands[j].length ||
            memcmp(a->commands[i].data, b->commands[j].data, a->commands[i].length) != 0)
            return false;
    }
}

static bool parse_best(const struct controller *controller, const uint8_t *bytes, size_t length,
                       bool with_table, struct stream *best)
{
    struct stream other;
    bool found = false;

    for (const struct form *form = forms; form < forms + ARRAY_SIZE(forms); form++) {
        if (!parse_as(form, controller, bytes, length, &other) ||
            (with_table ? !loads_table(controller->layout, &other) : other.oddities > 0))
            continue;
        if (!found || other.oddities < best->oddities) {
            parse_as(form, controller, bytes, length, best);
            best->is_exact = other.is_exact;
        } else if (other.oddities == best->oddities && form->parse != parse_tagged) {
            best->is_ambiguous |= !agree(controller, best, &other);
        }
        found = true;
    }
    return found;
}

bool stream_parse(const struct controller *controller, const uint8_t *bytes, size_t length,
                  struct stream *stream)
{
    return parse_best(controller, bytes, length, true, stream);
}

bool stream_parse_setup(const struct controller *controller, const uint8_t *bytes, size_t length,
                        struct stream *stream)
{
    return parse_best(controller, bytes, length, false, stream) && !stream->is_ambiguous;
}

const struct command *stream_count_with_delay_bit(const struct stream *stream)
{
    for (size_t i = 0; stream->form == forms[0].name && stream->lacks_end_mark && i < stream->count;
         i++)
        if (stream->commands[i].length & DELAY_BIT)
            return &stream->commands[i];
    return NULL;
}

bool stream_seems_broken(const struct layout *layout, const uint8_t *bytes, size_t length)
{
    for (size_t at = 0; length <= STREAM_MAX_BYTES && at + 1 < length; at++) {
        for (size_t i = 0; i < layout->table_count; i++) {
            const struct table *table = &layout->tables[i];

            if (at + table->length < length &&
                ((bytes[at] == table->opcode && bytes[at + 1] == table->length) ||
                 (bytes[at] == table->opcode && bytes[at + 1] == 0 &&
                  bytes[at + 2] == table->length) ||
                 (bytes[at] == table->length + 1 && bytes[at + 1] == table->opcode)))
                return true;
        }
    }
    return false;
}
