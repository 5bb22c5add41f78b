/* What the parts of device_qualify() share. */
#ifndef PROGRAMMER_DEVICE_QUALIFY_STEPS_H
#define PROGRAMMER_DEVICE_QUALIFY_STEPS_H

#include "programmer/device/qualify.h"
#include "programmer/drivers/driver.h"

/* Fills in the text and hands the observation over. */
void observe(struct observer observer, struct observation observation, const char *format, ...)
    PRINTF_LIKE(3, 4);

bool qualify_reads(struct device *device, struct observer observer, struct error *error);
bool qualify_sensing(struct device *device, struct observer observer, struct error *error);
bool qualify_rates(struct device *device, struct observer observer, struct error *error);

#endif
