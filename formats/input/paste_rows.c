/*
 * Rows of hex bytes in a log. Rows that follow each other are a block, which is named by the label
 * in front of them or else the heading above:
 *
 *     VCOM :                       uint8_t VCOM[] = {
 *     0 C C 0 0 1          ->      0x00, 0x0c, 0x0c, 0x00, 0x00, 0x01};
 *     WW: 60 C C 0 0 1             uint8_t WW[] = {0x60, 0x0c, 0x0c, 0x00, 0x00, 0x01};
 *
 * As arrays they are told apart, chosen and checked like those of any source file.
 */
#include <ctype.h>
#include <string.h>

#include "formats/bytes/hex.h"
#include "formats/bytes/hex_lines.h"
#include "formats/import/uc_names.h"
#include "formats/input/paste.h"
#include "lutlib/otp/otp.h"

#define GAPS " \t,;"
#define SHORTEST_BLOCK 16 /* fewer bytes are an address, an ID or a reading */
#define MOST_BYTES_IN_PROSE 5
#define MOST_BLOCKS 256
#define LONGEST_NAME 48

struct text_span {
    const char *start;
    size_t length;
};

struct row_of_bytes {
    struct text_span label;
    struct text_span bytes;
    size_t count;
};

struct block {
    struct text_span name;
    struct text_span label;
    struct place place;
    size_t last_line;
    size_t count;
};

struct log {
    struct block blocks[MOST_BLOCKS];
    size_t count;
};

static bool is_byte(const char *word, size_t length)
{
    struct lines at = {.at = word};

    lines_take_prefix(&at);
    return lines_digits(&at) >= 1 && lines_digits(&at) <= 2 &&
           at.at + lines_digits(&at) == word + length;
}

/* Without its colon, a label must be a word that no slip could have made of a byte. */
static bool is_label(struct text_span label)
{
    while (label.length > 0 && strchr(GAPS, label.start[label.length - 1]))
        label.length--;
    return label.length == 0 || strchr(":=>])", label.start[label.length - 1]) ||
           (label.length >= 3 && isalpha((unsigned char)*label.start));
}

/* The bytes that end the line, before any column of characters. Fails if others come before. */
static bool read_row(struct lines line, struct row_of_bytes *row, struct error *error)
{
    const char *start = line.at;
    const char *end = start + strcspn(start, "|#\n");
    struct lines stray = line;
    size_t earlier = 0;

    *row = (struct row_of_bytes){.label = {start, 0}};
    while ((line.at += strspn(line.at, GAPS)) < end) {
        size_t length = MIN(strcspn(line.at, GAPS ":=\n"), (size_t)(end - line.at));
        bool ends_label = line.at[length] == ':' || line.at[length] == '=';

        if (!ends_label && is_byte(line.at, length)) {
            row->count++;
        } else {
            stray = earlier > 0 ? stray : line;
            earlier += row->count;
            row->count = 0;
            row->label.length = (size_t)(line.at - start) + length + ends_label;
        }
        line.at += length + ends_label;
    }
    row->bytes =
        (struct text_span){start + row->label.length, (size_t)(end - start) - row->label.length};
    if (earlier + row->count > MOST_BYTES_IN_PROSE && (earlier > 2 || !is_label(row->label)))
        return lines_fail(&stray, "is not a hex byte, but stands in a row of them", error);
    if (row->label.length > 0 && row->count <= MOST_BYTES_IN_PROSE &&
        (earlier > 2 || !strchr(":=", start[row->label.length - 1])))
        row->count = 0;
    return true;
}

/* lut[0]: and lut[16]: are the same. */
static bool labels_agree(struct text_span a, struct text_span b)
{
    const char *index = memchr(a.start, '[', a.length);
    size_t length = index ? (size_t)(index - a.start) + 1 : a.length;

    return (index ? b.length >= length : b.length == length) &&
           memcmp(a.start, b.start, length) == 0;
}

/* Rows may wrap under one label, but then none is longer than the first. */
static bool goes_on_with(const struct block *block, const struct row_of_bytes *row)
{
    if (row->label.length > 0)
        return labels_agree(block->label, row->label);
    return block->label.length == 0 || row->count <= block->count;
}

static bool close_block(struct log *log, struct block *block, struct error *error)
{
    if (block->count >= SHORTEST_BLOCK && log->count == MOST_BLOCKS)
        return FAIL_AT(error, block->place, "there are more than %d runs of bytes; keep the LUT's",
                       MOST_BLOCKS);
    if (block->count >= SHORTEST_BLOCK)
        log->blocks[log->count++] = *block;
    block->count = 0;
    return true;
}

static bool has_word(struct text_span line)
{
    while (line.length > 0 && !isalnum((unsigned char)line.start[line.length - 1]))
        line.length--;
    return line.length > 0;
}

