/* Writing a PNG file. */
#ifndef TOOLS_EPDPROG_PNG_WRITE_H
#define TOOLS_EPDPROG_PNG_WRITE_H

#include "lutlib/base/error.h"

/* The pixels come row by row, three bytes each. The path "-" is standard output. */
bool png_write_rgb(const char *path, const uint8_t *pixels, uint16_t width, uint16_t height,
                   struct error *error);

#endif
