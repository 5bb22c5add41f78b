/* A chip's VCOM readings and its tests of itself, and what a status pin adds to its operations. */
#ifndef PROGRAMMER_DEVICE_SENSE_H
#define PROGRAMMER_DEVICE_SENSE_H

#include "programmer/device/device.h"
#include "programmer/drivers/sensing.h"

#define VCOM_MAX_READINGS 20

/* panel_supports(), but also true of what the chip can do if its status pin is wired. */
bool panel_may_support(const struct panel *panel, enum operation operation, struct error *error);

/* Tries the status pin where the operation needs it. */
bool device_supports(struct device *device, enum operation operation, struct error *error);

/* device_read_what_fits(), or else the VCOM alone, from the status pin. */
bool device_read_vcom(struct device *device, struct otp_contents *contents, struct error *error);

/*
 * Up to VCOM_MAX_READINGS, which take seconds each, in as few power-ups as the chip allows.
 * `*count` says how many are wanted, and then how many came before any failure.
 */
bool device_sense_vcom(struct device *device, struct sensing sensing, int32_t *readings_mv,
                       size_t *count, struct error *error);

/* A bad result is no failure. */
bool device_test_self(struct device *device, struct self_tests *tests, struct error *error);

/* Fails with STATUS_NO_DEVICE if the chip says that a supply is bad. */
bool device_require_supplies(struct device *device, struct error *error);

#endif
