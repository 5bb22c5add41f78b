/* The USB side: the port's four callbacks, their delays, and the faults of the cable. */
#include <string.h>
#include <time.h>

#include "programmer/sim/adapter.h"

/* How long a part-filled packet waits without the opcode 0x87. */
#define LATENCY SIM_MS(2)
#define WRITE_TIMEOUT SIM_SECOND

static uint64_t wall_ticks(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SIM_SECOND + (uint64_t)now.tv_nsec * SIM_TICKS_PER_US / 1000;
}

/* In real time, whichever clock is behind catches up. A signal ends the sleep early. */
static void keep_pace(struct sim *sim)
{
    if (!sim->follows_wall_clock && !sim->panel.kept.options.real_time) {
        sim->wall_origin = 0;
        return;
    }
    if (sim->wall_origin == 0)
        sim->wall_origin = wall_ticks() - sim->bench.now;

    uint64_t elapsed = wall_ticks() - sim->wall_origin;
    if (elapsed < sim->bench.now) {
        uint64_t ahead_us = (sim->bench.now - elapsed) / SIM_TICKS_PER_US;
        struct timespec rest = {(time_t)(ahead_us / 1000000), (long)(ahead_us % 1000000) * 1000};

        nanosleep(&rest, NULL);
    }
    sim->bench.now = MAX(sim->bench.now, elapsed);
}

void sim_follow_wall_clock(struct sim *sim)
{
    sim->follows_wall_clock = true;
}

static void pass_time(struct sim *sim, uint64_t ticks)
{
    keep_pace(sim);
    sim->bench.now += ticks;
    keep_pace(sim);
}

static uint64_t one_way(const struct sim *sim)
{
    return SIM_US(sim->panel.kept.options.round_trip_us) / 2;
}

void sim_reset_engine(struct sim *sim)
{
    sim->engine = (struct sim_engine){0};
    buffer_free(&sim->reply);
    sim->panel.serial = (struct sim_serial){0};
    sim_pins_set(sim, 0, 0);
}

/* The adapter powers the panel, so both go dark together. */
static void unplug(struct sim *sim)
{
    sim->link = SIM_LINK_UNPLUGGED;
    sim_fuses_interrupt(&sim->panel);
    sim_panel_power_up(&sim->panel, SIM_UPSET);
    sim_reset_engine(sim);
}

static void apply_cable_faults(struct sim *sim)
{
    uint32_t writes = sim->bench.counters.usb_writes;

    if (sim_fault_strikes(&sim->panel, SIM_UNPLUG, writes))
        unplug(sim);
    else if (sim_fault_strikes(&sim->panel, SIM_HANG, writes))
        sim->link = SIM_LINK_HUNG;
}

static bool is_plugged_in(const struct sim *sim, struct error *error)
{
    return sim->link != SIM_LINK_UNPLUGGED ||
           FAIL(error, STATUS_NO_DEVICE, "the link to the adapter is lost: it was unplugged");
}

static bool time_out(struct sim *sim, struct error *error)
{
    pass_time(sim, WRITE_TIMEOUT);
    return FAIL(error, STATUS_NO_DEVICE, "the adapter takes no more data; plug it in again");
}

static bool port_write(void *context, const uint8_t *bytes, size_t length, struct error *error)
{
    struct sim *sim = context;

    if (!is_plugged_in(sim, error))
        return false;
    if (sim->link == SIM_LINK_HUNG)
        return time_out(sim, error);
    pass_time(sim, one_way(sim));
    sim->bench.violation[0] = '\0';
    sim->engine.did_more_than_poll = false;

    bool taken = sim_engine_feed(sim, bytes, length);
    sim->bench.counters.usb_writes++;
    sim->bench.counters.polls += !sim->engine.did_more_than_poll;
    apply_cable_faults(sim);
    if (sim->bench.violation[0])
        return FAIL(
            error, STATUS_NO_DEVICE,
            "protocol violation: %s; check --panel and any 'registers' against the simulated %s",
            sim->bench.violation, sim->panel.chip->name);
    return taken ? buffer_check(&sim->reply, error) : time_out(sim, error);
}

static bool port_read(void *context, uint8_t *bytes, size_t capacity, size_t *length,
                      struct error *error)
{
    struct sim *sim = context;
    struct buffer *reply = &sim->reply;

    *length = sim->link == SIM_LINK_UP ? MIN(capacity, reply->length) : 0;
    if (!is_plugged_in(sim, error))
        return false;
    pass_time(sim, one_way(sim) + (*length > 0 && sim->engine.reply_is_due ? 0 : LATENCY));
    if (*length == 0)
        return true;
    memcpy(bytes, reply->data, *length);
    memmove(reply->data, reply->data + *length, reply->length - *length);
    buffer_truncate(reply, reply->length - *length);
    if (reply->length == 0)
        sim->engine.reply_is_due = false;
    return true;
}

/* Looking at the clock takes a moment too, or a loop that only looks would never end. */
static uint64_t port_pause(void *context, uint32_t duration_us)
{
    struct sim *sim = context;

    pass_time(sim, MAX(SIM_US(duration_us), 1));
    return sim->bench.now / SIM_TICKS_PER_US;
}

static bool port_close(void *context, struct error *error)
{
    (void)context;
    (void)error;
    return true;
}

static bool check_wiring(const struct sim_wiring *wiring, struct error *error)
{
    const uint8_t pins[] = {wiring->cs_pin,
                            wiring->busy_pin,
                            wiring->reset_pin,
                            wiring->vpp_pin,
                            wiring->three_wire ? SIM_NO_PIN : wiring->dc_pin,
                            wiring->power_pin,
                            wiring->start_pin,
                            wiring->lamp_pins[SIM_LAMP_BUSY],
                            wiring->lamp_pins[SIM_LAMP_PASS],
                            wiring->lamp_pins[SIM_LAMP_FAIL]};
    unsigned pin_count = wiring->model == FTDI_FT4232H ? 8 : SIM_PIN_COUNT;
    unsigned taken = 1 << SIM_PIN_SCK | 1 << SIM_PIN_OUT | 1 << SIM_PIN_IN;

    for (size_t i = 0; i < ARRAY_SIZE(pins); i++) {
        if (pins[i] == SIM_NO_PIN)
            continue;
        if (pins[i] >= pin_count || taken >> pins[i] & 1)
            return FAIL(error, STATUS_USAGE, "the adapter has no free pin %u", pins[i]);
        taken |= 1U << pins[i];
    }
    return true;
}

bool sim_connect(struct sim *sim, const struct sim_wiring *wiring, struct port *port,
                 struct error *error)
{
    if (!check_wiring(wiring, error))
        return false;
    /* Starting a program takes long enough for the panel to finish what it was left doing. */
    sim->bench.now = MAX(sim->bench.now, sim->panel.busy_until);
    sim->bench.wiring = *wiring;
    sim->link = SIM_LINK_UP;
    sim->wall_origin = 0;
    sim_reset_engine(sim);
    sim_bench_restart_tally(&sim->bench);
    apply_cable_faults(sim);
    *port = (struct port){sim, wiring->model, port_write, port_read, port_pause, port_close};
    return true;
}

struct sim *sim_of_port(const struct port *port)
{
    return port->context;
}

bool sim_link_is_up(const struct sim *sim)
{
    return sim->link == SIM_LINK_UP;
}
