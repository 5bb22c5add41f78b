/* A file for each table of a LUT, with its opcode as the first byte. */
#ifndef FORMATS_BYTES_TABLE_FILES_H
#define FORMATS_BYTES_TABLE_FILES_H

#include "lutlib/model/document.h"

/* The rest of the arguments are as for entry_from_commands(). */
bool table_files_read(const char *const paths[], size_t count, struct entry *entry, enum mode mode,
                      struct findings *notes, struct error *error);

/* Every file in the folder that is not hidden must be a table. */
bool table_folder_read(const char *folder, struct entry *entry, enum mode mode,
                       struct findings *notes, struct error *error);

/* Whether the bytes are the opcode and all the data of one among several tables. */
bool table_is_whole(const struct layout *layout, const uint8_t *bytes, size_t length);

/* Whether the folder holds one waveform's tables and no more. With a controller, any names do. */
bool table_folder_recognise(const char *folder, const struct controller *controller);

/* Makes the folder if need be. Tables that another controller left in it are an error. */
bool table_folder_write(const char *folder, const struct program *program, struct error *error);

#endif
