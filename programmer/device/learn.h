/* Learning an OTP's layout from a factory's panel, by reading and refreshing alone. */
#ifndef PROGRAMMER_DEVICE_LEARN_H
#define PROGRAMMER_DEVICE_LEARN_H

#include "programmer/device/device.h"
#include "programmer/otp/learning.h"

/* Fills a zeroed `learning`. After a refusal, its contents are there to be saved. */
bool device_learn(struct device *device, struct learning *learning, struct error *error);

/* One step of that. Refuses unless the slot runs from OTP at a frame rate that its block holds. */
bool device_time_block(struct device *device, struct learning *learning, size_t slot,
                       struct error *error);

#endif
