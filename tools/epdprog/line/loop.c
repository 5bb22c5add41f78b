#include "tools/epdprog/line/loop.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/epdprog/line/keyboard.h"
#include "tools/epdprog/line/results.h"
#include "tools/epdprog/line/screen.h"

#define TICK_MS 50
#define LOOK_INTERVAL_MS 150
#define RECONNECT_INTERVAL_MS 1000

/* A flex cable makes and breaks contact while it is being seated. */
#define SIGHTINGS_NEEDED 3

static uint64_t now_ms(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

static bool scans(const struct line *line)
{
    return template_scans(&line->station->loaded->job.id);
}

static bool is_idle(const struct slot *slot)
{
    return slot->state == SLOT_EMPTY || slot->state == SLOT_FINISHED;
}

static bool any_slot(const struct line *line, bool (*test)(const struct slot *slot))
{
    for (size_t i = 0; i < line->slot_count; i++)
        if (test(&line->slots[i]))
            return true;
    return false;
}

struct slot *line_scanning_slot(const struct line *line)
{
    struct slot *first = NULL;

    for (struct slot *slot = line->slots; slot < line->slots + line->slot_count; slot++)
        if (slot->state == SLOT_WANTS_SCAN && (!first || slot->queued < first->queued))
            first = slot;
    return first;
}

static void enter_state(struct slot *slot, enum slot_state state)
{
    slot->state = state;
    slot->sightings = 0;
}

static void panel_loaded(struct line *line, struct slot *slot)
{
    enter_state(slot, scans(line) ? SLOT_WANTS_SCAN : SLOT_READY);
    slot->queued = line->scans_queued++;
}

static bool holds_burned_blind_chip(const struct line *line, const struct slot *slot)
{
    return line->station->loaded->job.no_readback && slot->worker.outcome.record.burned;
}

/* Run again, these panels would be burned again, or counted as new units. */
static bool must_leave(const struct line *line, const struct slot *slot)
{
    const struct record *last = &slot->worker.outcome.record;
    bool was_only_counted =
        strcmp(last->result, RESULT_PASS) == 0 && !last->burned && !last->id_hex[0];

    return slot->state == SLOT_FINISHED &&
           (!slot->passed || was_only_counted || holds_burned_blind_chip(line, slot));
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

/* Enter starts every idle adapter whose last panel need not leave first; a number, that one. */
static void take_enter(struct line *line, const char *text)
{
    for (size_t i = 0; i < line->slot_count; i++) {
        struct slot *slot = &line->slots[i];
        bool named = names_slot(line, text, i);

        if (!is_idle(slot) || (text[0] && !named))
            continue;

        bool may_insist = line->start == START_ENTER || !holds_burned_blind_chip(line, slot);
        if (!must_leave(line, slot) || (named && may_insist))
            panel_loaded(line, slot);
        else
            results_ask_for_removal(line, slot, may_insist);
    }
}

/* With one adapter there is no doubt whose barcode it is, so it also serves as Enter. */
static void take_line(struct line *line, const char *text)
{
    if (!line_scanning_slot(line) && line->start != START_ARRIVAL) {
        take_enter(line, text);
        if (line->slot_count > 1)
            return;
    }

    struct slot *slot = line_scanning_slot(line);
    if (slot && text[0]) {
        RECORD_SET(slot->worker.scan, text);
        enter_state(slot, SLOT_READY);
    }
}

static void take_sighting(struct line *line, struct slot *slot)
{
    const struct worker *worker = &slot->worker;

    slot->next_look_ms = now_ms() + (worker->ok ? LOOK_INTERVAL_MS : RECONNECT_INTERVAL_MS);
    if (!*line->stop)
        results_note_adapter(line, slot);
    if (slot->state == SLOT_READY)
        return;

    bool changed = worker->ok && worker->panel_present == (slot->state == SLOT_EMPTY);
    slot->sightings = changed ? slot->sightings + 1 : 0;
    if (slot->sightings < SIGHTINGS_NEEDED)
        return;
    if (slot->state == SLOT_EMPTY)
        panel_loaded(line, slot);
    else
        enter_state(slot, SLOT_EMPTY);
}

static void take_reply(struct line *line, struct slot *slot)
{
    enum worker_order order = slot->worker.order;

    slot->worker.order = ORDER_NONE;
    if (order == ORDER_DETECT) {
        take_sighting(line, slot);
        return;
    }
    enter_state(slot, slot->worker.ok ? SLOT_FINISHED : SLOT_EMPTY);
    if (line->start == START_ONCE)
        slot->state = SLOT_STOPPED;
    results_note_unit(line, slot);
}

static void give_order(struct line *line, struct slot *slot)
{
    /* With --start enter a socket is only watched until it is empty, so never during loading. */
    bool looks = line->start == START_EITHER || line->start == START_ARRIVAL ||
                 (line->start == START_ENTER && must_leave(line, slot));

    if (slot->worker.order != ORDER_NONE || line->closing)
        return;
    if (slot->state == SLOT_READY) {
        slot->state = SLOT_RUNNING;
        line->closing = ++line->tally.started == line->most_units;
        worker_order(&slot->worker, ORDER_RUN);
    } else if (looks && slot->state != SLOT_STOPPED && now_ms() >= slot->next_look_ms) {
        worker_order(&slot->worker, ORDER_DETECT);
    }
}

/*
 * A pipe's lines wait their turn. A terminal's are read at once, and dropped if nothing waits for
 * them: an Enter from long ago must not start on a panel that is half seated.
 */
static bool wants_input(const struct line *line)
{
    bool takes_enter = line->start == START_EITHER || line->start == START_ENTER;

    if (line->closing || (!takes_enter && !scans(line)))
        return false;
    if (line_scanning_slot(line))
        return true;
    return line->start != START_ONCE &&
           (isatty(STDIN_FILENO) || (takes_enter && any_slot(line, is_idle)));
}

static bool is_ready(const struct slot *slot)
{
    return slot->state == SLOT_READY;
}

static bool is_running(const struct slot *slot)
{
    return slot->state == SLOT_RUNNING;
}

static bool is_in_service(const struct slot *slot)
{
    return slot->state != SLOT_STOPPED;
}

static void take_end_of_input(struct line *line)
{
    if (any_slot(line, is_ready) || line->closing)
        return;
    results_note_end_of_input(line);
    line->closing = true;
}

static void await_events(struct line *line, int replies, struct keyboard *keyboard)
{
    struct pollfd sources[] = {
        {.fd = replies, .events = POLLIN},
        {.fd = wants_input(line) && !keyboard->ended ? STDIN_FILENO : -1, .events = POLLIN},
    };
    const char *text;
    uint8_t index;

    if (poll(sources, ARRAY_SIZE(sources), TICK_MS) > 0) {
        if (sources[0].revents && read(replies, &index, 1) == 1)
            take_reply(line, &line->slots[index]);
        else if (sources[1].revents && (text = keyboard_read(keyboard)) != NULL)
            take_line(line, text);
    }
    if (keyboard->ended)
        take_end_of_input(line);
    line->closing |= *line->stop != 0;
}

static void work_until_done(struct line *line, int replies)
{
    const struct slot *asked = NULL;
    struct keyboard keyboard = {0};

    for (size_t i = 0; line->start == START_ONCE && i < line->slot_count; i++)
        panel_loaded(line, &line->slots[i]);
    while (any_slot(line, line->closing ? is_running : is_in_service)) {
        for (size_t i = 0; i < line->slot_count; i++)
            give_order(line, &line->slots[i]);
        if (line_scanning_slot(line) != asked && (asked = line_scanning_slot(line)) != NULL)
            results_ask_for_scan(line, asked);
        screen_draw(line);
        await_events(line, replies, &keyboard);
    }
    line->closing = true;
    screen_draw(line);
    results_note_end(line);
}

bool line_run(struct line *line, struct error *error)
{
    bool ok = true;
    int replies[2];

    if (pipe(replies) != 0)
        return FAIL(error, STATUS_USAGE, "cannot make a pipe: %s", strerror(errno));
    for (size_t i = 0; ok && i < line->slot_count; i++)
        ok = worker_start(&line->slots[i].worker, (uint8_t)i, replies[1], error);
    if (ok)
        work_until_done(line, replies[0]);
    for (size_t i = 0; i < line->slot_count; i++)
        worker_join(&line->slots[i].worker);
    close(replies[0]);
    close(replies[1]);
    return ok;
}
