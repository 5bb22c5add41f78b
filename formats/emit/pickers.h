/* The function that picks a band by temperature, in each language. */
#ifndef FORMATS_EMIT_PICKERS_H
#define FORMATS_EMIT_PICKERS_H

#include "formats/emit/listing.h"

/* `bands` is the first of a waveform's listings, which the others follow. */
void picker_put_c(struct buffer *out, const struct listing *bands);
void picker_put_python(struct buffer *out, const struct listing *bands);
void picker_put_rust(struct buffer *out, const struct listing *bands);

#endif
