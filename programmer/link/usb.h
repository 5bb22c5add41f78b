/* FTDI adapters, through libftdi and libusb. */
#ifndef PROGRAMMER_LINK_USB_H
#define PROGRAMMER_LINK_USB_H

#include "programmer/link/port.h"

#define USB_MAX_ADAPTERS 128

struct usb_adapter {
    enum ftdi_model model;
    char location[32]; /* "1-2.3" */
    char serial[64];   /* empty if it has none, or it cannot be read */
    bool accessible;
};

/* By enum ftdi_model. */
extern const char *const ftdi_model_names[];

/* Returns how many there are. Takes no adapter away from a program that is using it. */
size_t usb_list(struct usb_adapter adapters[USB_MAX_ADAPTERS]);

/* Returns false. */
bool usb_fail_no_adapter(struct error *error);

/*
 * `wanted` is a serial number or a location; NULL takes the only adapter. `second_channel` picks
 * channel B of an FT2232H or FT4232H.
 */
bool usb_open(const char *wanted, bool second_channel, struct port *port,
              struct usb_adapter *chosen, struct error *error);

#endif
