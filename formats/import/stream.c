#include "formats/import/stream.h"

#include <string.h>

enum {
    DELAY_MARK = 0xff, /* opcode first: followed by milliseconds */
    END_MARK = 0xfe,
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
    return stream->lacks_end_mark ? stream->is_exact : loads;
}

bool stream_parse(const struct layout *layout, const uint8_t *bytes, size_t length,
                  struct stream *stream)
{
    static const struct {
        const char *name;
        bool (*parse)(const struct layout *, const uint8_t *, size_t, struct stream *);
    } forms[] = {
        {"opcode, count, data", parse_opcode_first},
        {"count, opcode, data", parse_count_first},
        {"a tag before each byte", parse_tagged},
    };

    for (size_t i = 0; length <= STREAM_MAX_BYTES && i < ARRAY_SIZE(forms); i++) {
        stream->form = forms[i].name;
        stream->count = stream->length = 0;
        stream->is_exact = stream->lacks_end_mark = false;
        if (forms[i].parse(layout, bytes, length, stream) && loads_table(layout, stream))
            return true;
    }
    return false;
}

bool stream_seems_broken(const struct layout *layout, const uint8_t *bytes, size_t length)
{
    for (size_t at = 0; length <= STREAM_MAX_BYTES && at + 1 < length; at++) {
        for (size_t i = 0; i < layout->table_count; i++) {
            const struct table *table = &layout->tables[i];

            if (at + table->length < length &&
                ((bytes[at] == table->opcode && bytes[at + 1] == table->length) ||
                 (bytes[at] == table->length + 1 && bytes[at + 1] == table->opcode)))
                return true;
        }
    }
    return false;
}
