#include "formats/yaml/set_settings.h"

#include "formats/yaml/settings_read.h"
#include "lutlib/base/names.h"

enum setting settable_find(const char *name)
{
    int index = names_find(setting_names, name);

    return index >= 0 && index <= SETTING_FRAME_RATE ? (enum setting)index : SETTING_COUNT;
}

bool settable_apply(const struct let *set, struct waveform *waveform, struct error *error)
{
    enum setting setting = settable_find(set->name);
    struct node node = {.kind = NODE_SCALAR, .key = set->name, .text = set->text};
    struct value value;

    if (!value_read(&node, setting, &value, error)) {
        error->status = STATUS_USAGE;
        let_blame(set, error);
        return false;
    }
    for (size_t i = 0; i < waveform->band_count; i++) {
        waveform->bands[i].settings[setting] = value;
        if (setting == SETTING_FRAME_RATE)
            waveform->bands[i].group_rate_count = 0;
    }
    return true;
}
