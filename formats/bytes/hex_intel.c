/* Reading Intel HEX. */
#include <stdlib.h>

#include "formats/bytes/hex.h"
#include "formats/bytes/hex_lines.h"

enum record_type {
    RECORD_DATA,
    RECORD_END,
    RECORD_SEGMENT,
    RECORD_START_SEGMENT,
    RECORD_LINEAR,
    RECORD_START_LINEAR,
};

/* Count, address (two), type and checksum. */
#define RECORD_FRAME_BYTES 5

/* The data of one record, which may come in any order. */
struct run {
    uint64_t address;
    size_t start; /* in `data` */
    size_t length;
    struct place place;
};

struct reader {
    struct lines lines;
    struct buffer data;
    struct buffer runs;
    uint64_t base;
    bool has_ended;
};

bool hex_recognise_intel(const char *text)
{
    struct lines lines = lines_start(text);

    return lines_find(&lines) && *lines.at++ == ':' && lines_digits(&lines) > 0;
}

static bool check_record(struct lines lines, struct error *error)
{
    struct place place = lines_place(&lines);

    if (*lines.at != ':')
        return lines_fail(&lines, "is no Intel HEX record, which starts with a colon", error);
    lines.at++;
    size_t digits = lines_digits(&lines);
    struct lines after = lines;
    after.at += digits;
    if (!lines_at_end(&after))
        return lines_fail(&after, "is not hex digits", error);

    uint32_t count = digits >= 2 ? lines_take_hex(&lines, 2) : 0;
    uint32_t sum = count;
    if (digits != 2 * (count + RECORD_FRAME_BYTES))
        return FAIL_AT(error, place,
                       "this record has %zu digits, but its count calls for %u; is it cut short?",
                       digits, 2 * (count + RECORD_FRAME_BYTES));
    for (size_t i = 2; i < digits - 2; i += 2)
        sum += lines_take_hex(&lines, 2);
    uint32_t checksum = lines_take_hex(&lines, 2);
    return (uint8_t)(sum + checksum) == 0 ||
           FAIL_AT(error, place,
                   "this record's checksum is %02X, but its bytes give %02X; the file is damaged, "
                   "or was edited",
                   checksum, (uint8_t)-sum);
}

static bool read_record(struct reader *reader, struct error *error)
{
    struct lines *lines = &reader->lines;
    struct run run = {.start = reader->data.length, .place = lines_place(lines)};

    if (reader->has_ended)
        return FAIL_AT(error, run.place, "this follows the end record; keep one image a file");
    if (!check_record(*lines, error))
        return false;
    lines->at++;
    run.length = lines_take_hex(lines, 2);
    run.address = reader->base + lines_take_hex(lines, 4);

    uint32_t type = lines_take_hex(lines, 2);
    if (type == RECORD_DATA && run.length > 0)
        buffer_append(&reader->runs, &run, sizeof(run));
    if (type == RECORD_DATA)
        return lines_take_bytes(lines, run.length, &reader->data, error);
    if ((type == RECORD_SEGMENT || type == RECORD_LINEAR) && run.length == 2)
        reader->base = (uint64_t)lines_take_hex(lines, 4) << (type == RECORD_LINEAR ? 16 : 4);
    else if (type == RECORD_END)
        reader->has_ended = true;
    else if (type != RECORD_START_SEGMENT && type != RECORD_START_LINEAR)
        return FAIL_AT(error, run.place, "Intel HEX has no record of type %02X with %zu bytes",
                       type, run.length);
    return true;
}

static int by_address(const void *a, const void *b)
{
    const struct run *first = a;
    const struct run *second = b;

    if (first->address != second->address)
        return first->address < second->address ? -1 : 1;
    return first->start < second->start ? -1 : 1;
}

/* What a gap would hold is not known, so there must be none. */
static bool join(struct reader *reader, struct buffer *bytes, struct findings *notes,
                 struct error *error)
{
    struct run *runs = (struct run *)(void *)reader->runs.data;
    size_t count = reader->runs.length / sizeof(*runs);

    if (count == 0)
        return true;
    qsort(runs, count, sizeof(*runs), by_address);
    for (const struct run *run = runs; run < runs + count; run++) {
        uint64_t expected = runs->address + bytes->length;

        if (run->address != expected)
            return FAIL_AT(error, run->place,
                           "this record is for 0x%llx, but the one below it ends at 0x%llx; the "
                           "bytes must be one run, without gaps or overlaps",
                           (unsigned long long)run->address, (unsigned long long)expected);
        buffer_append(bytes, reader->data.data + run->start, run->length);
    }
    if (runs->address > 0)
        findings_note(notes, runs->place, "the data start at 0x%llx, which is taken as byte 0",
                      (unsigned long long)runs->address);
    return buffer_check(bytes, error);
}

bool hex_read_intel(const char *text, struct buffer *bytes, struct findings *notes,
                    struct error *error)
{
    struct reader reader = {.lines = lines_start(text)};
    bool ok = true;

    for (; ok && lines_find(&reader.lines); lines_skip_rest(&reader.lines))
        ok = read_record(&reader, error);
    if (ok && !reader.has_ended)
        ok = FAIL_AT(error, lines_place(&reader.lines),
                     "the end record, :00000001FF, is missing; is the file cut short?");
    ok = ok && buffer_check(&reader.runs, error) && join(&reader, bytes, notes, error);
    buffer_free(&reader.data);
    buffer_free(&reader.runs);
    return ok;
}
