/* The panel file. docs/format.md describes it. */
#ifndef FORMATS_YAML_PANEL_FILE_H
#define FORMATS_YAML_PANEL_FILE_H

#include "lutlib/model/panel.h"

bool panel_file_parse(const uint8_t *bytes, size_t length, struct panel *panel,
                      struct error *error);

#endif
