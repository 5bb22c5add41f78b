#include "formats/base/wrap.h"

static bool continues_character(char byte)
{
    return ((uint8_t)byte & 0xc0) == 0x80;
}

bool wrap_next_line(const char **text, size_t columns, struct buffer *line)
{
    const char *start = *text;
    const char *end = start;
    const char *space = NULL;

    for (size_t count = 0; *end && count < columns; count++) {
        while (continues_character(*++end))
            continue;
        space = *end == ' ' ? end : space;
    }
    if (*end && space)
        end = space;
    buffer_truncate(line, 0);
    buffer_append(line, start, (size_t)(end - start));
    *text = end + (*end == ' ');
    return end > start;
}
