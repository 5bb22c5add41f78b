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

/* Burns, reads back and compares, step by step. */
bool burn_execute(struct device *device, struct burn *burn, const struct burn_client *client,
                  struct error *error);

#endif
