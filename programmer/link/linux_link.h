/* The link over a Linux board's own pins: GPIO lines, and SPI by spidev or by hand. */
#ifndef PROGRAMMER_LINK_LINUX_LINK_H
#define PROGRAMMER_LINK_LINUX_LINK_H

#include "programmer/link/link.h"

#define LINUX_LINK_NO_BURNS                                                                        \
    "nothing is burned from a board's own pins: a GPIO line's level after a crash is undefined, "  \
    "so VPP could stay on. Use an FTDI adapter; see docs/wiring.md"

/*
 * `spidev_name` is "0.0". With NULL the bits are clocked by hand: a line that is taken from the SPI
 * controller cannot be given back, so one link never does both. NULL on failure.
 */
struct link *linux_link_open(const char *spidev_name, struct error *error);

#endif
