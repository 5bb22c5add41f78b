/* What the files of the burn route share. */
#ifndef PROGRAMMER_DEVICE_BURN_STAGES_H
#define PROGRAMMER_DEVICE_BURN_STAGES_H

#include "programmer/device/burn.h"

/* The parts of burn_admit() that planning repeats, since its request may have changed. */
bool burn_admit_request(const struct panel *panel, const struct burn_request *request,
                        struct error *error);
bool burn_encode_vcom(const struct panel *panel, int32_t vcom_mv, uint8_t *code,
                      struct findings *notes, struct error *error);
bool burn_build_image(const struct payload *payload, struct value vcom, struct otp_image *image,
                      struct findings *notes, struct error *error);

/* The VCOM that goes into the image in place of its files'; VALUE_ABSENT for none. */
struct value burn_image_vcom(const struct panel *panel, const struct burn_request *request);

/* Whether the waveform would take over a VCOM that no whole waveform in the panel vouches for. */
bool burn_keeps_lone_vcom(const struct panel *panel, const struct burn *burn);

/* Measures the glass, and refuses that VCOM if it looks like the remains of a burn that failed. */
bool burn_vouch_for_vcom(struct device *device, struct burn *burn, struct error *error);

/* Burns, reads back and compares, step by step. */
bool burn_execute(struct device *device, struct burn *burn, const struct burn_client *client,
                  struct error *error);

/* Where no datasheet places the waveform, sees whether the chip runs it as it should. */
bool burn_time_bands(struct device *device, struct burn_plan *plan, struct error *error);

#endif
