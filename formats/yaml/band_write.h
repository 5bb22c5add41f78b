/* From a band to the YAML that gives it. */
#ifndef FORMATS_YAML_BAND_WRITE_H
#define FORMATS_YAML_BAND_WRITE_H

#include "lutlib/model/waveform.h"

/* A band is written key by key, so that what all bands share can stand once, at the top. */
#define BAND_KEY_COUNT 9

/* Appends whole lines without indentation, or nothing if the band does not need the key. */
void band_write_key(struct buffer *out, const struct band *band, size_t key);

#endif
