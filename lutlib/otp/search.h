/* Finding the temperature blocks of an UltraChip bank whose layout no datasheet gives. */
#ifndef LUTLIB_OTP_SEARCH_H
#define LUTLIB_OTP_SEARCH_H

#include "lutlib/otp/bank.h"

/* The map to search the chip's dumps by; NULL if its layout is known, or nothing of it is. */
const struct otp_map *otp_map_to_search(const struct controller *controller);

/*
 * The one layout that explains every band in use: its start, stride, tables and slot count. Only
 * a map that knows the settings' order gives their places. No answer, or several, is a failure.
 */
bool otp_search(const struct controller *controller, struct bank bank, struct otp_layout *layout,
                struct error *error);

/* How many frames a table lasts. -1 unless it is groups that run, and after them only zeros. */
int32_t otp_table_frames(const uint8_t *table, size_t length);

/* Whether a block has such tables where the layout puts them, and one of them runs. */
bool otp_block_has_tables(const struct otp_layout *layout, const uint8_t *block);

#endif
