/*
 * Dumps on disk. FILE is the OTP alone, as epdwave reads it. An SSD1680 or SSD1681 keeps more in
 * cells, which go into FILE.cells.
 */
#ifndef PROGRAMMER_OTP_DUMP_H
#define PROGRAMMER_OTP_DUMP_H

#include "programmer/otp/contents.h"

#define DUMP_CELLS_SUFFIX ".cells"

/* Only a regular file gets cells beside it; `*with_cells` says whether it did. */
bool dump_write(const char *path, const struct otp_contents *contents, bool *with_cells,
                struct error *error);

/* What a copy takes from the cells. The user ID stays with its panel. */
struct dumped_cells {
    bool found;
    uint8_t option[OTP_DISPLAY_OPTION_BYTES];
    uint8_t vcom;
};

/* Reads the cells from beside a dump that holds `otp`. No such file is no failure. */
bool dump_read_cells(const char *path, const uint8_t *otp, size_t length,
                     struct dumped_cells *cells, struct error *error);

#endif
