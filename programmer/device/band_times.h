/*
 * Timing a refresh from OTP against the same tables in the registers. Both run on the chip's own
 * clock, so equal times show that it read those tables at that rate, whatever the clock's error.
 */
#ifndef PROGRAMMER_DEVICE_BAND_TIMES_H
#define PROGRAMMER_DEVICE_BAND_TIMES_H

#include "programmer/device/device.h"

/* The nearest two frame rates are 3% apart (UC8151d p17). */
#define BAND_TIME_TOLERANCE_PERCENT 1

/* Whole degrees, as far from the band's edges as may be. */
int32_t band_middle_mc(struct temperatures band);

/* With the sensor overridden. A chip that draws nothing gives a short time, and is no failure. */
bool band_time_from_otp(struct device *device, int32_t temperature_mc, uint64_t *duration_us,
                        struct error *error);

/* With the program's tables and frame rate, and the panel file's voltages. */
bool band_time_from_registers(struct device *device, const struct program *program,
                              uint64_t *duration_us, struct error *error);

bool band_times_agree(uint64_t otp_us, uint64_t registers_us);

/* The mode in which the panel file has the chip run its OTP. */
enum mode band_mode(const struct panel *panel);

#endif
