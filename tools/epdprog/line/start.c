#include "tools/epdprog/line/start.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "programmer/line/signals.h"
#include "programmer/link/host_clock.h"
#include "tools/epdprog/line/results.h"

#define LOOK_INTERVAL_MS 150
#define RECONNECT_INTERVAL_MS 1000

/* A flex cable makes and breaks contact while it is being seated. */
#define SIGHTINGS_NEEDED 3
#define BUTTON_READINGS_NEEDED 2

static uint64_t now_ms(void)
{
    return host_clock_pause(0) / 1000;
}

static bool has(const struct slot *slot, enum signal_role signal)
{
    return nest_has_signal(&slot->worker.nest, signal);
}

bool line_has_buttons(const struct line *line)
{
    for (size_t i = 0; i < line->slot_count; i++)
        if (!has(&line->slots[i], SIGNAL_START))
            return false;
    return line->start != START_ONCE;
}

bool start_settle_rule(struct line *line, struct error *error)
{
    for (const struct slot *slot = line->slots; slot < line->slots + line->slot_count; slot++) {
        if (!has(slot, SIGNAL_POWER) && !has(slot, SIGNAL_START))
            continue;
        if (line->start == START_ARRIVAL)
            return FAIL(error, STATUS_USAGE,
                        "a fixture with 'power' or 'start' leaves the socket alone while it is "
                        "loaded, so no arrival is seen; leave out --start");
        if (line->start == START_EITHER)
            line->start = START_ENTER;
    }
    return true;
}

void slot_enter(struct slot *slot, enum slot_state state)
{
    slot->state = state;
    slot->sightings = 0;
    slot->look_is_asked = false;
}

void start_slot(struct line *line, struct slot *slot)
{
    slot_enter(slot, line_scans(line) ? SLOT_WANTS_SCAN : SLOT_READY);
    slot->queued = line->scans_queued++;
}

static bool holds_burned_blind_chip(const struct line *line, const struct slot *slot)
{
    return line->station->loaded->job.no_readback && slot->worker.outcome.record.burned;
}

/*
 * Run again, these panels would be burned again, or counted as new units. An unpowered socket
 * cannot be watched, so there only the first kind is worth a look.
 */
static bool must_leave(const struct line *line, const struct slot *slot)
{
    const struct record *last = &slot->worker.outcome.record;
    bool was_only_counted =
        strcmp(last->result, RESULT_PASS) == 0 && !last->burned && !last->id_hex[0];

    bool would_be_recounted = (!slot->passed || was_only_counted) && !has(slot, SIGNAL_POWER);

    return slot->state == SLOT_FINISHED &&
           (would_be_recounted || holds_burned_blind_chip(line, slot));
}

/* A program that sends a line to a lone adapter can only mean that one, as a number does. */
static bool names_slot(const struct line *line, const char *text, size_t index)
{
    char *end;
    unsigned long number = strtoul(text, &end, 10);

    if (line->slot_count > 1)
        return text[0] && !*end && number == index + 1;
    return text[0] || (line->start == START_ENTER && !isatty(STDIN_FILENO) &&
                       !holds_burned_blind_chip(line, &line->slots[index]));
}

static void ask_to_start(struct line *line, struct slot *slot, bool named)
{
    bool may_insist = line->start == START_ENTER || !holds_burned_blind_chip(line, slot);

    if (!must_leave(line, slot) || (named && may_insist))
        start_slot(line, slot);
    else if (has(slot, SIGNAL_POWER))
        slot->look_is_asked = true;
    else
        results_ask_for_removal(line, slot, may_insist);
}

/* Enter starts every idle adapter whose last panel need not leave first; a number, that one. */
static void take_enter(struct line *line, const char *text)
{
    for (size_t i = 0; i < line->slot_count; i++) {
        struct slot *slot = &line->slots[i];
        bool named = names_slot(line, text, i);

        if (slot_is_idle(slot) && (!text[0] || named))
            ask_to_start(line, slot, named);
    }
}

/* With one adapter there is no doubt whose barcode it is, so it also serves as Enter. */
void start_take_line(struct line *line, const char *text)
{
    if (!line_scanning_slot(line) && line->start != START_ARRIVAL) {
        take_enter(line, text);
        if (line->slot_count > 1)
            return;
    }

    struct slot *slot = line_scanning_slot(line);
    if (slot && text[0]) {
        RECORD_SET(slot->worker.scan, text);
        slot_enter(slot, SLOT_READY);
    }
}

static void take_sighting(struct line *line, struct slot *slot)
{
    const struct worker *worker = &slot->worker;

    slot->next_look_ms = now_ms() + (worker->ok ? LOOK_INTERVAL_MS : RECONNECT_INTERVAL_MS);
    if (slot->state == SLOT_READY)
        return;

    bool changed = worker->ok && worker->panel_present == (slot->state == SLOT_EMPTY);
    slot->sightings = changed ? slot->sightings + 1 : 0;
    if (slot->look_is_asked && !changed) {
        slot->look_is_asked = false;
        results_ask_for_empty_start(line, slot);
    }
    if (slot->sightings < SIGHTINGS_NEEDED)
        return;
    if (slot->state == SLOT_EMPTY)
        start_slot(line, slot);
    else
        slot_enter(slot, SLOT_EMPTY);
}

/* Only a change from up to down is a press, so a button that sticks starts nothing. */
static void take_button(struct line *line, struct slot *slot)
{
    const struct worker *worker = &slot->worker;
    struct button *button = &slot->button;

    button->next_reading_ms = now_ms() + (worker->ok ? BUTTON_INTERVAL_MS : RECONNECT_INTERVAL_MS);
    button->readings_down = worker->ok && worker->start_is_down ? button->readings_down + 1 : 0;
    button->was_up = worker->ok && (button->was_up || !worker->start_is_down);
    if (!button->was_up || button->readings_down < BUTTON_READINGS_NEEDED)
        return;
    button->was_up = false;
    if (slot_is_idle(slot))
        ask_to_start(line, slot, false);
}

void start_take_watch(struct line *line, struct slot *slot, enum worker_order order)
{
    if (!*line->stop)
        results_note_adapter(line, slot);
    if (order == ORDER_READ_BUTTON)
        take_button(line, slot);
    else
        take_sighting(line, slot);
}

enum worker_order start_next_watch(const struct line *line, const struct slot *slot)
{
    /* With --start enter a socket is only watched until it is empty, so never during loading. */
    bool looks = line->start == START_EITHER || line->start == START_ARRIVAL ||
                 (line->start == START_ENTER && must_leave(line, slot) &&
                  (slot->look_is_asked || !has(slot, SIGNAL_POWER)));

    if (slot->state == SLOT_STOPPED || line->start == START_ONCE)
        return ORDER_NONE;
    if (looks && now_ms() >= slot->next_look_ms)
        return ORDER_DETECT;
    if (has(slot, SIGNAL_START) && now_ms() >= slot->button.next_reading_ms)
        return ORDER_READ_BUTTON;
    return ORDER_NONE;
}
