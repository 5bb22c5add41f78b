/* Writing Intel HEX. */
#ifndef FORMATS_BYTES_HEX_INTEL_WRITE_H
#define FORMATS_BYTES_HEX_INTEL_WRITE_H

#include "lutlib/base/buffer.h"

/* Intel HEX from address 0, for at most 64 KiB. */
void output_ihex(struct buffer *out, const uint8_t *bytes, size_t length);

#endif
