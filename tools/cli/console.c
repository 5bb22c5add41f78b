#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl*): for fopencookie() */
#include "tools/cli/console.h"

#include <stdio.h>
#include <unistd.h>

#include "formats/base/text.h"

#define LONGEST_CHARACTER 4

struct filter {
    FILE *real;
    struct buffer held; /* the end of a write, if the next may complete it */
};

static struct filter output_filter;
static struct filter error_filter;

/* A carriage return alone would let the rest of a name overprint its line. */
static size_t shown_length(const uint8_t *bytes, size_t length)
{
    if (bytes[0] == '\n' || bytes[0] == '\t')
        return 1;
    if (bytes[0] == '\r' && length > 1 && bytes[1] == '\n')
        return 2;
    return text_printable_length(bytes, length);
}

static bool may_be_cut_short(const uint8_t *bytes, size_t length)
{
    if (bytes[0] == '\r')
        return length == 1;
    for (size_t i = 1; i < length; i++)
        if ((bytes[i] & 0xc0) != 0x80)
            return false;
    return bytes[0] >= 0xc0 && length < LONGEST_CHARACTER;
}

static bool pass_on(struct filter *filter, bool is_last)
{
    struct buffer text = filter->held;
    struct buffer shown = {0};
    size_t at = 0;

    filter->held = (struct buffer){0};
    while (at < text.length) {
        size_t size = shown_length(text.data + at, text.length - at);

        if (size == 0 && !is_last && may_be_cut_short(text.data + at, text.length - at)) {
            buffer_append(&filter->held, text.data + at, text.length - at);
            break;
        }
        if (size == 0)
            buffer_printf(&shown, "\\x%02x", text.data[at]);
        else
            buffer_append(&shown, text.data + at, size);
        at += MAX(size, 1);
    }
    bool ok = !text.failed && !shown.failed && fputs(buffer_text(&shown), filter->real) >= 0 &&
              fflush(filter->real) == 0;
    buffer_free(&text);
    buffer_free(&shown);
    return ok;
}

static ssize_t write_filtered(void *cookie, const char *text, size_t length)
{
    struct filter *filter = cookie;

    buffer_append(&filter->held, text, length);
    return pass_on(filter, false) ? (ssize_t)length : 0;
}

static bool start_filter(struct filter *filter, FILE **stream, int buffering)
{
    FILE *filtered = fopencookie(filter, "w", (cookie_io_functions_t){.write = write_filtered});

    if (!filtered)
        return false;
    setvbuf(filtered, NULL, buffering, 0);
    filter->real = *stream;
    *stream = filtered;
    return true;
}

static void end_filter(struct filter *filter, FILE **stream)
{
    if (!filter->real)
        return;
    fclose(*stream);
    pass_on(filter, true);
    *stream = filter->real;
    filter->real = NULL;
}

bool console_start(void)
{
    return start_filter(&output_filter, &stdout, isatty(STDOUT_FILENO) ? _IOLBF : _IOFBF) &&
           start_filter(&error_filter, &stderr, _IONBF);
}

void console_end(void)
{
    end_filter(&output_filter, &stdout);
    end_filter(&error_filter, &stderr);
}

void console_draw(int fd, const char *text)
{
    fflush(stdout);
    dprintf(fd, "%s", text);
}
