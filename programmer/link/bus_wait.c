/* BUSY is polled from the host. An adapter's own wait has no timeout, and blocks a VPP-off. */
#include "programmer/link/bus.h"

#define RISE_US 200           /* from a command to BUSY: UC8175c p15 */
#define LATE_RISE_US 20000    /* how long a BUSY that must come is given */
#define BURN_GRACE_US 2000000 /* how long a burn may go on after a stop */
#define REPORT_EVERY_US 100000

/* Polls thin out as a wait goes on, so that its end is seen late by a fixed share at most. */
#define LEAST_GAP_US 100
#define MOST_GAP_US 20000
#define GAP_SHARE 16
#define PRECISE_GAP_SHARE 512

struct watch {
    struct wait wait;
    uint64_t start_us;
    uint64_t now_us;
    uint64_t reported_us;
    uint64_t stopped_us; /* 0 until a stop is seen */
};

static uint64_t clock_us(struct bus *bus)
{
    return bus->link->pause(bus->link, 0);
}

static bool poll_busy(struct bus *bus, struct watch *watch)
{
    uint64_t share = watch->wait.precise ? PRECISE_GAP_SHARE : GAP_SHARE;
    uint64_t gap_us = (watch->now_us - watch->start_us) / share;
    bool level;

    bus->link->pause(bus->link, (uint32_t)MIN(MAX(gap_us, LEAST_GAP_US), MOST_GAP_US));
    bus->link->sample(bus->link, SIGNAL_BUSY, &level);

    bool answered = bus_exchange(bus);
    watch->now_us = clock_us(bus);
    return answered && level == bus->profile->busy_is_high;
}

static void keep_watch(struct bus *bus, struct watch *watch)
{
    uint64_t elapsed_us = watch->now_us - watch->start_us;

    if (!watch->stopped_us && bus->stop && *bus->stop)
        watch->stopped_us = watch->now_us;
    if (watch->stopped_us && watch->now_us - watch->stopped_us > BURN_GRACE_US)
        bus_fail(bus, STATUS_NO_DEVICE, "interrupted during %s", watch->wait.activity);
    if (elapsed_us > watch->wait.timeout_us)
        bus_fail(bus, STATUS_NO_DEVICE,
                 "%s: BUSY is still %s %.1f s into %s; check that the panel is "
                 "seated and powered, that BUSY is on %s, and that --panel names this panel",
                 watch->wait.finds_panel ? "no panel answers" : "timed out",
                 bus->profile->busy_is_high ? "high" : "low", (double)elapsed_us / 1e6,
                 watch->wait.activity, bus->link->pin_name(bus->link, SIGNAL_BUSY));

    /* Printing can block, which must not keep VPP on. */
    if (bus->progress.report && !bus->vpp_on &&
        watch->now_us - watch->reported_us >= REPORT_EVERY_US) {
        bus->progress.report(bus->progress.context, watch->wait.activity, elapsed_us);
        watch->reported_us = watch->now_us;
    }
}

/* Samples travel with the command, so that even a pulse shorter than a round trip is seen. */
static bool start_watch(struct bus *bus, struct watch *watch, bool *moved)
{
    bool at_once = false;
    bool after_rise = false;

    bus->link->sample(bus->link, SIGNAL_BUSY, &at_once);
    bus->link->delay(bus->link, RISE_US);
    bus->link->sample(bus->link, SIGNAL_BUSY, &after_rise);
    bus_exchange(bus);
    watch->start_us = watch->now_us = watch->reported_us = clock_us(bus);

    bool busy = after_rise == bus->profile->busy_is_high;
    *moved = busy || at_once == bus->profile->busy_is_high;
    while (!*moved && watch->wait.must_move && !bus->failed &&
           watch->now_us - watch->start_us < LATE_RISE_US)
        *moved = busy = poll_busy(bus, watch);
    return busy;
}

uint64_t bus_wait(struct bus *bus, struct wait wait)
{
    struct watch watch = {.wait = wait};
    bool moved;

    if (bus->failed)
        return 0;

    bool busy = start_watch(bus, &watch, &moved);
    uint64_t last_busy_us = watch.now_us;
    while (busy && !bus->failed) {
        last_busy_us = watch.now_us;
        keep_watch(bus, &watch);
        busy = poll_busy(bus, &watch);
    }
    if (!moved && wait.must_move)
        bus_fail(bus, STATUS_NO_DEVICE,
                 "%sBUSY did not move for %s; check that the panel is seated and powered, and that "
                 "BUSY is on %s",
                 wait.finds_panel ? "no panel answers: " : "", wait.activity,
                 bus->link->pin_name(bus->link, SIGNAL_BUSY));
    if (!moved || bus->failed)
        return 0;

    uint64_t busy_us = RISE_US + (last_busy_us + watch.now_us) / 2 - watch.start_us;
    trace_note(&bus->trace, "busy for %.1f ms", (double)busy_us / 1000);
    return busy_us;
}
