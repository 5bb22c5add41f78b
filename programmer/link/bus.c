#include "programmer/link/bus.h"

#include <string.h>

#define CHIP_STOP_US 1000 /* of RES# low, to end whatever the chip is doing */

static void pulse_reset(struct link *link, uint32_t low_us)
{
    link->set_signal(link, SIGNAL_RESET, false);
    link->delay(link, low_us);
    link->set_signal(link, SIGNAL_RESET, true);
}

bool bus_start(struct bus *bus, struct error *error)
{
    bool vpp_level;

    if (!bus->link->start(bus->link, &bus->fixture, &bus->trace, &vpp_level, error))
        return false;
    bus->vpp_rests_on =
        bus->fixture.pins[SIGNAL_VPP] != PIN_NONE && vpp_level != bus->fixture.vpp_active_low;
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

bool bus_exchange(struct bus *bus)
{
    heed_stop(bus);
    if (!bus->failed)
        bus->failed = !bus->link->exchange(bus->link, &bus->failure);
    trace_settle(&bus->trace, !bus->failed);
    return !bus->failed;
}

void bus_make_safe(struct bus *bus)
{
    struct error ignored;

    bus->link->abandon(bus->link);
    trace_settle(&bus->trace, false);
    pulse_reset(bus->link, CHIP_STOP_US);
    if (!bus->link->synchronise(bus->link, &ignored) && bus->vpp_on)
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
    if (!bus->failed && bus->link->has_steps(bus->link))
        bus_exchange(bus);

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
    pulse_reset(bus->link, CHIP_STOP_US);
}

static uint32_t reset_pulse_us(const struct bus *bus)
{
    int32_t given_us = bus->fixture.reset_pulse_us;

    return given_us ? (uint32_t)given_us : bus->profile->reset_low_us;
}

void bus_reset(struct bus *bus)
{
    if (bus->failed)
        return;
    trace_note(&bus->trace, "reset");
    for (unsigned i = 0; i < bus->profile->reset_pulses; i++) {
        pulse_reset(bus->link, reset_pulse_us(bus));
        bus->link->delay(bus->link, bus->profile->reset_recovery_us);
    }
}

void bus_delay(struct bus *bus, uint32_t duration_us)
{
    if (bus->failed)
        return;
    trace_note(&bus->trace, "delay of %u us", (unsigned)duration_us);
    bus->link->delay(bus->link, duration_us);
}

static struct spi_transfer transfer_of(const struct bus *bus, int32_t clock_hz, bool is_data,
                                       size_t length)
{
    return (struct spi_transfer){length, clock_hz, is_data, bus->profile->selects_per_byte};
}

static void queue_opcode(struct bus *bus, uint8_t opcode)
{
    bus->link->write(bus->link, transfer_of(bus, bus->fixture.write_hz, false, 1), &opcode);
}

static void queue_data(struct bus *bus, const uint8_t *data, size_t length)
{
    struct spi_transfer transfer = transfer_of(bus, bus->fixture.write_hz, true, length);

    transfer.selects_per_byte &= !bus->profile->streams_writes;
    if (length > 0)
        bus->link->write(bus->link, transfer, data);
}

const char *bus_why_no_reads(const struct bus *bus)
{
    return bus->fixture.is_write_only ? "the fixture is write_only" : bus->link->why_no_reads;
}

static void queue_read(struct bus *bus, uint8_t *data, size_t length)
{
    if (bus_why_no_reads(bus))
        bus_fail(bus, STATUS_NO_DEVICE, "the panel cannot be read: %s", bus_why_no_reads(bus));
    else
        bus->link->read(bus->link, transfer_of(bus, bus->fixture.read_hz, true, length), data);
}

void bus_send(struct bus *bus, uint8_t opcode, const uint8_t *data, size_t length)
{
    if (bus->failed)
        return;
    trace_command(&bus->trace, opcode, data, length);
    queue_opcode(bus, opcode);
    queue_data(bus, data, length);
    bus->link->deselect(bus->link);
}

void bus_command(struct bus *bus, uint8_t opcode)
{
    bus_send(bus, opcode, NULL, 0);
}

void bus_read_more(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length)
{
    size_t most = bus->link->read_limit(bus->link, bus->profile->selects_per_byte);

    for (size_t at = 0; at < length && !bus->failed; at += most) {
        size_t count = MIN(most, length - at);

        queue_read(bus, data + at, count);
        if (at + count == length)
            bus->link->deselect(bus->link);
        bus_exchange(bus);
    }
    if (bus->failed)
        memset(data, 0, length);
    else
        trace_read(&bus->trace, opcode, data, length);
}

void bus_read_memory(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length)
{
    uint8_t dummy;

    if (!bus->failed) {
        queue_opcode(bus, opcode);
        queue_read(bus, &dummy, 1);
        bus_exchange(bus);
    }
    bus_read_more(bus, opcode, data, length);
}

void bus_read_once(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length)
{
    if (!bus->failed)
        queue_opcode(bus, opcode);
    bus_read_more(bus, opcode, data, length);
}

void bus_ask_more(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length)
{
    memset(data, 0, length);
    if (bus->failed)
        return;
    queue_read(bus, data, length);
    bus->link->deselect(bus->link);
    trace_question(&bus->trace, opcode, data, length);
}

void bus_ask(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length)
{
    if (!bus->failed)
        queue_opcode(bus, opcode);
    bus_ask_more(bus, opcode, data, length);
}

void bus_read_register(struct bus *bus, uint8_t opcode, uint8_t *data, size_t length)
{
    uint8_t reads[2][BUS_REGISTER_MAX_BYTES];

    memset(data, 0, length);
    bus_ask(bus, opcode, reads[0], length);
    bus_ask(bus, opcode, reads[1], length);
    if (!bus_exchange(bus))
        return;
    memcpy(data, reads[0], length);
    if (memcmp(reads[0], reads[1], length) != 0)
        bus_fail(bus, STATUS_NO_DEVICE, "two reads of register 0x%02x differ" BUS_NOISE_ADVICE,
                 opcode);
}

bool bus_data_loops_back(struct bus *bus)
{
    static const uint8_t sent[] = {0x00, 0xff, 0xa5, 0x5a, 0x0f};
    uint8_t heard[sizeof(sent)];

    if (bus->failed)
        return false;
    bus->link->echo(bus->link, transfer_of(bus, bus->fixture.read_hz, true, sizeof(sent)), sent,
                    heard);
    return bus_exchange(bus) && memcmp(sent, heard, sizeof(sent)) == 0;
}

void bus_set_vpp(struct bus *bus, bool on)
{
    if (on && bus->link->why_no_burns)
        bus_fail(bus, STATUS_REFUSED, "%s", bus->link->why_no_burns);

    /* Whatever can still fail harmlessly does so first. */
    if (on)
        bus_exchange(bus);
    if (bus->failed)
        return;
    trace_note(&bus->trace, "VPP %s", on ? "on" : "off");
    bus->link->set_signal(bus->link, SIGNAL_VPP, on != bus->fixture.vpp_active_low);
    bus->link->delay(bus->link, (uint32_t)bus->fixture.vpp_settle_us);
    if (!on)
        bus_exchange(bus);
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
