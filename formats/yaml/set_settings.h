/* `--set vcom=-1.2V`: the names that no let or row claims, taken as settings. */
#ifndef FORMATS_YAML_SET_SETTINGS_H
#define FORMATS_YAML_SET_SETTINGS_H

#include "formats/yaml/lets.h"
#include "lutlib/model/waveform.h"

/* The voltage or the frame rate of this name, or SETTING_COUNT. */
enum setting settable_find(const char *name);

/* Gives every band of the waveform the value, as though its file had it. */
bool settable_apply(const struct let *set, struct waveform *waveform, struct error *error);

#endif
