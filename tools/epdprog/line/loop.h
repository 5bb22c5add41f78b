/* The running line: which adapter does what next, and the tally. All of it is the main thread's. */
#ifndef TOOLS_EPDPROG_LINE_LOOP_H
#define TOOLS_EPDPROG_LINE_LOOP_H

#include "tools/epdprog/line/worker.h"

#define LINE_MAX_ADAPTERS 32

enum start_rule {
    START_EITHER,
    START_ARRIVAL,
    START_ENTER,
    START_ONCE, /* without --loop: each adapter does the panel that it has */
};

enum slot_state {
    SLOT_EMPTY,
    SLOT_WANTS_SCAN,
    SLOT_READY, /* runs as soon as its worker is free */
    SLOT_RUNNING,
    SLOT_FINISHED, /* the panel is still in, and its verdict is on show */
    SLOT_STOPPED,
};

struct button {
    bool was_up; /* since the last press, and the last unit */
    unsigned readings_down;
    uint64_t next_reading_ms;
};

struct slot {
    struct worker worker;
    const char *adapter;
    enum slot_state state;
    bool passed;
    bool was_golden;       /* the last panel was the golden one, and no unit */
    bool wants_golden;     /* and so should the next be */
    struct buffer verdict; /* of the last panel, as one line */
    struct buffer trouble; /* why the adapter is away or stopped */
    unsigned sightings;    /* looks in a row that said the panel has come, or gone */
    uint64_t next_look_ms;
    bool look_is_asked; /* for a socket that is not watched, since its supply is switched */
    struct button button;
    uint64_t queued; /* its turn at the scanner */
    int64_t failed_burns;
    char failed_unit[RECORD_KEY_SIZE]; /* the key of the last panel's unit, if that failed */
};

struct tally {
    int64_t started;
    int64_t passed;
    int64_t failed;
    int64_t already_done;
    int64_t last_cycle_us;
    int64_t total_cycle_us; /* of the units that passed */
};

struct line {
    const struct station *station;
    enum start_rule start;
    int64_t most_units; /* 0 for no limit */
    bool json;
    const atomic_int *stop;

    struct slot *slots;
    size_t slot_count;
    struct tally tally;
    uint64_t scans_queued;
    bool closing;        /* no more panels are started */
    enum status status;  /* the gravest so far */
    bool has_screen;     /* standard error is a terminal, and shows the dashboard */
    struct buffer frame; /* what the screen shows now */
};

/* The nests are open. Returns when all is done; line->status is then the exit code. */
bool line_run(struct line *line, struct error *error);

/* The slot whose panel the next barcode belongs to, or NULL. */
struct slot *line_scanning_slot(const struct line *line);

#endif
