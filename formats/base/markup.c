#include "formats/base/markup.h"

#include <string.h>

#include "formats/base/text.h"

void markup_put_text(struct buffer *out, const char *text)
{
    static const char special[] = "&<>\"'";
    static const char *const references[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    struct buffer printable = {0};

    text_put_printable(&printable, text);
    for (const char *next = buffer_text(&printable); *next;) {
        size_t plain = strcspn(next, special);

        buffer_append(out, next, plain);
        next += plain;
        if (*next)
            buffer_puts(out, references[strchr(special, *next++) - special]);
    }
    out->failed |= printable.failed;
    buffer_free(&printable);
}