static bool find_blocks(const char *text, struct log *log, struct error *error)
{
    struct text_span heading = {text, 0};
    struct block block = {0};

    for (struct lines line = lines_start(text); lines_find(&line); lines_skip_rest(&line)) {
        struct text_span whole = {line.at, strcspn(line.at, "\n")};
        struct row_of_bytes row;

        if (!lines_refuse_conflict(&line, error) || !read_row(line, &row, error))
            return false;

        bool goes_on = block.count > 0 && row.count > 0 && goes_on_with(&block, &row);
        if (!goes_on && !close_block(log, &block, error))
            return false;
        if (row.count == 0) {
            heading = has_word(whole) && *line.at != '`' ? whole : heading;
            continue;
        }
        if (!goes_on)
            block = (struct block){.name = row.label.length ? row.label : heading,
                                   .label = row.label,
                                   .place = lines_place(&line)};
        block.count += row.count;
        block.last_line = line.number;
        heading.length = 0;
    }
    return close_block(log, &block, error);
}

static void put_name(struct buffer *out, const struct block *block)
{
    size_t start = out->length;
    bool has_gap = false;

    for (size_t i = 0; i < MIN(block->name.length, LONGEST_NAME); i++) {
        unsigned char letter = (unsigned char)block->name.start[i];
        bool is_first = out->length == start;

        if (!is_first && strchr("[(", letter))
            break;
        if (isalnum(letter))
            buffer_printf(out, "%s%c",
                          is_first && isdigit(letter) ? "lut_"
                          : has_gap && !is_first      ? "_"
                                                      : "",
                          letter);
        has_gap = !isalnum(letter);
    }
    if (out->length == start)
        buffer_printf(out, "lut_at_line%u", block->place.line);
}

static bool names_a_table(const struct block *block)
{
    struct buffer name = {0};
    struct buffer stem = {0};

    put_name(&name, block);

    bool is_table = uc_table_in_name(buffer_text(&name), &stem) != UC_TABLE_NONE;
    buffer_free(&name);
    buffer_free(&stem);
    return is_table;
}

static bool is_whole(const struct controller *controller, size_t length)
{
    const struct layout *layout = controller->layout;

    for (size_t table = 0; table < layout->table_count; table++)
        if (length == layout->tables[table].length)
            return true;
    return length == layout_size(layout) || length == controller_size_with_tail(controller) ||
           otp_form_of(controller, length) != OTP_FORM_NONE;
}

/* A message may have cut a LUT in two, or a number may have joined it: neither must pass. */
static bool refuse_pieces(const struct log *log, const struct controller *controller,
                          struct error *error)
{
    for (size_t i = 0; controller && i < log->count; i++)
        if (!is_whole(controller, log->blocks[i].count))
            return FAIL_AT(error, log->blocks[i].place,
                           "these %zu bytes are no whole LUT or table of %s; keep only the LUT's "
                           "rows, or check --for",
                           log->blocks[i].count, controller->name);
    return true;
}

/* Only the blocks' bytes, each where it stood. */
static void put_bare(struct buffer *out, const char *text, const struct log *log)
{
    const struct block *block = log->blocks;
    struct lines line = lines_start(text);
    struct row_of_bytes row;
    struct error ignored; /* find_blocks() has read these rows */

    do {
        if (line.number >= block->place.line && !lines_at_end(&line) &&
            read_row(line, &row, &ignored))
            buffer_printf(out, "%*s%.*s", (int)(row.bytes.start - line.line_start), "",
                          (int)row.bytes.length, row.bytes.start);
        buffer_put(out, '\n');
        block += line.number == block->last_line;
    } while (block < log->blocks + log->count && lines_next(&line));
}

static void put_arrays(struct buffer *out, const struct log *log, const uint8_t *bytes)
{
    size_t line = 1;

    for (const struct block *block = log->blocks; block < log->blocks + log->count; block++) {
        for (; line < block->place.line; line++)
            buffer_put(out, '\n');
        buffer_puts(out, "uint8_t ");
        put_name(out, block);
        buffer_puts(out, "[] = {");
        for (size_t i = 0; i < block->count; i++)
            buffer_printf(out, "0x%02x,", *bytes++);
        buffer_puts(out, "};");
    }
}

bool paste_gather_rows(struct buffer *text, const struct controller *controller,
                       struct findings *notes, struct error *error)
{
    struct log log = {0};
    struct buffer out = {0};
    struct buffer bytes = {0};

    if (!find_blocks(buffer_text(text), &log, error) || !refuse_pieces(&log, controller, error))
        return false;
    if (log.count == 0)
        return true;
    put_bare(&out, buffer_text(text), &log);

    bool ok = buffer_check(&out, error) && hex_read_plain(buffer_text(&out), &bytes, notes, error);
    if (ok && (log.count > 1 || names_a_table(log.blocks))) {
        buffer_truncate(&out, 0);
        put_arrays(&out, &log, bytes.data);
    } else if (ok) {
        findings_note(notes, log.blocks->place, "read the %zu bytes from here, and no other line",
                      bytes.length);
    }
    buffer_free(&bytes);
    buffer_free(text);
    *text = out;
    return ok && buffer_check(text, error);
}
