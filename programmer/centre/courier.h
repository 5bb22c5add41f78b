/* A run's thread that keeps its ledger and the centre in step, so that no burn has to. */
#ifndef PROGRAMMER_CENTRE_COURIER_H
#define PROGRAMMER_CENTRE_COURIER_H

#include "programmer/centre/exchange.h"

struct courier;

struct courier_news {
    bool is_up;           /* the last round went well */
    bool was_heard;       /* some round has */
    bool is_used_up;      /* neither it nor the ledger has any of the job's serials left */
    struct error trouble; /* unless it is up */
};

/* Waits a moment for the first round, but a centre that is away is no failure. */
bool courier_start(const char *url, const char *ledger_path, const char *station,
                   struct lease_terms terms, struct courier **courier, struct error *error);

/* Gives the last round a moment, and frees the courier. `unsent` counts the records left behind. */
void courier_finish(struct courier *courier, int64_t *unsent, struct error *trouble);

/* Any thread may call these. The first says that there is something to send, and never waits. */
void courier_nudge(struct courier *courier);
struct courier_news courier_news(struct courier *courier);

/* Says that no leased serial below this one will do, so that the next round leases more. */
void courier_pass_over(struct courier *courier, int64_t serial);

/* Waits for a round that begins after the call. */
struct courier_news courier_await_round(struct courier *courier, int patience_ms,
                                        const atomic_int *stop);

#endif
