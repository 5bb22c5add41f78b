/* The bytes of one array or one row, or the reason why it has none. For arrays.c. */
#ifndef FORMATS_IMPORT_SOURCE_ARRAY_VALUE_H
#define FORMATS_IMPORT_SOURCE_ARRAY_VALUE_H

#include "formats/import/source/arrays.h"

const char *array_name_of(struct source *source, const struct lexeme *lexeme);

size_t value_count_items(struct source *source, struct phrase value);

void array_set_problem(struct source *source, struct array *array, const struct error *error);

/* `unit` is the number of bytes that the size counts in. */
bool array_apply_size(struct source *source, struct phrase size, size_t unit, struct site site,
                      struct array *array, struct buffer *bytes, struct error *error);

void array_keep_bytes(struct source *source, struct array *array, struct buffer *bytes);

void array_read_flat(struct source *source, struct phrase value, struct phrase size,
                     struct site site, struct array *array);

bool value_is_list(struct source *source, struct phrase value);

int array_opcode_of(struct source *source, struct phrase phrase, struct site site);

/* A row (OPCODE, DATA), {OPCODE, LENGTH, DATA} or {OPCODE, DATA, LENGTH}: DATA is a list or names
 * one. `size` is that of the struct's member for DATA, or empty. */
void array_read_command(struct source *source, struct phrase row, struct phrase size,
                        struct site site, struct array *array);

#endif
