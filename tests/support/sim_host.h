/* The least host that can work a simulated panel. It shares no code with epdprog. */
#ifndef TESTS_SUPPORT_SIM_HOST_H
#define TESTS_SUPPORT_SIM_HOST_H

#include "programmer/sim/sim.h"
#include "tests/support/testing.h"

/* The default wiring. */
enum {
    HOST_SCK = 0x01,
    HOST_OUT = 0x02,
    HOST_IN = 0x04,
    HOST_CS = 0x08,
    HOST_DC = 0x10,
    HOST_BUSY = 0x20,
    HOST_RESET = 0x40,
    HOST_VPP = 0x80,
    HOST_OUTPUTS = 0xff & ~(HOST_IN | HOST_BUSY),
};

enum {
    HOST_BLACK = 0x000000,
    HOST_WHITE = 0xffffff,
    HOST_RED = 0xff0000,
};

struct host {
    struct sim *sim;
    struct port port;
    struct error error; /* of the last USB write that failed */
    bool three_wire;
    bool ultrachip; /* BUSY is active low, and each byte is read under a CS# pulse of its own */
    uint8_t pins;
};

/* A panel of 16 x 8 pixels. */
struct sim_options host_options(const char *controller, const char *fault);

/* These leave the panel reset and idle, with SCK at 1 MHz. */
struct host host_start(const char *controller, const char *fault);
struct host host_start_with(const struct sim_options *options, const struct sim_wiring *wiring);
struct host host_on_port(const struct port *port, bool three_wire);

/* These two fail the test unless there was no violation, or the first has these words in it. */
void host_finish(struct host *host);
void host_finish_in_violation(struct host *host, const char *words);

/* One USB write, given in hex. */
bool host_write(struct host *host, const char *hex);
void host_assert_reply(struct host *host, const char *hex);

/*
 * Steps with commas between: a command and its data in hex, "wait" for BUSY to end, "reset",
 * "vpp on" with 10 ms to settle, or "vpp off".
 */
void host_run(struct host *host, const char *steps);
void host_send(struct host *host, uint8_t opcode, const uint8_t *data, size_t length);
void host_fill(struct host *host, uint8_t opcode, uint8_t byte, size_t length);

/* `hex` and then zeros. */
void host_send_padded(struct host *host, uint8_t opcode, const char *hex, size_t length);

/* The opcode may be HOST_NO_OPCODE, to read what the last command has for us. */
#define HOST_NO_OPCODE (-1)
void host_read(struct host *host, int opcode, uint8_t *bytes, size_t length);
void host_assert_reads(struct host *host, int opcode, const char *hex);

bool host_sees_busy(struct host *host);

/* Runs the steps and returns how long they kept the panel busy. */
unsigned host_busy_ms(struct host *host, const char *steps);

/* 0xRRGGBB */
unsigned host_pixel(const struct host *host, unsigned x, unsigned y);
void assert_bytes(const uint8_t *bytes, const char *hex);

#endif
