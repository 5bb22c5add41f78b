#include "tools/epdprog/line/loop.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/epdprog/line/keyboard.h"
#include "tools/epdprog/line/results.h"
#include "tools/epdprog/line/screen.h"
#include "tools/epdprog/line/start.h"

#define TICK_MS 50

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

static void take_reply(struct line *line, struct slot *slot)
{
    enum worker_order order = slot->worker.order;

    slot->worker.order = ORDER_NONE;
    if (order != ORDER_RUN) {
        start_take_watch(line, slot, order);
        return;
    }
    slot_enter(slot, slot->worker.ok ? SLOT_FINISHED : SLOT_EMPTY);
    if (line->start == START_ONCE)
        slot->state = SLOT_STOPPED;
    results_note_unit(line, slot);
}

static void give_order(struct line *line, struct slot *slot)
{
    enum worker_order watch;

    if (slot->worker.order != ORDER_NONE || line->closing)
        return;
    if (slot->state == SLOT_READY) {
        slot->state = SLOT_RUNNING;
        slot->button.was_up = false;
        line->closing = ++line->tally.started == line->most_units;
        worker_order(&slot->worker, ORDER_RUN);
    } else if ((watch = start_next_watch(line, slot)) != ORDER_NONE) {
        worker_order(&slot->worker, watch);
    }
}

/*
 * A pipe's lines wait their turn. A terminal's are read at once, and dropped if nothing waits for
 * them: an Enter from long ago must not start on a panel that is half seated.
 */
static bool wants_input(const struct line *line)
{
    bool takes_enter = line->start == START_EITHER || line->start == START_ENTER;

    if (line->closing || (!takes_enter && !line_scans(line)))
        return false;
    if (line_scanning_slot(line))
        return true;
    return line->start != START_ONCE &&
           (isatty(STDIN_FILENO) || (takes_enter && any_slot(line, slot_is_idle)));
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
    bool needs_no_input = line_has_buttons(line) && !line_scans(line) && !isatty(STDIN_FILENO);

    if (any_slot(line, is_ready) || line->closing || needs_no_input)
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

    if (poll(sources, ARRAY_SIZE(sources), line_has_buttons(line) ? BUTTON_INTERVAL_MS : TICK_MS) >
        0) {
        if (sources[0].revents && read(replies, &index, 1) == 1)
            take_reply(line, &line->slots[index]);
        else if (sources[1].revents && (text = keyboard_read(keyboard)) != NULL)
            start_take_line(line, text);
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
        start_slot(line, &line->slots[i]);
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
