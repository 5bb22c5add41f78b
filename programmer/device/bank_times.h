/* Whether the chip runs a bank as it was meant. Reading back cannot show that without a datasheet.
 */
#ifndef PROGRAMMER_DEVICE_BANK_TIMES_H
#define PROGRAMMER_DEVICE_BANK_TIMES_H

#include "programmer/device/device.h"

/*
 * Refreshes from the live bank of `contents`, which the panel holds. `*band_count` is 0 where a
 * datasheet gives the layout, or none can be found. A wrong time fails with STATUS_INVALID.
 */
bool device_time_bank(struct device *device, const struct otp_contents *contents,
                      size_t *band_count, struct error *error);

#endif
