/* From what -a says to an open link. */
#ifndef PROGRAMMER_DEVICE_ADAPTER_H
#define PROGRAMMER_DEVICE_ADAPTER_H

#include "lutlib/base/buffer.h"
#include "programmer/link/link.h"
#include "programmer/link/usb.h"

/* The FILE of "sim:FILE", or NULL. In each function a NULL adapter means "ftdi". */
const char *adapter_sim_path(const char *adapter);

/* Whether it is "spi:0.0" or "gpio": a Linux board's own pins. */
bool adapter_is_board(const char *adapter);

/* The IDs of "ftdi:15ba:002b", or else zero. */
struct usb_id adapter_usb_id(const char *adapter);

/*
 * Appends a name that picks the same adapter again. A simulator is wired as the fixture says. NULL
 * on failure.
 */
struct link *adapter_open(const char *adapter, const struct fixture *fixture, struct buffer *name,
                          struct error *error);

#endif
