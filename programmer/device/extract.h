/* Taking out what a panel's maker has burned, on chips that may have no OTP map here. */
#ifndef PROGRAMMER_DEVICE_EXTRACT_H
#define PROGRAMMER_DEVICE_EXTRACT_H

#include "programmer/device/device.h"

/*
 * Fills an empty document with every band of the panel's own waveforms. Fails with STATUS_INVALID
 * if there are none. The caller frees the document either way.
 */
bool device_extract(struct device *device, struct document *document, struct findings *notes,
                    struct error *error);

/* For a chip that is read but not burned: whether device_peek() can do this read. */
bool panel_can_peek(const struct panel *panel, enum operation operation);

/* Fills the part of `peek` that the operation asks for. */
bool device_peek(struct device *device, enum operation operation, struct peek *peek,
                 struct error *error);

#endif
