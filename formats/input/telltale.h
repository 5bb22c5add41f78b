/*
 * The keys that give away a YAML file of ours. They are found by lines rather than by parsing, so
 * that a waveform with a syntax error is not taken for something else.
 */
#ifndef FORMATS_INPUT_TELLTALE_H
#define FORMATS_INPUT_TELLTALE_H

#include <stdbool.h>

enum telltale {
    TELLTALE_NONE,
    TELLTALE_FAINT, /* enough for a file that the user named, but not for one found in a folder */
    TELLTALE_WAVEFORM,
    TELLTALE_PANEL,
};

enum telltale line_telltale(const char *line);

/* At the start of the line, or of a mapping in braces. */
bool line_has_row_key(const char *line);

/* For YAML without a telltale: whether it is a panel file whose first key is mistyped or lost. */
bool text_resembles_panel(const char *text);

#endif
