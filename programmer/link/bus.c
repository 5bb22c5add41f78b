#include "programmer/link/bus.h"

#include <string.h>

#define CHIP_STOP_US 1000 /* of RES# low, to end whatever the chip is doing */

static uint16_t pin_bit(const struct bus *bus, enum signal_role signal)
{
    uint8_t pin = bus->fixture.pins[signal];

    return (uint16_t)(pin == PIN_NONE ? 0 : 1U << pin);
}

static uint16_t with_bits(uint16_t word, uint16_t bits, bool set)
{
    return set ? word | bits : word & (uint16_t)~bits;
}

static void set_signal(struct bus *bus, enum signal_role signal, bool level)
{
    mpsse_set_pins(&bus->mpsse, with_bits(bus->mpsse.levels, pin_bit(bus, signal), level),
                   bus->mpsse.outputs);
}

static void pulse_reset(struct bus *bus, uint32_t low_us)
{
    set_signal(bus, SIGNAL_RESET, false);
    mpsse_delay(&bus->mpsse, low_us);
    set_signal(bus, SIGNAL_RESET, true);
}

static void drive_data(struct bus *bus, bool driven)
{
    mpsse_set_pins(&bus->mpsse, bus->mpsse.levels,
                   with_bits(bus->mpsse.outputs, 1U << PIN_DATA_OUT, driven));
}

/* SDA is left alone until the chip is surely deselected. */
static void queue_safe_pins(struct bus *bus)
{
    uint16_t high = pin_bit(bus, SIGNAL_CS) | pin_bit(bus, SIGNAL_RESET);
    uint16_t vpp = pin_bit(bus, SIGNAL_VPP);

    mpsse_force_pins(&bus->mpsse, with_bits(high, vpp, bus->fixture.vpp_active_low),
                     (uint16_t)(1U << PIN_SCK | high | vpp | pin_bit(bus, SIGNAL_DC)));
    drive_data(bus, true);
}

bool bus_start(struct bus *bus, struct error *error)
{
    uint8_t vpp_pin = bus->fixture.pins[SIGNAL_VPP];
    uint8_t resting;

    if (!mpsse_synchronise(&bus->mpsse, error))
        return false;
    mpsse_configure(&bus->mpsse);
    mpsse_sample(&bus->mpsse, vpp_pin == PIN_NONE ? PIN_SCK : vpp_pin);
    queue_safe_pins(bus);
    if (!mpsse_exchange(&bus->mpsse, &resting, 1, error))
        return false;
    bus->vpp_rests_on =
        vpp_pin != PIN_NONE && (resting >> vpp_pin % 8 & 1) != bus->fixture.vpp_active_low;
    return true;
}

void bus_fail_with(struct bus *bus, const struct error *error)
{
    if (!bus->failed)
        bus->failure = *error;
    bus->failed = true;
}

void bus_fail(struct bus *bus, enum status status, const char *format, ...)
{
    struct error error = {.status = status};
    va_list arguments;

    va_start(arguments, format);
    message_format(error.message, sizeof(error.message), format, arguments);
    va_end(arguments);
    bus_fail_with(bus, &error);
}

/* A burn in progress is let run: cutting it short would spoil the bank. See bus_wait(). */
static void heed_stop(struct bus *bus)
{
    if (bus->stop && *bus->stop && !bus->burning)
        bus_fail(bus, STATUS_NO_DEVICE, "interrupted");
}

void bus_exchange(struct bus *bus, uint8_t *reply, size_t length)
{
    heed_stop(bus);
    if (!bus->failed)
        bus->failed = !mpsse_exchange(&bus->mpsse, reply, length, &bus->failure);
    if (bus->failed)
        memset(reply, 0, length);
}

/* A write has only reached the adapter's buffer; a reply shows that it has run. */
static void flush(struct bus *bus)
{
    uint8_t pins;

    mpsse_sample(&bus->mpsse, PIN_SCK);
    bus_exchange(bus, &pins, 1);
}

void bus_make_safe(struct bus *bus)
{
    struct error ignored;

    mpsse_discard(&bus->mpsse);
    queue_safe_pins(bus);
    mpsse_configure(&bus->mpsse);
    pulse_reset(bus, CHIP_STOP_US);
    if (!mpsse_synchronise(&bus->mpsse, &ignored) && bus->vpp_on)
        error_append(&bus->failure,
                     ". VPP MAY STILL BE ON: switch its supply off before touching the panel");
    else
        bus->vpp_on = false;
    bus->burning = false;
    trace_note(&bus->trace, "failed; queued commands dropped, VPP %s, reset",
               bus->vpp_on ? "unknown" : "off");
}

bool bus_finish(struct bus *bus, struct error *error)
{
    if (!bus->failed && bus->mpsse.queue.length > 0)
        flush(bus);

    bool ok = !bus->failed;
    if (!ok) {
        bus_make_safe(bus);
        *error = bus->failure;
    }
    bus->failed = false;
    trace_flush(&bus->trace);
    return ok;
}

void bus_stop_chip(struct bus *bus)
{
    if (bus->failed)
        return;
    trace_note(&bus->trace, "reset");
    pulse_reset(bus, CHIP_STOP_US);
}

void bus_reset(struct bus *bus)
{
    if (bus->failed)
        return;
    trace_note(&bus->trace, "reset");
    for (unsigned i = 0; i < bus->profile->reset_pulses; i++) {
        pulse_reset(bus, bus->profile->reset_low_us);
        mpsse_delay(&bus->mpsse, bus->profile->reset_recovery_us);
    }
}

void bus_delay(struct bus *bus, uint32_t duration_us)
{
    if (bus->failed)
        return;
    trace_note(&bus->trace, "delay of %u us", (unsigned)duration_us);
    mpsse_delay(&bus->mpsse, duration_us);
}

