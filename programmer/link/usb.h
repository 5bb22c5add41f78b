/* FTDI adapters, through libftdi and libusb. */
#ifndef PROGRAMMER_LINK_USB_H
#define PROGRAMMER_LINK_USB_H

#include "programmer/link/port.h"

#define USB_MAX_ADAPTERS 128

/* A vendor of 0 stands for FTDI's own IDs. */
struct usb_id {
    uint16_t vendor;
    uint16_t product;
};

struct usb_adapter {
    struct usb_id id;
    const char *part;      /* "FT2232HP" */
    enum ftdi_model model; /* whose engine and pins it has */
    char location[32];     /* "1-2.3" */
    char serial[64];       /* empty if it has none, or it cannot be read */
    bool accessible;
};

/* Which adapter is meant. */
struct usb_choice {
    struct usb_id id;
    const char *wanted;  /* a serial number or a location; NULL takes the only adapter */
    bool second_channel; /* B, of a part that has several */
};

/*
 * Returns how many there are, and fills `error` if that is none. Takes no adapter away from a
 * program that is using it.
 */
size_t usb_list(struct usb_id id, struct usb_adapter adapters[USB_MAX_ADAPTERS],
                struct error *error);

bool usb_open(struct usb_choice choice, struct port *port, struct usb_adapter *chosen,
              struct error *error);

/* "ftdi:", or "ftdi:15ba:002b:", as a serial number or a location is led by in -a. */
struct usb_prefix {
    char text[16];
};

struct usb_prefix usb_prefix(struct usb_id id);

#endif
