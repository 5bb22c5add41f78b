/* A source file, read for a survey of its LUTs. */
#ifndef FORMATS_INPUT_SOURCE_FILE_H
#define FORMATS_INPUT_SOURCE_FILE_H

#include "formats/import/survey.h"

/* It starts zeroed and is always freed. */
struct source_file {
    struct buffer text;
    struct survey survey;
};

/* `named` is false for a file that was found in a folder, whose pictures are then passed over. */
bool source_file_open(struct source_file *file, const char *path, const struct buffer *contents,
                      bool named, const char *const sets[], struct error *error);
void source_file_free(struct source_file *file);

/* Whether the file, which could not be read, speaks of LUTs. */
bool source_file_mentions_lut(const struct buffer *contents);

/* Adds a note if a file that is skipped seems to hold a LUT. */
void source_file_glance(const char *path, const struct buffer *contents, struct findings *notes);

#endif
