/* A line for each command, as in "32: 80 48 40". */
#ifndef FORMATS_BYTES_COMMANDS_FILE_H
#define FORMATS_BYTES_COMMANDS_FILE_H

#include "lutlib/model/document.h"

#define COMMANDS_MAX 4096

/* Whether the first line that is not blank or a comment is a command. */
bool commands_file_recognise(const char *text);

/* `text` comes from text_decode(). The rest is as for entry_from_commands(). */
bool commands_file_read(const char *text, struct entry *entry, enum mode mode,
                        struct findings *notes, struct error *error);

void commands_file_write(struct buffer *out, const struct program *program);

#endif
