/*
 * One connection to the central record on PostgreSQL, for one thread. Every statement commits by
 * itself, so a station that hangs or is cut off holds no lock that another needs.
 */
#ifndef PROGRAMMER_CENTRE_CONNECTION_H
#define PROGRAMMER_CENTRE_CONNECTION_H

#include <stdatomic.h>

#include "formats/base/json.h"

#define CENTRE_PATIENCE_MS 60000

/* The caller fills in the first three, and leaves the rest zero. */
struct centre {
    const char *url;
    int patience_ms;        /* the longest that the server may be silent */
    const atomic_int *stop; /* ends any wait once it is set; or NULL */
    struct pg_conn *connection;
};

/* Connects unless it has, and makes the schema on first use. Any failure below disconnects. */
bool centre_connect(struct centre *centre, struct error *error);
void centre_disconnect(struct centre *centre);

/* A statement's $1, $2 and so on. None is NULL. */
#define PARAMETERS(...) ((const char *const[]){__VA_ARGS__, NULL})

struct decimal {
    char text[24];
};

struct decimal decimal_of(int64_t number);

typedef bool centre_visitor(void *context, json_t *row, struct error *error);

/* For a statement that gives one column, of JSON, or nothing. Rows are visited as they arrive. */
bool centre_each(struct centre *centre, const char *sql, const char *const parameters[],
                 centre_visitor *visit, void *context, struct error *error);

/* The same, with the rows as an array. `rows` may be NULL. */
bool centre_ask(struct centre *centre, const char *sql, const char *const parameters[],
                json_t **rows, struct error *error);

/* The same, with one parameter, whose reference it takes over. */
bool centre_ask_with(struct centre *centre, const char *sql, json_t *parameter, json_t **rows,
                     struct error *error);

uint64_t centre_clock_ms(void);

#endif
