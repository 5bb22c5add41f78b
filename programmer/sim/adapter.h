/* The adapter's half of the bench, and the whole that it makes with the panel. */
#ifndef PROGRAMMER_SIM_ADAPTER_H
#define PROGRAMMER_SIM_ADAPTER_H

#include "lutlib/base/buffer.h"
#include "programmer/sim/panel.h"

enum {
    SIM_PIN_SCK = 0,
    SIM_PIN_OUT = 1,
    SIM_PIN_IN = 2,
    SIM_PIN_WAIT = 5, /* GPIOL1 */
    SIM_PIN_COUNT = 16,
};

struct sim_pins {
    uint16_t values;
    uint16_t outputs;
    bool sck;               /* as the panel last saw it */
    uint64_t sda_low_until; /* if nothing drives it before then */
};

struct sim_station {
    bool is_unpowered;
    bool start_is_down;
    bool is_lit[SIM_LAMP_COUNT];
};

/* All zero is the state after a reset. */
struct sim_engine {
    uint8_t header[3]; /* an opcode and its arguments, which may arrive in pieces */
    size_t header_length;
    size_t payload_left;
    uint16_t divisor;
    bool fast_clock;
    bool three_phase;
    bool loopback;
    bool stalled;   /* waiting for a level that will never come */
    size_t backlog; /* bytes taken in while it could not go on */
    bool reply_is_due;
    bool did_more_than_poll;
};

enum sim_link {
    SIM_LINK_UP,
    SIM_LINK_UNPLUGGED,
    SIM_LINK_HUNG,
};

struct sim_socket;

struct sim {
    struct sim_bench bench;
    struct sim_panel panel;
    struct sim_pins pins;
    struct sim_station station;
    struct sim_engine engine;
    struct buffer reply;
    enum sim_link link;
    bool follows_wall_clock;
    uint64_t wall_origin;      /* the wall clock, in ticks, when the bench's stood at zero */
    struct sim_socket *socket; /* the file behind sim_open(), or NULL */
};

/* pins.c */
void sim_pins_set(struct sim *sim, uint16_t values, uint16_t outputs);
void sim_pins_set_data(struct sim *sim, bool level);
void sim_pins_set_clock(struct sim *sim, bool level);
bool sim_pins_level(struct sim *sim, unsigned pin);

/*
 * Nothing happens between a word's first bit and its last but shifting, so those cycles are taken
 * in one step. False if this is not such a place.
 * `out` is NULL if AD1 keeps its level. Bits 6 to 1 count in `*out` and `*in`.
 */
bool sim_pins_shift_middle(struct sim *sim, const uint8_t *out, uint64_t cycle, uint8_t *in);

/* station.c: after the pins have changed. False if the panel has no supply, and so heeds none. */
bool sim_station_follow(struct sim *sim);

/* The files beside a socket's. The second adds a line if anything differs from `before`. */
void sim_station_read_button(struct sim *sim, const char *path);
bool sim_station_log(const struct sim *sim, const struct sim_station *before, const char *path,
                     struct error *error);

/* engine.c: false when the engine cannot go on and its buffer is full */
bool sim_engine_feed(struct sim *sim, const uint8_t *bytes, size_t length);

/* sim.c: a simulator with nothing in `panel.kept` yet, and the step that follows filling that in */
struct sim *sim_allocate(struct error *error);
bool sim_accept_options(struct sim *sim, const struct sim_options *options, struct error *error);

#endif
