#include "lutlib/base/error.h"

#include <stdio.h>
#include <string.h>

struct place place_at_line(size_t line, size_t column)
{
    return (struct place){.line = (uint32_t)line, .column = (uint32_t)column};
}

struct place place_at_offset(size_t offset)
{
    return (struct place){.offset = (uint32_t)offset, .has_offset = true};
}

bool place_is_known(struct place place)
{
    return place.line > 0 || place.has_offset;
}

void message_format(char *message, size_t size, const char *format, va_list arguments)
{
    static const char ellipsis[] = "...";
    int length = vsnprintf(message, size, format, arguments);

    if (length < 0 || (size_t)length < size || size < sizeof(ellipsis))
        return;
    size_t cut = size - sizeof(ellipsis);
    while (cut > 0 && ((unsigned char)message[cut] & 0xc0) == 0x80)
        cut--;
    memcpy(message + cut, ellipsis, sizeof(ellipsis));
}

void error_set(struct error *error, enum status status, struct place place, const char *format, ...)
{
    /* Built aside, because an argument may be the old message. */
    struct error fresh = {.status = status, .place = place};
    va_list arguments;

    va_start(arguments, format);
    message_format(fresh.message, sizeof(fresh.message), format, arguments);
    va_end(arguments);
    *error = fresh;
}

static void join(struct error *error, const char *first, const char *second)
{
    struct error joined;

    error_set(&joined, error->status, error->place, "%s%s", first, second);
    memcpy(error->message, joined.message, sizeof(error->message));
}

void error_prefix(struct error *error, const char *format, ...)
{
    char text[sizeof(error->message)];
    va_list arguments;

    va_start(arguments, format);
    message_format(text, sizeof(text), format, arguments);
    va_end(arguments);
    join(error, text, error->message);
}

void error_append(struct error *error, const char *format, ...)
{
    char text[sizeof(error->message)];
    va_list arguments;

    va_start(arguments, format);
    message_format(text, sizeof(text), format, arguments);
    va_end(arguments);
    join(error, error->message, text);
}

void error_name_file(struct error *error, const char *path)
{
    if (!error->file[0])
        snprintf(error->file, sizeof(error->file), "%s", path);
}
