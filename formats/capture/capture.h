/* Logic-analyser captures of the panel's wires, read as a stream. See docs/captures.md. */
#ifndef FORMATS_CAPTURE_CAPTURE_H
#define FORMATS_CAPTURE_CAPTURE_H

#include "formats/base/input_options.h"

/* Both go by the first few kilobytes. The second is false for all but a regular file. */
bool capture_recognise(const char *path, const uint8_t *bytes, size_t length);
bool capture_recognise_file(const char *path);

/* With `bytes` NULL, it reads the file. The document's target must be set. */
bool capture_read(const char *path, const uint8_t *bytes, size_t length,
                  const struct input_options *options, struct document *document,
                  struct findings *notes, struct error *error);

#endif
