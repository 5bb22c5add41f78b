#include "formats/show/show.h"

#include <stdlib.h>

#include "formats/show/sheet.h"

const char *const show_format_names[] = {"text", "svg", "html", "json", NULL};

bool show_write(struct buffer *out, const struct show *show, enum show_format format,
                struct error *error)
{
    static void (*const writers[])(struct buffer *, const struct sheet *) = {
        [SHOW_TEXT] = sheet_put_text,
        [SHOW_SVG] = sheet_put_svg,
        [SHOW_HTML] = sheet_put_html,
        [SHOW_JSON] = sheet_put_json,
    };
    size_t count = show->only ? show->only_count : show->document->entry_count;
    struct chart *charts = calloc(count, sizeof(*charts));

    if (!charts)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; i < count; i++)
        chart_measure(&charts[i], show->only ? show->only[i] : &show->document->entries[i]);
    writers[format](out, &(struct sheet){show, charts, count});
    free(charts);
    return buffer_check(out, error);
}