static bool goes_byte_by_byte(const struct bus *bus)
{
    return bus->profile->selects_per_byte || bus->fixture.three_wire;
}

/* Leaves CS# low unless the chip wants it raised after each byte. */
static void queue_write(struct bus *bus, bool is_data, const uint8_t *bytes, size_t length)
{
    size_t stride = goes_byte_by_byte(bus) ? 1 : MPSSE_MAX_SHIFT_BYTES;

    mpsse_set_clock(&bus->mpsse, (uint32_t)bus->fixture.write_hz);

    /* Setting the pins as they are holds D/C# for 150 ns after an opcode (SSD1608 p51). */
    if (is_data && length > 0)
        mpsse_force_pins(&bus->mpsse, bus->mpsse.levels, bus->mpsse.outputs);
    for (size_t at = 0; at < length; at += stride) {
        set_signal(bus, SIGNAL_DC, is_data);
        set_signal(bus, SIGNAL_CS, false);
        if (bus->fixture.three_wire)
            mpsse_write_bit(&bus->mpsse, is_data);
        mpsse_write(&bus->mpsse, bytes + at, MIN(stride, length - at));
        set_signal(bus, SIGNAL_CS, bus->profile->selects_per_byte);
    }
}

static void deselect(struct bus *bus)
{
    set_signal(bus, SIGNAL_CS, true);
    drive_data(bus, true);
}

void bus_send(struct bus *bus, uint8_t opcode, const uint8_t *data, size_t length)
{
    if (bus->failed)
        return;
    trace_command(&bus->trace, opcode, data, length);
    queue_write(bus, false, &opcode, 1);
    queue_write(bus, true, data, length);
    deselect(bus);
}

void bus_command(struct bus *bus, uint8_t opcode)
{
    bus_send(bus, opcode, NULL, 0);
}

/* SDA is released before the chip can start to drive it (SSD1681 p11-12, UC8175c p30-31). */
static void queue_read(struct bus *bus, size_t length)
{
    size_t stride = goes_byte_by_byte(bus) ? 1 : length;

    mpsse_set_clock(&bus->mpsse, (uint32_t)bus->fixture.read_hz);
    for (size_t at = 0; at < length; at += stride) {
        drive_data(bus, bus->fixture.three_wire);
        set_signal(bus, SIGNAL_DC, true);
        set_signal(bus, SIGNAL_CS, false);
        if (bus->fixture.three_wire)
            mpsse_write_bit(&bus->mpsse, true);
        drive_data(bus, false);
        mpsse_read(&bus->mpsse, stride);
        set_signal(bus, SIGNAL_CS, bus->profile->selects_per_byte);
    }
}

void bus_read_more(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length)
{
    /* Replies must not fill the adapter's FIFO while a long write is still going out. */
    size_t most = goes_byte_by_byte(bus) ? MPSSE_LEAST_FIFO_BYTES / 2 : MPSSE_MAX_SHIFT_BYTES;

    for (size_t at = 0; at < length; at += most) {
        size_t part = MIN(most, length - at);

        queue_read(bus, part);
        if (at + part == length)
            deselect(bus);
        bus_exchange(bus, data + at, part);
    }
    if (!bus->failed)
        trace_read(&bus->trace, opcode, data, length);
}

void bus_read_memory(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length)
{
    uint8_t dummy;

    queue_write(bus, false, &opcode, 1);
    queue_read(bus, 1);
    bus_exchange(bus, &dummy, 1);
    bus_read_more(bus, opcode, data, length);
}

void bus_read_register(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length)
{
    uint8_t both[2 * BUS_REGISTER_MAX_BYTES];

    for (int i = 0; i < 2; i++) {
        queue_write(bus, false, &opcode, 1);
        queue_read(bus, length);
        deselect(bus);
    }
    bus_exchange(bus, both, 2 * length);
    memcpy(data, both, length);
    if (bus->failed)
        return;
    trace_read(&bus->trace, opcode, both, length);
    trace_read(&bus->trace, opcode, both + length, length);
    if (memcmp(both, both + length, length) != 0)
        bus_fail(bus, STATUS_NO_DEVICE, "two reads of register 0x%02x differ" BUS_NOISE_ADVICE,
                 opcode);
}

bool bus_data_loops_back(struct bus *bus)
{
    static const uint8_t sent[] = {0x00, 0xff, 0xa5, 0x5a, 0x0f};
    uint8_t heard[sizeof(sent)];

    mpsse_set_clock(&bus->mpsse, (uint32_t)bus->fixture.read_hz);
    mpsse_write_and_read(&bus->mpsse, sent, sizeof(sent));
    bus_exchange(bus, heard, sizeof(heard));
    return memcmp(sent, heard, sizeof(sent)) == 0;
}

void bus_set_vpp(struct bus *bus, bool on)
{
    /* Whatever can still fail harmlessly does so first. */
    if (on)
        flush(bus);
    if (bus->failed)
        return;
    trace_note(&bus->trace, "VPP %s", on ? "on" : "off");
    set_signal(bus, SIGNAL_VPP, on != bus->fixture.vpp_active_low);
    mpsse_delay(&bus->mpsse, (uint32_t)bus->fixture.vpp_settle_us);
    if (!on)
        flush(bus);
    if (!bus->failed) {
        bus->vpp_on = on;
        bus->burning = false;
    }
}

void bus_burn(struct bus *bus, uint8_t opcode)
{
    /* No datasheet gives the time that a burn takes. */
    static const struct wait burn = {"the burn", 30000000, .must_move = true};

    heed_stop(bus);
    if (bus->failed)
        return;
    bus->burning = true;
    bus->has_burned = true;
    bus_command(bus, opcode);
    bus_wait(bus, burn);
}
