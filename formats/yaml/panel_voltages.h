/* Voltages belong to the glass, so a waveform that moves to another panel may want that one's. */
#ifndef FORMATS_YAML_PANEL_VOLTAGES_H
#define FORMATS_YAML_PANEL_VOLTAGES_H

#include "formats/yaml/lets.h"
#include "lutlib/model/panel.h"
#include "lutlib/model/waveform.h"

/* Takes `--set voltages=panel` as used, and says whether it is among the sets. */
bool panel_voltages_asked(const struct lets *sets, bool *asked, struct error *error);

/* Puts the target's in place of those that the waveform gives. A --set of one voltage wins. */
bool panel_voltages_take(struct waveform *waveform, struct target target, const struct lets *sets,
                         struct findings *notes, struct error *error);

/* Notes the voltages that were written for `from` and are not those of `to`. */
void panel_voltages_note(const struct waveform *waveform, const struct panel *from,
                         const struct panel *to, const struct lets *sets, struct findings *notes);

#endif
