/* The pipe to an MPSSE engine. libftdi is one port and the simulator is the other. */
#ifndef PROGRAMMER_LINK_PORT_H
#define PROGRAMMER_LINK_PORT_H

#include "lutlib/base/error.h"

enum ftdi_model {
    FTDI_FT232H,
    FTDI_FT2232H,
    FTDI_FT4232H,
};

/* A port is handed over with its engine freshly reset, in MPSSE mode, and all pins inputs. */
struct port {
    void *context;
    enum ftdi_model model;

    /* One USB write: all of it, or a failure with STATUS_NO_DEVICE. */
    bool (*write)(void *context, const uint8_t *bytes, size_t length, struct error *error);

    /* Up to `capacity` reply bytes. None yet is no failure: the caller keeps the deadline. */
    bool (*read)(void *context, uint8_t *bytes, size_t capacity, size_t *length,
                 struct error *error);

    /* Sleeps, for no time if asked, and returns the port's monotonic clock in microseconds. */
    uint64_t (*pause)(void *context, uint32_t duration_us);

    /* Always frees the context. The pins keep their last levels. */
    bool (*close)(void *context, struct error *error);
};

struct link;

/* The link takes the port over, even if this fails and returns NULL. */
struct link *link_from_port(struct port port, struct error *error);

#endif
