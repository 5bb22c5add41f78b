/* The keys that waveform and panel files share. Absent keys leave the result alone. */
#ifndef FORMATS_YAML_SETTINGS_READ_H
#define FORMATS_YAML_SETTINGS_READ_H

#include "formats/base/yaml_tree.h"
#include "lutlib/model/registers.h"
#include "lutlib/model/setting.h"

/* A physical value, or a bare code after 0x. */
bool value_read(const struct node *node, enum setting setting, struct value *value,
                struct error *error);

/* Checks that each key is one of the voltages in setting_names[]. */
bool voltages_expect_keys(const struct node *mapping, struct error *error);
bool voltages_read(const struct node *mapping, struct value values[SETTING_COUNT],
                   struct error *error);

/* `0x50: "97"`. Replaces writes of the same opcode. */
bool registers_read(const struct node *mapping, struct registers *registers, struct error *error);

#endif
