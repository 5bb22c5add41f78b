/* The keys that waveform and panel files share. Absent keys leave the result alone. */
#ifndef FORMATS_WAVEFORM_SETTINGS_READ_H
#define FORMATS_WAVEFORM_SETTINGS_READ_H

#include "formats/yaml_tree.h"
#include "lutlib/registers.h"
#include "lutlib/setting.h"

/* Ends with NULL; in the order of enum setting. */
extern const char *const voltage_names[];

/* A physical value, or a bare code after 0x. */
bool value_read(const struct node *node, enum setting setting, struct value *value,
                struct error *error);

bool voltages_read(const struct node *mapping, struct value values[SETTING_COUNT],
                   struct error *error);

/* `0x50: "97"`. Replaces writes of the same opcode. */
bool registers_read(const struct node *mapping, struct registers *registers, struct error *error);

#endif
