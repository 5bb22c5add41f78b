#include "formats/capture/stream.h"

#include <errno.h>
#include <string.h>

static size_t mark_length(const char *bytes, size_t length, bool *is_wide)
{
    *is_wide =
        length >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0);
    if (*is_wide)
        return 2;
    return length >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
}

size_t stream_narrow(char *bytes, size_t length, struct narrowing *narrowing)
{
    size_t from = narrowing->has_begun ? 0 : mark_length(bytes, length, &narrowing->is_wide);
    size_t kept = 0;

    narrowing->has_begun = true;
    if (from == 0 && !narrowing->is_wide)
        return length;
    for (; from < length; from++)
        if (bytes[from] || !narrowing->is_wide)
            bytes[kept++] = bytes[from];
    return kept;
}

/* Moves what is left to the front, and reads on behind it. */
static bool refill(struct line_stream *stream, struct error *error)
{
    size_t left = stream->length - stream->at;
    char *room = stream->bytes + left;

    if (left == STREAM_MAX_LINE)
        return FAIL_AT(error, place_at_line(stream->place.line + 1, 1),
                       "this line is longer than the limit of %d bytes; is it a capture?",
                       STREAM_MAX_LINE);
    memmove(stream->bytes, stream->bytes + stream->at, left);

    size_t got = fread(room, 1, STREAM_MAX_LINE - left, stream->file);
    stream->at = 0;
    stream->length = left + stream_narrow(room, got, &stream->narrowing);
    stream->bytes[stream->length] = '\0';
    return !ferror(stream->file) ||
           FAIL(error, STATUS_USAGE, "cannot read it: %s", strerror(errno));
}

bool stream_line(struct line_stream *stream, char **line, struct error *error)
{
    size_t end;

    for (;;) {
        if (stream->after_return && stream->at < stream->length) {
            stream->at += stream->bytes[stream->at] == '\n';
            stream->after_return = false;
        }
        end = stream->at + strcspn(stream->bytes + stream->at, "\r\n");
        if (end < stream->length || feof(stream->file))
            break;
        if (!refill(stream, error))
            return false;
    }
    *line = stream->at < stream->length ? stream->bytes + stream->at : NULL;
    stream->place.line += *line != NULL;
    stream->place.column = 1;
    if (end < stream->length && !stream->bytes[end])
        return FAIL_AT(error, stream->place, "this line has a zero byte; export the capture again");
    stream->after_return = stream->bytes[end] == '\r';
    stream->bytes[end] = '\0';
    stream->at = MIN(end + 1, stream->length);
    return true;
}
