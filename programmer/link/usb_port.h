/* An open libftdi context as a port. */
#ifndef PROGRAMMER_LINK_USB_PORT_H
#define PROGRAMMER_LINK_USB_PORT_H

#include <ftdi.h>

#include "programmer/link/port.h"

/* Starts the MPSSE engine. On success the port owns the context. */
bool usb_port_start(struct ftdi_context *ftdi, enum ftdi_model model, struct port *port,
                    struct error *error);

#endif
