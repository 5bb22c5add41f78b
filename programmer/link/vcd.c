#include "programmer/link/vcd.h"

#include <inttypes.h>
#include <string.h>

#include "programmer/link/mpsse.h"

#define TICK_NS 10
#define PIN_WRITE_NS 200 /* FTDI AN_114 */
#define UNKNOWN_BYTE (-1)

struct replies {
    const uint8_t *next;
    size_t left;
};

static const char *wire_name(size_t wire)
{
    if (wire < SIGNAL_COUNT)
        return signal_names[wire];
    return wire == VCD_SCK ? "sck" : "sda";
}

static char wire_code(size_t wire)
{
    return (char)('a' + wire);
}

void vcd_start(struct vcd *vcd, FILE *file, const struct fixture *fixture)
{
    *vcd = (struct vcd){.file = file};
    memcpy(vcd->pins, fixture->pins, sizeof(vcd->pins));
    memset(vcd->levels, 'x', sizeof(vcd->levels));

    fprintf(file, "$version epdprog %s $end\n$timescale %d ns $end\n$scope module panel $end\n",
            EPDWAVE_VERSION, TICK_NS);
    for (size_t wire = 0; wire < VCD_WIRE_COUNT; wire++)
        if (wire >= SIGNAL_COUNT || vcd->pins[wire] != PIN_NONE)
            fprintf(file, "$var wire 1 %c %s $end\n", wire_code(wire), wire_name(wire));
    fputs("$upscope $end\n$enddefinitions $end\n#0\n", file);
}

static void stamp(struct vcd *vcd)
{
    if (vcd->now_ns / TICK_NS > vcd->stamp) {
        vcd->stamp = vcd->now_ns / TICK_NS;
        fprintf(vcd->file, "#%" PRIu64 "\n", vcd->stamp);
    }
}

static void set_wire(struct vcd *vcd, size_t wire, int byte, unsigned bit)
{
    char level = "01x"[byte == UNKNOWN_BYTE ? 2 : byte >> bit & 1];

    if (level == vcd->levels[wire])
        return;
    stamp(vcd);
    fprintf(vcd->file, "%c%c\n", level, wire_code(wire));
    vcd->levels[wire] = level;
}

static int take_reply(struct replies *replies)
{
    if (replies->left == 0)
        return UNKNOWN_BYTE;
    replies->left--;
    return *replies->next++;
}

/* Shows those of one byte's pins that are in the mask. */
static void show_pins(struct vcd *vcd, bool high_byte, int levels, unsigned mask)
{
    if (!high_byte && (mask >> PIN_SCK & 1))
        set_wire(vcd, VCD_SCK, levels, PIN_SCK);
    for (size_t wire = 0; wire < SIGNAL_COUNT; wire++)
        if (vcd->pins[wire] / 8 == high_byte && (mask >> vcd->pins[wire] % 8 & 1))
            set_wire(vcd, wire, levels, vcd->pins[wire] % 8);
    vcd->now_ns += PIN_WRITE_NS;
}

static void pulse_clock(struct vcd *vcd)
{
    vcd->now_ns += vcd->half_period_ns;
    set_wire(vcd, VCD_SCK, 1, 0);
    vcd->now_ns += vcd->half_period_ns;
    set_wire(vcd, VCD_SCK, 0, 0);
}

static void shift(struct vcd *vcd, int byte, size_t bits)
{
    for (unsigned i = 0; i < bits; i++) {
        set_wire(vcd, VCD_SDA, byte, 7 - i);
        pulse_clock(vcd);
    }
}

/* For opcodes with two bytes of arguments. Returns how many data bytes follow those. */
static size_t play_counted(struct vcd *vcd, const uint8_t *at, struct replies *replies)
{
    size_t count = (size_t)(at[1] | at[2] << 8) + 1;

    switch (at[0]) {
    case MPSSE_SET_LOW:
    case MPSSE_SET_HIGH:
        vcd->now_ns += PIN_WRITE_NS;
        show_pins(vcd, at[0] == MPSSE_SET_HIGH, at[1], at[2]);
        return 0;
    case MPSSE_SET_DIVISOR:
        vcd->half_period_ns = count * 1000000000 / MPSSE_TOP_CLOCK_HZ / 2;
        return 0;
    case MPSSE_WRITE_BITS:
        shift(vcd, at[2], at[1] + 1U);
        return 0;
    case MPSSE_CLOCK_BYTES:
        for (size_t i = 0; i < 8 * count; i++)
            pulse_clock(vcd);
        return 0;
    default:
        for (size_t i = 0; i < count; i++)
            shift(vcd, at[0] == MPSSE_WRITE_BYTES ? at[3 + i] : take_reply(replies), 8);
        return at[0] == MPSSE_READ_BYTES ? 0 : count;
    }
}

/* Returns the length of the opcode with all that belongs to it. */
static size_t play(struct vcd *vcd, const uint8_t *at, struct replies *replies)
{
    switch (at[0]) {
    case MPSSE_GET_LOW:
    case MPSSE_GET_HIGH:
        show_pins(vcd, at[0] == MPSSE_GET_HIGH, take_reply(replies), 0xff);
        return 1;
    case MPSSE_NO_LOOPBACK:
    case MPSSE_SEND_NOW:
    case MPSSE_FAST_BASE_CLOCK:
    case MPSSE_NO_THREE_PHASE:
    case MPSSE_NO_ADAPTIVE_CLOCK:
    case MPSSE_BOGUS:
        return 1;
    default:
        return 3 + play_counted(vcd, at, replies);
    }
}

static void advance_to(struct vcd *vcd, uint64_t now_us)
{
    if (!vcd->started)
        vcd->origin_us = now_us;
    vcd->started = true;
    vcd->now_ns = MAX(vcd->now_ns, (now_us - vcd->origin_us) * 1000);
}

void vcd_record(struct vcd *vcd, uint64_t sent_us, const uint8_t *opcodes, size_t length,
                const uint8_t *reply, size_t reply_length)
{
    struct replies replies = {reply, reply_length};

    advance_to(vcd, sent_us);
    for (size_t at = 0; at < length;)
        at += play(vcd, opcodes + at, &replies);
    stamp(vcd);
}

void vcd_show_signal(struct vcd *vcd, uint64_t now_us, enum signal_role signal, bool level)
{
    if (vcd->pins[signal] == PIN_NONE)
        return;
    advance_to(vcd, now_us);
    set_wire(vcd, VCD_SCK, 0, 0);
    set_wire(vcd, signal, level, 0);
    vcd->now_ns += PIN_WRITE_NS;
}

void vcd_show_transfer(struct vcd *vcd, struct spi_transfer transfer, bool three_wire,
                       const uint8_t *bytes)
{
    vcd->half_period_ns = 500000000 / (uint64_t)transfer.clock_hz;
    for (size_t i = 0; i < transfer.length; i++) {
        if (three_wire)
            shift(vcd, transfer.is_data ? 0x80 : 0, 1);
        shift(vcd, bytes[i], 8);
    }
    vcd->now_ns += PIN_WRITE_NS;
}
