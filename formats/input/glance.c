#include "formats/input/glance.h"

#include <string.h>

#include "formats/base/file.h"
#include "formats/base/text.h"
#include "formats/bytes/commands_file.h"
#include "formats/bytes/hex.h"
#include "formats/input/file_type.h"
#include "formats/input/telltale.h"
#include "lutlib/base/names.h"
#include "lutlib/otp/otp.h"

bool path_names_lut(const char *path)
{
    static const char *const extensions[] = {"bin", "lut", "otp", "hex", "ihex", NULL};

    return names_find(extensions, path_extension(path)) >= 0;
}

static enum file_glance glance_at_line(const char *line)
{
    static const enum file_glance glances[] = {
        [TELLTALE_NONE] = GLANCE_OTHER,
        [TELLTALE_FAINT] = GLANCE_OTHER,
        [TELLTALE_WAVEFORM] = GLANCE_WAVEFORM,
        [TELLTALE_PANEL] = GLANCE_PANEL,
    };

    return glances[line_telltale(line)];
}

/* Outside YAML files only the first line of substance counts: a manual may quote a waveform. */
static enum file_glance glance_at_text(const char *text, bool is_yaml)
{
    for (const char *line = text; *line; line += *line == '\n') {
        enum file_glance glance = glance_at_line(line);
        char first = line[strspn(line, " \t{-")];

        if (glance != GLANCE_OTHER)
            return glance;
        if (is_yaml && line_has_row_key(line))
            return GLANCE_WAVEFORM;
        if (!is_yaml && first != '#' && first != '\n')
            break;
        line += strcspn(line, "\n");
    }
    if (is_yaml && text_resembles_panel(text))
        return GLANCE_PANEL;
    /* Not plain hex, which a list of checksums would pass for. */
    bool holds_bytes =
        commands_file_recognise(text) || hex_recognise_dump(text) || hex_recognise_intel(text);
    return !is_yaml && holds_bytes ? GLANCE_WAVEFORM : GLANCE_OTHER;
}

static bool is_size_of_lut(const struct controller *controller, size_t length)
{
    return length == layout_size(controller->layout) ||
           controller_has_tail_at(controller, length) ||
           otp_form_of(controller, length) != OTP_FORM_NONE;
}

enum file_glance file_glance(const char *path, const struct buffer *bytes,
                             const struct controller *controller)
{
    enum file_glance glance = GLANCE_OTHER;
    bool is_yaml = file_type_of_path(path) == FILE_TYPE_YAML;
    struct buffer text = {0};
    struct error not_text;

    if (file_type_is_source(file_type_of_path(path)))
        return GLANCE_OTHER;
    /* A waveform that a failed write has emptied must not pass unseen. */
    if (path_names_lut(path) || (is_yaml && bytes->length == 0))
        return GLANCE_WAVEFORM;
    if (text_decode((const uint8_t *)buffer_text(bytes), bytes->length, &text, &not_text))
        glance = glance_at_text(buffer_text(&text), is_yaml);
    else if (is_yaml || (controller && is_size_of_lut(controller, bytes->length)))
        glance = GLANCE_WAVEFORM;
    buffer_free(&text);
    return glance;
}
