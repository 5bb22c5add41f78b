/* Counts by key, for sums over more rows than SQL could sort in good time. */
#ifndef PROGRAMMER_LEDGER_TALLY_H
#define PROGRAMMER_LEDGER_TALLY_H

#include "formats/base/json.h"
#include "lutlib/base/arena.h"

#define TALLY_NAMES 2
#define TALLY_NUMBERS 3

struct tally_key {
    const char *names[TALLY_NAMES]; /* each may be NULL */
    int64_t numbers[TALLY_NUMBERS];
};

struct tally_row {
    struct tally_key key;
    int64_t count;
    double sums[2];
    struct buffer values; /* for a caller that needs every one */
};

/* A zeroed one is empty and ready. Like a buffer, it notes when memory has run out. */
struct tally_table {
    struct tally_row *rows;
    size_t count;
    size_t capacity;
    json_t *places; /* of the rows, by their keys */
    struct buffer spelling;
    struct arena names;
    bool failed;
};

/* Returns the row, which lasts until the next call, or NULL. */
struct tally_row *tally_add(struct tally_table *table, struct tally_key key, double first,
                            double second);
void tally_free(struct tally_table *table);

#endif
