/* What drivers call UltraChip's tables: lut_vcom, LUTKW, lut_22_bw_partial, lutW2K and so on. */
#ifndef FORMATS_IMPORT_UC_NAMES_H
#define FORMATS_IMPORT_UC_NAMES_H

#include "lutlib/base/buffer.h"

/* In opcode order. A controller may have only some of them. */
enum uc_table {
    UC_TABLE_VCOM,
    UC_TABLE_WW,
    UC_TABLE_BW,
    UC_TABLE_WB,
    UC_TABLE_BB,
    UC_TABLE_BORDER,
    UC_TABLE_COUNT,
    UC_TABLE_NONE = UC_TABLE_COUNT,
};

#define UC_GROUP_BYTES 6

const char *uc_table_name(enum uc_table table);
uint8_t uc_table_opcode(enum uc_table table);
enum uc_table uc_table_with_opcode(int opcode);

/* For one word, as in `--symbol ww=NAME`: any of the table's names, or its opcode. */
enum uc_table uc_table_called(const char *word);

/*
 * The table that an array's name speaks of. What is left of the name goes to `stem`, and is the
 * same for the tables of one waveform.
 */
enum uc_table uc_table_in_name(const char *name, struct buffer *stem);

/*
 * Replaces the stem, for an array whose first byte says which table it is. If the name speaks of
 * no table, the stem is empty, and the order in the file makes the sets.
 */
void uc_stem_of_any_table(const char *name, struct buffer *stem);

#endif
