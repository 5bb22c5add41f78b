/* The panel file. docs/format.md describes it. */
#ifndef FORMATS_PANEL_FILE_H
#define FORMATS_PANEL_FILE_H

#include "lutlib/panel.h"

bool panel_file_parse(const uint8_t *bytes, size_t length, struct panel *panel,
                      struct error *error);

#endif
