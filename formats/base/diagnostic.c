#include "formats/base/diagnostic.h"

#include "formats/base/file.h"
#include "formats/base/text.h"

static void put_head(struct buffer *out, const char *file, struct place place,
                     enum severity severity)
{
    text_put_printable(out, path_for_message(file));
    if (place.line > 0)
        buffer_printf(out, ":%u:%u", place.line, MAX(place.column, 1));
    else if (place.has_offset)
        buffer_printf(out, ":byte %u", place.offset);
    buffer_printf(out, ": %s: ", severity_name(severity));
}

void diagnostic_put_finding(struct buffer *out, const char *file, const struct finding *finding)
{
    put_head(out, file, finding->place, finding->waiver ? SEVERITY_NOTE : finding->severity);
    if (finding->waiver) {
        buffer_printf(out, "waived %s (", severity_name(finding->severity));
        text_put_printable(out, finding->waiver);
        buffer_puts(out, "): ");
    }
    text_put_printable(out, finding->message);
    if (finding->check)
        buffer_printf(out, " [%s]", finding->check);
}

void diagnostic_put_error(struct buffer *out, const char *tool, const struct error *error)
{
    put_head(out, error->file[0] ? error->file : tool, error->place, SEVERITY_ERROR);
    text_put_printable(out, error->message);
}
