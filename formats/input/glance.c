#include "formats/input/glance.h"

#include <string.h>
#include <strings.h>

#include "formats/base/file.h"
#include "formats/base/text.h"
#include "formats/bytes/commands_file.h"
#include "formats/bytes/hex.h"
#include "formats/input/file_type.h"
#include "lutlib/base/names.h"
#include "lutlib/otp/otp.h"

bool path_names_lut(const char *path)
{
    static const char *const extensions[] = {"bin", "lut", "otp", "hex", "ihex", NULL};

    return names_find(extensions, path_extension(path)) >= 0;
}

/* What follows `key:` at the start of the line, or NULL. */
static const char *value_of(const char *line, const char *key)
{
    size_t length = strlen(key);

    if (strncasecmp(line, key, length) != 0)
        return NULL;
    line += length + strspn(line + length, "\"' \t");
    return *line == ':' ? line + 1 + strspn(line + 1, "\"' \t") : NULL;
}

/* At the start of the line, or of a mapping in braces. */
static bool has_row_key(const char *line)
{
    for (const char *key = line; key && *key != '\n'; key = strpbrk(key, "{\n")) {
        key += strspn(key, " \t{");
        if (value_of(key, "to_black") || value_of(key, "to_white"))
            return true;
    }
    return false;
}

/* By lines rather than by parsing, so that a waveform with a syntax error is not passed over. */
static enum file_glance glance_at_line(const char *line)
{
    const char *key = line + strspn(line, " \t{\"'");
    const char *version = value_of(key, "epdwave");

    if (value_of(key, "epdwave_panel"))
        return GLANCE_PANEL;
    /* A CI file may well have a job called epdwave, but that has no version number. */
    if ((version && *version >= '0' && *version <= '9') || value_of(line, "drive"))
        return GLANCE_WAVEFORM;
    return GLANCE_OTHER;
}

/* Outside YAML files only the first line of substance counts: a manual may quote a waveform. */
static enum file_glance glance_at_text(const char *text, bool is_yaml)
{
    for (const char *line = text; *line; line += *line == '\n') {
        enum file_glance content = glance_at_line(line);
        char first = line[strspn(line, " \t{-")];

        if (content != GLANCE_OTHER)
            return content;
        if (is_yaml && has_row_key(line))
            return GLANCE_WAVEFORM;
        if (!is_yaml && first != '#' && first != '\n')
            break;
        line += strcspn(line, "\n");
    }
    /* Not plain hex, which a list of checksums would pass for. */
    bool holds_bytes =
        commands_file_recognise(text) || hex_recognise_dump(text) || hex_recognise_intel(text);
    return !is_yaml && holds_bytes ? GLANCE_WAVEFORM : GLANCE_OTHER;
}

static bool is_size_of_lut(const struct controller *controller, size_t length)
{
    return length == layout_size(controller->layout) ||
           length == controller_size_with_tail(controller) ||
           otp_form_of(controller, length) != OTP_FORM_NONE;
}

enum file_glance file_glance(const char *path, const struct buffer *bytes,
                             const struct controller *controller)
{
    enum file_glance content = GLANCE_OTHER;
    bool is_yaml = file_type_of_path(path) == FILE_TYPE_YAML;
    struct buffer text = {0};
    struct error not_text;

    /* A waveform that a failed write has emptied must not pass unseen. */
    if (path_names_lut(path) || (is_yaml && bytes->length == 0))
        return GLANCE_WAVEFORM;
    if (text_decode((const uint8_t *)buffer_text(bytes), bytes->length, &text, &not_text))
        content = glance_at_text(buffer_text(&text), is_yaml);
    else if (is_yaml || (controller && is_size_of_lut(controller, bytes->length)))
        content = GLANCE_WAVEFORM;
    buffer_free(&text);
    return content;
}
