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
    SIGNAL_VPP,   /* the switch's enable. This and the rest may be PIN_NONE */
    SIGNAL_POWER, /* the enable of the panel's supply */
    SIGNAL_START, /* an input, low while the button is pressed */
    SIGNAL_LAMP_BUSY,
    SIGNAL_LAMP_PASS,
    SIGNAL_LAMP_FAIL,
    SIGNAL_COUNT,
};

/* By enum signal_role, as a trace and the messages call them. */
extern const char *const signal_names[SIGNAL_COUNT];

/* A signal that is high would feed an unpowered chip through its pin's protection diode. */
enum supply {
    SUPPLY_ON,
    SUPPLY_ALONE, /* on, with the panel's signals low: the step between the other two */
    SUPPLY_OFF,   /* with the panel's signals low */
};

/* What outlasts an operation, and its failure. */
struct fixture_state {
    enum supply supply;
    bool is_lit[SIGNAL_COUNT];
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
    LINE_SCK = SIGNAL_COUNT, /* those before it are the signals */
    LINE_SDA,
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
    bool power_active_low;
    int32_t power_settle_us;    /* from switching on to a steady level */
    int32_t power_discharge_us; /* from switching off to a chip that has forgotten all */
};

/* The default wiring, with no VPP switch declared. */
struct fixture fixture_default(void);

/* Whether `name` is a built-in fixture's, and `path`, where it would lead, is no file. */
bool fixture_is_built_in(const char *name, const char *path);

/* A path, or the name of a built-in fixture if no file has it. */
bool fixture_read(const char *path, struct fixture *fixture, struct error *error);

/* How a signal is left between operations, and after a failure. */
enum signal_rest fixture_rest(const struct fixture *fixture, const struct fixture_state *state,
                              enum signal_role signal);

/* Whether the signal has a line of a Linux board, or else a pin of an adapter. */
bool fixture_wires(const struct fixture *fixture, enum signal_role signal, bool on_board);

/* AD0, AD2 and AD4 are UART outputs until MPSSE mode begins (FT232H datasheet, pin functions). */
#define PIN_DRIVEN_AT_POWER_UP 4

/* "AD3" */
const char *pin_name(uint8_t pin);

#endif
