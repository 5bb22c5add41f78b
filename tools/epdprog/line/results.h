/* What the line says as things happen: results on standard output, the rest on standard error. */
#ifndef TOOLS_EPDPROG_LINE_RESULTS_H
#define TOOLS_EPDPROG_LINE_RESULTS_H

#include "tools/epdprog/line/loop.h"

/* After ORDER_RUN: counts and prints the unit, and stops the adapter or the line if need be. */
void results_note_unit(struct line *line, struct slot *slot);

/* After ORDER_DETECT: says so, once, when the adapter goes away or comes back. */
void results_note_adapter(struct line *line, struct slot *slot);

void results_ask_for_removal(const struct line *line, const struct slot *slot, bool may_insist);
void results_ask_for_empty_start(const struct line *line, const struct slot *slot);
void results_ask_for_scan(const struct line *line, const struct slot *slot);
void results_note_end_of_input(const struct line *line);
void results_note_end(struct line *line);

/* "PASS" or "FAIL" for the last panel; "PLAN" where a dry run found nothing wrong. */
const char *results_word(const struct line *line, const struct slot *slot);

/* "12 units: 11 passed, 1 failed, yield 91.7%; cycle 16.9s, mean 17.0s" */
void results_put_tally(struct buffer *out, const struct tally *tally);

#endif
