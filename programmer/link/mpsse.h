/* Queues opcodes for FTDI's MPSSE engine and sends them as one USB write (FTDI AN_108). */
#ifndef PROGRAMMER_LINK_MPSSE_H
#define PROGRAMMER_LINK_MPSSE_H

#include "lutlib/base/buffer.h"
#include "programmer/link/port.h"

/* The shifts are those of SPI mode 0, most significant bit first. */
enum mpsse_opcode {
    MPSSE_WRITE_BYTES = 0x11,
    MPSSE_WRITE_BITS = 0x13,
    MPSSE_READ_BYTES = 0x20,
    MPSSE_WRITE_READ_BYTES = 0x31,
    MPSSE_SET_LOW = 0x80,
    MPSSE_GET_LOW = 0x81,
    MPSSE_SET_HIGH = 0x82,
    MPSSE_GET_HIGH = 0x83,
    MPSSE_NO_LOOPBACK = 0x85,
    MPSSE_SET_DIVISOR = 0x86,
    MPSSE_SEND_NOW = 0x87,
    MPSSE_FAST_BASE_CLOCK = 0x8a,
    MPSSE_NO_THREE_PHASE = 0x8d,
    MPSSE_CLOCK_BYTES = 0x8f,
    MPSSE_NO_ADAPTIVE_CLOCK = 0x97,
    MPSSE_BOGUS = 0xaa,
    MPSSE_BAD_OPCODE_REPLY = 0xfa,
};

#define MPSSE_TOP_CLOCK_HZ 30000000
#define MPSSE_MAX_SHIFT_BYTES 65536
#define MPSSE_LEAST_FIFO_BYTES 1024 /* the FT232H's */

struct vcd;

/* Start with {.port = port}. Pins are a bit each, AD0 lowest. */
struct mpsse {
    struct port port;
    struct vcd *vcd; /* sees every exchange; may be NULL */
    struct buffer queue;
    uint16_t levels;
    uint16_t outputs;
    uint32_t clock_hz; /* as asked for; 0 until it is set */
};

/* Queues the engine's set-up, which leaves the pins alone. */
void mpsse_configure(struct mpsse *mpsse);

/* The clock comes out at most this fast. */
void mpsse_set_clock(struct mpsse *mpsse, uint32_t clock_hz);

/* Sends only the bytes that change. The forced form sends each byte that has an output. */
void mpsse_set_pins(struct mpsse *mpsse, uint16_t levels, uint16_t outputs);
void mpsse_force_pins(struct mpsse *mpsse, uint16_t levels, uint16_t outputs);

/* One reply byte, in which the pin is bit `pin % 8`. */
void mpsse_sample(struct mpsse *mpsse, uint8_t pin);

/* Lengths are from 1 to MPSSE_MAX_SHIFT_BYTES. */
void mpsse_write(struct mpsse *mpsse, const uint8_t *bytes, size_t length);
void mpsse_write_bit(struct mpsse *mpsse, bool bit);
void mpsse_read(struct mpsse *mpsse, size_t length);
void mpsse_write_and_read(struct mpsse *mpsse, const uint8_t *bytes, size_t length);

/* The engine cannot sleep, so this runs SCK slowly. CS# must be high. */
void mpsse_delay(struct mpsse *mpsse, uint32_t duration_us);

/* Sends the queue and waits, under a deadline, for the `length` bytes that it asks for. */
bool mpsse_exchange(struct mpsse *mpsse, uint8_t *reply, size_t length, struct error *error);

/* Sends the queue, skips stale replies, and returns once the engine has run all of it. */
bool mpsse_synchronise(struct mpsse *mpsse, struct error *error);

/* Forgets what is queued and what was set. */
void mpsse_discard(struct mpsse *mpsse);

uint64_t mpsse_pause(struct mpsse *mpsse, uint32_t duration_us);

#endif
