/* A line for each command, as in "32: 80 48 40": one waveform, or the trace of a whole run. */
#ifndef FORMATS_BYTES_COMMANDS_FILE_H
#define FORMATS_BYTES_COMMANDS_FILE_H

#include "formats/base/input_options.h"

#define COMMANDS_MAX 4096 /* in a file that starts no refresh */

/* Whether the first line of substance is a command, or most are: a broken file is still one. */
bool commands_file_recognise(const char *text);

/* `text` comes from text_decode(). The document's target must be set. */
bool commands_file_read(const char *text, const struct input_options *options,
                        struct document *document, struct findings *notes, struct error *error);

void commands_file_write(struct buffer *out, const struct program *program);

#endif
