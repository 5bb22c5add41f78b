/* When a unit starts: on a panel's arrival, on Enter or a barcode, or on the fixture's button. */
#ifndef TOOLS_EPDPROG_LINE_START_H
#define TOOLS_EPDPROG_LINE_START_H

#include "tools/epdprog/line/loop.h"

#define BUTTON_INTERVAL_MS 10

/* Once the nests are open: fits the rule to the fixture, or refuses it. */
bool start_settle_rule(struct line *line, struct error *error);

/* Whether the line loops, and every adapter has a start button. */
bool line_has_buttons(const struct line *line);

static inline bool line_scans(const struct line *line)
{
    const struct id_template *id = &line->station->loaded->job.id;

    return template_scans(id) && !template_asks_hook(id);
}

static inline bool slot_is_idle(const struct slot *slot)
{
    return slot->state == SLOT_EMPTY || slot->state == SLOT_FINISHED;
}

void slot_enter(struct slot *slot, enum slot_state state);

/* The slot runs next, or first waits for its barcode. */
void start_slot(struct line *line, struct slot *slot);

void start_take_line(struct line *line, const char *text);

/* What a waiting slot's worker should look at now, if anything; and the reply to that. */
enum worker_order start_next_watch(const struct line *line, const struct slot *slot);
void start_take_watch(struct line *line, struct slot *slot, enum worker_order order);

#endif
