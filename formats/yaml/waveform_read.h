/* From a YAML tree to a waveform. */
#ifndef FORMATS_YAML_WAVEFORM_READ_H
#define FORMATS_YAML_WAVEFORM_READ_H

#include "formats/yaml/lets.h"
#include "lutlib/model/waveform.h"

#define WAVEFORM_MAX_TOKENS 200000 /* in all its bands together */

/* Reads one YAML document. `sets` lies over all its lets. The arena owns the result. */
bool waveform_read(const struct node *root, struct lets *sets, struct arena *arena,
                   struct waveform *waveform, struct findings *notes, struct error *error);

#endif
