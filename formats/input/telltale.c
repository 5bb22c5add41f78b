#include "formats/input/telltale.h"

#include <string.h>
#include <strings.h>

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
