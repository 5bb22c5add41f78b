/* Reading the notation of one row. */
#ifndef FORMATS_YAML_ROW_READ_H
#define FORMATS_YAML_ROW_READ_H

#include "formats/yaml/lets.h"
#include "lutlib/model/row.h"

/* Reads "L$push | (H8 G1)x3", or a list of such groups. The arena owns the tokens. */
bool row_read(const struct node *node, struct lets *lets, struct arena *arena, struct row *row,
              struct error *error);

#endif
