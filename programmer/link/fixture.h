/* How the panel is wired to the adapter. See docs/wiring.md. */
#ifndef PROGRAMMER_LINK_FIXTURE_H
#define PROGRAMMER_LINK_FIXTURE_H

#include "lutlib/base/error.h"

/* Pins 0 to 7 are AD0 to AD7, and 8 to 15 are AC0 to AC7. */
enum {
    PIN_SCK,
    PIN_DATA_OUT,
    PIN_DATA_IN,
    PIN_FIRST_HIGH = 8,
    PIN_COUNT = 16,
    PIN_NONE = 0xff,
};

enum signal_role {
    SIGNAL_CS,
    SIGNAL_DC, /* PIN_NONE with three wires */
    SIGNAL_BUSY,
    SIGNAL_RESET,
    SIGNAL_VPP, /* the switch's enable; may be PIN_NONE */
    SIGNAL_COUNT,
};

enum signal_rest {
    REST_INPUT,
    REST_LOW,
    REST_HIGH,
};

struct fixture {
    uint8_t pins[SIGNAL_COUNT];
    bool three_wire;
    int32_t write_hz; /* 0 for the default */
    int32_t read_hz;  /* likewise */
    bool vpp_active_low;
    int32_t vpp_mv;        /* 0 if no VPP switch is declared */
    int32_t vpp_settle_us; /* from switching to a steady level */
};

/* The default wiring, with no VPP switch declared. */
struct fixture fixture_default(void);

bool fixture_read(const char *path, struct fixture *fixture, struct error *error);

/* How a signal is left between operations, and after a failure. */
enum signal_rest fixture_rest(const struct fixture *fixture, enum signal_role signal);

/* "AD3" */
const char *pin_name(uint8_t pin);

#endif
