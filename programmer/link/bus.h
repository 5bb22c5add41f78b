/*
 * The panel's pins: SPI, reset, BUSY and the VPP switch. Writes are queued until something has to
 * be read or waited for. After the first failure every call does nothing, so a sequence needs no
 * `if` between its steps and cannot burn after one has gone wrong. bus_finish() gives the verdict.
 */
#ifndef PROGRAMMER_LINK_BUS_H
#define PROGRAMMER_LINK_BUS_H

#include <stdatomic.h>

#include "programmer/link/link.h"
#include "programmer/link/trace.h"

/* Called about ten times a second during a wait, but never while VPP is on. */
struct progress {
    void (*report)(void *context, const char *activity, uint64_t elapsed_us);
    void *context;
};

/* What a controller asks of the bus. */
struct bus_profile {
    bool busy_is_high;
    bool selects_per_byte; /* CS# rises after every byte */
    bool streams_writes;   /* but not while data are written */
    int32_t most_write_hz;
    int32_t most_read_hz;
    unsigned reset_pulses;
    uint32_t reset_low_us;
    uint32_t reset_recovery_us;
};

struct bus {
    struct link *link;
    struct trace trace;
    struct fixture fixture; /* with both clocks filled in */
    const struct bus_profile *profile;
    struct progress progress;
    const atomic_int *stop;

    bool vpp_rests_on; /* as read before the pin was first driven */
    bool vpp_on;
    bool burning;    /* a command that burns has been sent since VPP came on */
    bool has_burned; /* likewise, since the caller cleared this */
    bool failed;
    struct error failure;
};

/* Everything up to `stop` must be set. Reads the VPP enable at rest, then drives the pins safe. */
bool bus_start(struct bus *bus, struct error *error);

/*
 * Ends an operation: sends what is queued or, after a failure, switches VPP off and resets the
 * chip. Either way the bus is ready for the next.
 */
bool bus_finish(struct bus *bus, struct error *error);

/* Drops what is queued, switches VPP off and resets the chip. */
void bus_make_safe(struct bus *bus);

/* Only the first failure is kept. */
void bus_fail(struct bus *bus, enum status status, const char *format, ...) PRINTF_LIKE(3, 4);
void bus_fail_with(struct bus *bus, const struct error *error);

/* The first waits until the chip can be used again. The second is for the end of an operation. */
void bus_reset(struct bus *bus);
void bus_stop_chip(struct bus *bus);

/* Queued like a write, so it costs no round trip. */
void bus_delay(struct bus *bus, uint32_t duration_us);

void bus_send(struct bus *bus, uint8_t opcode, const uint8_t *data, size_t length);
void bus_command(struct bus *bus, uint8_t opcode);

#define BUS_SEND(bus, opcode, ...)                                                                 \
    bus_send(bus, opcode, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

/* NULL if the panel can be read. Otherwise every read fails the bus. */
const char *bus_why_no_reads(const struct bus *bus);

/* Memory, whose first byte is a dummy. After a failure the data are zero. */
void bus_read_memory(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length);

/* The answer to a command that has been sent and waited for. */
void bus_read_more(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length);

/* For an answer that a second read would change, or that is only recorded. */
void bus_read_once(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length);

/*
 * Short reads that are queued like writes, so they cost no round trip. `data` must last until the
 * next exchange, and is zero until then. The second is for a command that has been waited for.
 */
void bus_ask(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length);
void bus_ask_more(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length);

#define BUS_REGISTER_MAX_BYTES 16
#define BUS_NOISE_ADVICE "; shorten the wires, or lower the read clock in a fixture file"

/* Reads twice in one round trip, and fails if the two differ. */
void bus_read_register(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length);

/* Whether a line that nobody drives could give this byte: it stays put, or rises sooner or later.
 */
static inline bool bus_may_be_floating(uint8_t byte)
{
    return (byte & (byte + 1)) == 0;
}

/* Whether the adapter hears what it says on SDA while no chip is selected. */
bool bus_data_loops_back(struct bus *bus);

/* Switching on waits for the level to settle. Switching off takes effect before this returns. */
void bus_set_vpp(struct bus *bus, bool on);

/* Sends a command that burns, and waits for it. Nothing else may send such a command. */
void bus_burn(struct bus *bus, uint8_t opcode);

struct wait {
    const char *activity; /* "the refresh" */
    uint64_t timeout_us;
    bool must_move;   /* a BUSY that is never seen is a failure */
    bool precise;     /* poll closely, for a measurement */
    bool finds_panel; /* a failure means that there is none */
};

/* Waits for the chip to be ready. Returns how long it was busy; 0 if it was never seen so. */
uint64_t bus_wait(struct bus *bus, struct wait wait);

/* For bus_wait.c: one round trip. False if the bus has failed or is told to stop. */
bool bus_exchange(struct bus *bus);

#endif
