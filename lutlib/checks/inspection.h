/* What a check is given. A new check is a function declared here and a row in check.c. */
#ifndef LUTLIB_CHECKS_INSPECTION_H
#define LUTLIB_CHECKS_INSPECTION_H

#include "lutlib/checks/check.h"
#include "lutlib/model/figures.h"

struct inspection {
    const struct document *document;

    /* NULL for a check of the document. */
    const struct entry *entry;
    const struct lut *lut;
    const struct figures *figures;

    /* For inspection_report(). */
    const struct check *check;
    const char *const *allowed;
    struct findings *findings;
};

/* Give the cause, then the mend. This adds the check's name, the band and any waiver. */
void inspection_report(const struct inspection *inspection, enum severity severity,
                       struct place place, const char *format, ...) PRINTF_LIKE(4, 5);

/* The lane that counts for the row; LANE_COUNT if the mode or the chip lacks it. */
enum lane inspection_lane(const struct inspection *inspection, enum row_name row);

/* Where a group's levels are: the row's line, or their byte. */
struct place inspection_place(const struct inspection *inspection, enum lane lane, unsigned group);

void check_lut_length(const struct inspection *inspection);
void check_reserved_bits(const struct inspection *inspection);
void check_invalid_level(const struct inspection *inspection);
void check_dead_data(const struct inspection *inspection);
void check_early_stop(const struct inspection *inspection);
void check_row_lengths(const struct inspection *inspection);
void check_dc_balance(const struct inspection *inspection);
void check_border_drift(const struct inspection *inspection);
void check_no_drive(const struct inspection *inspection);
void check_wrong_direction(const struct inspection *inspection);
void check_voltage_range(const struct inspection *inspection);
void check_frame_rate(const struct inspection *inspection);
void check_lut_unused(const struct inspection *inspection);
void check_mode(const struct inspection *inspection);
void check_temperature_coverage(const struct inspection *inspection);

#endif
