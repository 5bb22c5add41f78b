#include "programmer/link/mpsse.h"

#include "programmer/link/vcd.h"

#define REPLY_TIMEOUT_US 2000000
#define RESYNC_TIMEOUT_US 500000
#define EMPTY_READ_PAUSE_US 100
#define DELAY_CLOCK_HZ 200000
#define DELAY_BYTE_US (8 * 1000000 / DELAY_CLOCK_HZ)

static void put_three(struct mpsse *mpsse, enum mpsse_opcode opcode, size_t first, size_t second)
{
    const uint8_t bytes[] = {(uint8_t)opcode, (uint8_t)first, (uint8_t)second};

    buffer_append(&mpsse->queue, bytes, sizeof(bytes));
}

static void put_count(struct mpsse *mpsse, enum mpsse_opcode opcode, size_t count)
{
    put_three(mpsse, opcode, count - 1, (count - 1) >> 8);
}

void mpsse_configure(struct mpsse *mpsse)
{
    static const uint8_t opcodes[] = {MPSSE_FAST_BASE_CLOCK, MPSSE_NO_ADAPTIVE_CLOCK,
                                      MPSSE_NO_THREE_PHASE, MPSSE_NO_LOOPBACK};

    buffer_append(&mpsse->queue, opcodes, sizeof(opcodes));
}

void mpsse_set_clock(struct mpsse *mpsse, uint32_t clock_hz)
{
    if (clock_hz != mpsse->clock_hz)
        put_count(mpsse, MPSSE_SET_DIVISOR, (MPSSE_TOP_CLOCK_HZ + clock_hz - 1) / clock_hz);
    mpsse->clock_hz = clock_hz;
}

static void put_pins(struct mpsse *mpsse, uint16_t levels, uint16_t outputs, unsigned to_send)
{
    if (to_send & 0x00ff)
        put_three(mpsse, MPSSE_SET_LOW, levels, outputs);
    if (to_send & 0xff00)
        put_three(mpsse, MPSSE_SET_HIGH, levels >> 8, outputs >> 8);
    mpsse->levels = levels;
    mpsse->outputs = outputs;
}

void mpsse_set_pins(struct mpsse *mpsse, uint16_t levels, uint16_t outputs)
{
    put_pins(mpsse, levels, outputs, (levels ^ mpsse->levels) | (outputs ^ mpsse->outputs));
}

void mpsse_force_pins(struct mpsse *mpsse, uint16_t levels, uint16_t outputs)
{
    put_pins(mpsse, levels, outputs, outputs);
}

void mpsse_sample(struct mpsse *mpsse, uint8_t pin)
{
    buffer_put(&mpsse->queue, pin < 8 ? MPSSE_GET_LOW : MPSSE_GET_HIGH);
}

void mpsse_write(struct mpsse *mpsse, const uint8_t *bytes, size_t length)
{
    put_count(mpsse, MPSSE_WRITE_BYTES, length);
    buffer_append(&mpsse->queue, bytes, length);
}

void mpsse_write_bit(struct mpsse *mpsse, bool bit)
{
    put_three(mpsse, MPSSE_WRITE_BITS, 0, bit ? 0x80 : 0);
}

void mpsse_read(struct mpsse *mpsse, size_t length)
{
    put_count(mpsse, MPSSE_READ_BYTES, length);
}

void mpsse_write_and_read(struct mpsse *mpsse, const uint8_t *bytes, size_t length)
{
    put_count(mpsse, MPSSE_WRITE_READ_BYTES, length);
    buffer_append(&mpsse->queue, bytes, length);
}

void mpsse_delay(struct mpsse *mpsse, uint32_t duration_us)
{
    size_t bytes = (duration_us + DELAY_BYTE_US - 1) / DELAY_BYTE_US;

    mpsse_set_clock(mpsse, DELAY_CLOCK_HZ);
    for (; bytes > 0; bytes -= MIN(bytes, MPSSE_MAX_SHIFT_BYTES))
        put_count(mpsse, MPSSE_CLOCK_BYTES, MIN(bytes, MPSSE_MAX_SHIFT_BYTES));
}

uint64_t mpsse_pause(struct mpsse *mpsse, uint32_t duration_us)
{
    return mpsse->port.pause(mpsse->port.context, duration_us);
}

static bool send_queue(struct mpsse *mpsse, struct error *error)
{
    buffer_put(&mpsse->queue, MPSSE_SEND_NOW);
    return buffer_check(&mpsse->queue, error) &&
           mpsse->port.write(mpsse->port.context, mpsse->queue.data, mpsse->queue.length, error);
}

static bool receive(struct mpsse *mpsse, uint8_t *reply, size_t length, uint64_t deadline_us,
                    struct error *error)
{
    for (size_t have = 0; have < length;) {
        size_t got = 0;

        if (!mpsse->port.read(mpsse->port.context, reply + have, length - have, &got, error))
            return false;
        have += got;
        if (have < length && mpsse_pause(mpsse, got ? 0 : EMPTY_READ_PAUSE_US) > deadline_us)
            return FAIL(error, STATUS_NO_DEVICE,
                        "the adapter stopped answering; unplug it and plug it in again");
    }
    return true;
}

static void retire_queue(struct mpsse *mpsse, uint64_t sent_us, const uint8_t *reply, size_t length)
{
    if (mpsse->vcd && !mpsse->queue.failed)
        vcd_record(mpsse->vcd, sent_us, mpsse->queue.data, mpsse->queue.length, reply, length);
    buffer_truncate(&mpsse->queue, 0);
}

bool mpsse_exchange(struct mpsse *mpsse, uint8_t *reply, size_t length, struct error *error)
{
    uint64_t sent_us = mpsse_pause(mpsse, 0);
    bool ok = send_queue(mpsse, error) &&
              receive(mpsse, reply, length, mpsse_pause(mpsse, 0) + REPLY_TIMEOUT_US, error);

    retire_queue(mpsse, sent_us, reply, ok ? length : 0);
    return ok;
}

/* The engine names an opcode that it does not know, which marks a place in the replies. */
static bool await_echo(struct mpsse *mpsse, struct error *error)
{
    uint64_t deadline_us = mpsse_pause(mpsse, 0) + RESYNC_TIMEOUT_US;
    uint8_t before = 0;
    uint8_t byte = 0;

    while (before != MPSSE_BAD_OPCODE_REPLY || byte != MPSSE_BOGUS) {
        before = byte;
        if (!receive(mpsse, &byte, 1, deadline_us, error))
            return false;
        if (mpsse_pause(mpsse, 0) > deadline_us)
            return FAIL(error, STATUS_NO_DEVICE,
                        "the adapter answers with nonsense; unplug it and plug it in again");
    }
    return true;
}

bool mpsse_synchronise(struct mpsse *mpsse, struct error *error)
{
    uint64_t sent_us = mpsse_pause(mpsse, 0);

    buffer_put(&mpsse->queue, MPSSE_BOGUS);
    bool ok = send_queue(mpsse, error) && await_echo(mpsse, error);
    retire_queue(mpsse, sent_us, NULL, 0);
    return ok;
}

void mpsse_discard(struct mpsse *mpsse)
{
    /* Room is kept where there is some, so that switching VPP off needs no memory. */
    mpsse->queue.failed = false;
    buffer_truncate(&mpsse->queue, 0);
    mpsse->clock_hz = 0;
}
