#include "formats/input/telltale.h"

#include "lutlib/base/names.h"

#include <string.h>
#include <strings.h>
#include <stdio.h>

/* What follows `key:` at the start of the line, or NULL. */
static const char *value_of(const char *line, const char *key)
{
    size_t length = strlen(key);

    if (strncasecmp(line, key, length) != 0)
        return NULL;
    line += length + strspn(line + length, "\"' \t");
    return *line == ':' ? line + 1 + strspn(line + 1, "\"' \t") : NULL;
}

enum telltale line_telltale(const char *line)
{
    const char *key = line + strspn(line, " \t{\"'");
    const char *version = value_of(key, "epdwave");

    if (value_of(key, "epdwave_panel"))
        return TELLTALE_PANEL;
    /* A CI file may well have a job called epdwave, but that has no version number. */
    if ((version && *version >= '0' && *version <= '9') || value_of(line, "drive"))
        return TELLTALE_WAVEFORM;
    return version || value_of(key, "drive") ? TELLTALE_FAINT : TELLTALE_NONE;
}

bool line_has_row_key(const char *line)
{
    for (const char *key = line; key && *key != '\n'; key = strpbrk(key, "{\n")) {
        key += strspn(key, " \t{");
        if (value_of(key, "to_black") || value_of(key, "to_white"))
            return true;
    }
    return false;
}

static bool has_key(const char *text, const char *key)
{
    for (const char *line = text; *line; line += *line == '\n') {
        if (value_of(line, key))
            return true;
        line += strcspn(line, "\n");
    }
    return false;
}

static bool has_slip_for_panel_key(const char *text)
{
    static const char *const keys[] = {"epdwave_panel", NULL};

    for (const char *line = text; *line; line += *line == '\n') {
        char key[32];

        snprintf(key, sizeof(key), "%.*s", (int)strcspn(line, ":\n"), line);
        const char *value = value_of(line, key);
        if (value && *value == '1' && names_nearest(keys, key))
            return true;
        line += strcspn(line, "\n");
    }
    return false;
}

bool text_resembles_panel(const char *text)
{
    return has_slip_for_panel_key(text) ||
           (has_key(text, "controller") && has_key(text, "width") && has_key(text, "height"));
}
