/*
 * A stand-in for libusb, with simulated FTDI adapters on its bus, so that the real libftdi and
 * pyftdi can be tested without hardware. usb_bus.py sets it up through two variables:
 *
 * EPDWAVE_USB      a line for each device: MODEL PORT SERIAL ACCESS CHANNEL FILE
 *                  such as "FT2232H 1-2.3 FT01 allowed B panel.sim"; "-" is no serial number
 * EPDWAVE_USB_LOG  a file that gains a line of JSON whenever a channel is released
 */
#ifndef TESTS_USB_STAND_IN_H
#define TESTS_USB_STAND_IN_H

#pragma GCC visibility push(default)
#include <libusb.h>
#pragma GCC visibility pop

#include "programmer/sim/sim.h"

#define STAND_IN_PACKET_BYTES 512

struct device_model {
    const char *name;
    uint16_t vendor_id;
    uint16_t product_id;
    uint16_t release;
    uint8_t channels;
    enum ftdi_model engine;
};

struct libusb_device {
    const struct device_model *model;
    uint8_t address;
    char port[32];
    char serial[32];
    char access[8];
    char channel; /* the one that the panel is wired to */
    char path[1024];
};

struct libusb_device_handle {
    struct libusb_device device;
    bool taken_from_kernel;
    bool gives_back_to_kernel;
    bool claimed;
    int interface;
    bool in_mpsse_mode;
    struct port port;
    struct sim *empty_bench; /* behind the port, on a channel without the panel */
};

/* The strings that a device descriptor points to. */
enum {
    STRING_MAKER = 1,
    STRING_PRODUCT,
    STRING_SERIAL,
};

/* Answers GET_DESCRIPTOR for a string. */
int stand_in_string_descriptor(libusb_device_handle *handle, uint8_t index, uint8_t *data,
                               int capacity);

#endif
