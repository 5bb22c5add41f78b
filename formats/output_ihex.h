#ifndef FORMATS_OUTPUT_IHEX_H
#define FORMATS_OUTPUT_IHEX_H

#include "lutlib/buffer.h"

/* Intel HEX from address 0, for at most 64 KiB. */
void output_ihex(struct buffer *out, const uint8_t *bytes, size_t length);

#endif
