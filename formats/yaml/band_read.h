/* Reading the keys of one temperature band. */
#ifndef FORMATS_YAML_BAND_READ_H
#define FORMATS_YAML_BAND_READ_H

#include "formats/yaml/lets.h"
#include "lutlib/model/waveform.h"

/* The keys that may stand both at the top of a waveform and in a band. */
#define BAND_KEYS                                                                                  \
    "let", "voltages", "frame_rate", "end", "all_gates_on", "border", "drive", "registers", "raw"

/* Reads the top level and then, over it, the band, which may be NULL. Leaves out temperatures. */
bool band_read(const struct node *top, const struct node *own, struct lets *lets,
               struct arena *arena, struct band *band, struct error *error);

#endif
