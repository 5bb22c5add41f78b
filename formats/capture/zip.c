/* The offsets are those of PKWARE's APPNOTE, section 4.3. */
#include "formats/capture/zip.h"

#include <stdlib.h>
#include <string.h>
#ifdef HAVE_ZLIB
#include <zlib.h>
#endif

#define END_RECORD_BYTES 22
#define DIRECTORY_ENTRY_BYTES 46
#define PIECE_BYTES 65536

static uint16_t two_bytes(const uint8_t *at)
{
    return (uint16_t)(at[0] | at[1] << 8);
}

static uint32_t four_bytes(const uint8_t *at)
{
    return two_bytes(at) | (uint32_t)two_bytes(at + 2) << 16;
}

static bool fail_broken(struct error *error)
{
    return FAIL(error, STATUS_INVALID,
                "this is not a whole and sound ZIP archive, as a sigrok session is; save it again");
}

static bool read_at(FILE *file, off_t offset, void *bytes, size_t length)
{
    return fseeko(file, offset, SEEK_SET) == 0 && fread(bytes, 1, length, file) == length;
}

bool zip_recognise(const uint8_t *start, size_t length)
{
    return length >= ZIP_FIRST_NAME_AT && memcmp(start, "PK\3\4", 4) == 0;
}

/* It is last in the file, but for a comment. */
static bool read_end_record(FILE *file, uint8_t record[END_RECORD_BYTES])
{
    off_t last = fseeko(file, 0, SEEK_END) == 0 ? ftello(file) - END_RECORD_BYTES : -1;

    for (off_t at = last; at >= 0 && last - at <= UINT16_MAX; at--)
        if (read_at(file, at, record, END_RECORD_BYTES) && memcmp(record, "PK\5\6", 4) == 0)
            return true;
    return false;
}

static bool read_member(FILE *file, off_t *at, struct zip_member *member)
{
    uint8_t entry[DIRECTORY_ENTRY_BYTES];

    if (!read_at(file, *at, entry, sizeof(entry)) || memcmp(entry, "PK\1\2", 4) != 0)
        return false;

    size_t kept = MIN(two_bytes(entry + 28), sizeof(member->name) - 1);
    member->method = two_bytes(entry + 10);
    member->crc = four_bytes(entry + 16);
    member->packed_bytes = four_bytes(entry + 20);
    member->offset = four_bytes(entry + 42);
    *at += DIRECTORY_ENTRY_BYTES + two_bytes(entry + 28) + two_bytes(entry + 30) +
           two_bytes(entry + 32);
    return fread(member->name, 1, kept, file) == kept;
}

bool zip_open(struct zip *zip, FILE *file, struct error *error)
{
    uint8_t record[END_RECORD_BYTES];

    *zip = (struct zip){.file = file};
    if (!read_end_record(file, record))
        return fail_broken(error);

    size_t count = two_bytes(record + 10);
    off_t at = four_bytes(record + 16);
    if (count == UINT16_MAX || at == UINT32_MAX)
        return FAIL(error, STATUS_INVALID,
                    "the archive is past the limit of 4 GiB or 65534 members; export a VCD");
    zip->members = calloc(count + 1, sizeof(*zip->members));
    if (!zip->members)
        return FAIL_NO_MEMORY(error);
    for (; zip->count < count; zip->count++)
        if (!read_member(file, &at, &zip->members[zip->count]))
            return fail_broken(error);
    return true;
}

void zip_close(struct zip *zip)
{
    free(zip->members);
}

const struct zip_member *zip_find(const struct zip *zip, const char *name)
{
    for (size_t i = 0; i < zip->count; i++)
        if (strcmp(zip->members[i].name, name) == 0)
            return &zip->members[i];
    return NULL;
}

#ifdef HAVE_ZLIB

#define METHOD_STORED 0

struct unpacking {
    z_stream stream;
    uLong crc;
    zip_sink *sink;
    void *context;
    uint8_t packed[PIECE_BYTES];
    uint8_t plain[PIECE_BYTES];
};

static bool hand_on(struct unpacking *job, const uint8_t *bytes, size_t length, struct error *error)
{
    job->crc = crc32(job->crc, bytes, (uInt)length);
    return job->sink(job->context, bytes, length, error);
}

static bool inflate_piece(struct unpacking *job, size_t length, struct error *error)
{
    job->stream.next_in = job->packed;
    job->stream.avail_in = (uInt)length;
    do {
        job->stream.next_out = job->plain;
        job->stream.avail_out = PIECE_BYTES;

        int result = inflate(&job->stream, Z_NO_FLUSH);
        if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR)
            return fail_broken(error);
        if (!hand_on(job, job->plain, PIECE_BYTES - job->stream.avail_out, error))
            return false;
    } while (job->stream.avail_out == 0);
    return true;
}

static bool unpack(struct unpacking *job, FILE *file, const struct zip_member *member,
                   struct error *error)
{
    uint8_t header[ZIP_FIRST_NAME_AT];

    if (!read_at(file, member->offset, header, sizeof(header)) ||
        fseeko(file, two_bytes(header + 26) + two_bytes(header + 28), SEEK_CUR) != 0 ||
        (member->method != METHOD_STORED && member->method != Z_DEFLATED))
        return fail_broken(error);
    for (size_t left = member->packed_bytes, length; left > 0; left -= length) {
        length = MIN(left, PIECE_BYTES);
        if (fread(job->packed, 1, length, file) != length)
            return fail_broken(error);
        if (!(member->method == METHOD_STORED ? hand_on(job, job->packed, length, error)
                                              : inflate_piece(job, length, error)))
            return false;
    }
    return job->crc == member->crc || fail_broken(error);
}

bool zip_unpack(const struct zip *zip, const struct zip_member *member, zip_sink *sink,
                void *context, struct error *error)
{
    struct unpacking *job = calloc(1, sizeof(*job));

    if (!job || inflateInit2(&job->stream, -MAX_WBITS) != Z_OK) {
        free(job);
        return FAIL_NO_MEMORY(error);
    }
    job->sink = sink;
    job->context = context;

    bool ok = unpack(job, zip->file, member, error);
    inflateEnd(&job->stream);
    free(job);
    return ok;
}

#else

bool zip_unpack(const struct zip *zip, const struct zip_member *member, zip_sink *sink,
                void *context, struct error *error)
{
    (void)zip;
    (void)member;
    (void)sink;
    (void)context;
    return FAIL(
        error, STATUS_USAGE,
        "this epdwave was built without zlib, which a sigrok session needs; convert it with "
        "'sigrok-cli -i FILE -O vcd', or build again with zlib installed");
}

#endif
