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

/* A Linux board's lines. None of them ever switches VPP. */
enum line_role {
    LINE_CS = SIGNAL_CS,
    LINE_DC = SIGNAL_DC,
    LINE_BUSY = SIGNAL_BUSY,
    LINE_RESET = SIGNAL_RESET,
    LINE_SCK,
    LINE_SDA,
    LINE_POWER, /* held high */
    LINE_COUNT,
};

struct gpio_address {
    bool is_given;
    char chip[32]; /* its name or label; empty for a Raspberry Pi's header */
    uint16_t offset;
};

struct fixture {
    uint8_t pins[SIGNAL_COUNT];            /* on an FTDI adapter, or a simulated one */
    struct gpio_address lines[LINE_COUNT]; /* on a Linux board */
    bool is_write_only;                    /* SDA passes a one-way level shifter */
    int32_t reset_pulse_us;                /* 0 for the chip's own */
    bool three_wire;
    int32_t write_hz; /* 0 for the default */
    int32_t read_hz;  /* likewise */
    bool vpp_active_low;
    int32_t vpp_mv;        /* 0 if no VPP switch is declared */
    int32_t vpp_settle_us; /* from switching to a steady level */
};

/* The default wiring, with no VPP switch declared. */
struct fixture fixture_default(void);

/* Whether `name` is a built-in fixture's, and `path`, where it would lead, is no file. */
bool fixture_is_built_in(const char *name, const char *path);

/* A path, or the name of a built-in fixture if no file has it. */
bool fixture_read(const char *path, struct fixture *fixture, struct error *error);

/* How a signal is left between operations, and after a failure. */
enum signal_rest fixture_rest(const struct fixture *fixture, enum signal_role signal);

/* "AD3" */
const char *pin_name(uint8_t pin);

#endif
