/* Judging an OTP that cannot be read by how long its refreshes take. */
#ifndef PROGRAMMER_DRIVERS_SSD_TIMING_H
#define PROGRAMMER_DRIVERS_SSD_TIMING_H

#include "programmer/drivers/driver.h"

/* Whether the OTP takes as long as the image in every band. */
bool timing_matches_image(struct device *device, const uint8_t *image, size_t length);

/* Refuses a bank that is not fresh as claimed, and a burn whose effect no timing could show. */
void timing_check_beforehand(struct device *device, const struct burn_plan *plan);

/* Adds the times to the plan's evidence, and fails unless every band takes the time it should. */
void timing_confirm(struct device *device, struct burn_plan *plan);

#endif
