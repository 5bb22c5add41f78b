/*
 * A thread that works one nest, so that a slow or dead adapter holds up no other, and a blocked
 * terminal holds up no burn. It takes one order at a time. From worker_order() until its index
 * comes out of the replies pipe, only the nest's activity may be looked at.
 */
#ifndef TOOLS_EPDPROG_LINE_WORKER_H
#define TOOLS_EPDPROG_LINE_WORKER_H

#include <pthread.h>

#include "programmer/line/unit.h"

/* Longer than any ID, so that a line which is cut here is still refused as too long. */
#define SCAN_SIZE 256

enum worker_order {
    ORDER_NONE,
    ORDER_DETECT,
    ORDER_READ_BUTTON,
    ORDER_RUN,
};

struct worker {
    struct nest nest;
    char scan[SCAN_SIZE];

    /* The reply to the last order. */
    bool ok;
    struct error error;
    bool panel_present;
    bool start_is_down;
    struct outcome outcome;

    enum worker_order order; /* the one outstanding */
    pthread_t thread;
    bool started;
    int orders[2];
    int replies;
    uint8_t index;
};

/* The nest is open already. */
bool worker_start(struct worker *worker, uint8_t index, int replies, struct error *error);
void worker_order(struct worker *worker, enum worker_order order);

/* Waits for the order under way. The worker need not have been started. */
void worker_join(struct worker *worker);

#endif
