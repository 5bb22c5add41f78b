#include "programmer/centre/connection.h"

#include <inttypes.h>
#include <libpq-fe.h>
#include <poll.h>
#include <string.h>
#include <time.h>

#include "programmer/centre/schema.h"
#include "programmer/centre/url.h"

#define STOP_CHECK_MS 20

/* A write must be on the server's disk when it is answered, and must see all before it. */
static const char settings[] = "SET search_path = epdprog; SET statement_timeout = '60s';"
                               "SET synchronous_commit = on; SET jit = off;"
                               "SET default_transaction_isolation = 'read committed'";

uint64_t centre_clock_ms(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

struct decimal decimal_of(int64_t number)
{
    struct decimal decimal;

    snprintf(decimal.text, sizeof(decimal.text), "%" PRId64, number);
    return decimal;
}

void centre_disconnect(struct centre *centre)
{
    PQfinish(centre->connection);
    centre->connection = NULL;
}

/* Takes the first line of `reason`, or of libpq's last complaint. Returns false. */
static bool fail(struct centre *centre, const char *reason, struct error *error)
{
    if (!reason)
        reason = PQerrorMessage(centre->connection);
    error_set(error, STATUS_USAGE, NO_PLACE, "cannot use the centre: %.*s",
              (int)strcspn(reason, "\n"), reason);
    centre_disconnect(centre);
    return false;
}

static bool await(struct centre *centre, short events, struct error *error)
{
    struct pollfd server = {.fd = PQsocket(centre->connection), .events = events};
    uint64_t deadline_ms = centre_clock_ms() + (uint64_t)centre->patience_ms;

    while (!(centre->stop && *centre->stop) && centre_clock_ms() < deadline_ms)
        if (poll(&server, 1, STOP_CHECK_MS) > 0)
            return true;
    return fail(centre, "it does not answer", error);
}

/* `result` is NULL after a statement's last. */
static bool next_result(struct centre *centre, PGresult **result, struct error *error)
{
    int unsent;

    while ((unsent = PQflush(centre->connection)) > 0 || PQisBusy(centre->connection)) {
        if (!await(centre, unsent > 0 ? POLLIN | POLLOUT : POLLIN, error))
            return false;
        if (!PQconsumeInput(centre->connection))
            return fail(centre, NULL, error);
    }
    *result = PQgetResult(centre->connection);
    return true;
}

static bool take_result(struct centre *centre, const PGresult *result, centre_visitor *visit,
                        void *context, struct error *error)
{
    if (PQresultStatus(result) == PGRES_FATAL_ERROR)
        return fail(centre, PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY), error);
    if (!visit || PQntuples(result) == 0)
        return true;

    json_t *row = json_loads(PQgetvalue(result, 0, 0), JSON_DECODE_ANY, NULL);
    bool ok = row ? visit(context, row, error) : fail(centre, "its answer cannot be read", error);
    json_decref(row);
    return ok;
}

static bool collect(struct centre *centre, bool was_sent, centre_visitor *visit, void *context,
                    struct error *error)
{
    PGresult *result;

    if (!was_sent || !PQsetSingleRowMode(centre->connection))
        return fail(centre, NULL, error);
    while (next_result(centre, &result, error)) {
        if (!result)
            return true;

        bool ok = take_result(centre, result, visit, context, error);
        PQclear(result);
        if (!ok)
            break;
    }
    centre_disconnect(centre);
    return false;
}

bool centre_each(struct centre *centre, const char *sql, const char *const parameters[],
                 centre_visitor *visit, void *context, struct error *error)
{
    int count = 0;

    while (parameters && parameters[count])
        count++;
    return collect(
        centre, PQsendQueryParams(centre->connection, sql, count, NULL, parameters, NULL, NULL, 0),
        visit, context, error);
}

static bool keep_row(void *rows, json_t *row, struct error *error)
{
    return json_array_append(rows, row) == 0 || FAIL_NO_MEMORY(error);
}

bool centre_ask(struct centre *centre, const char *sql, const char *const parameters[],
                json_t **rows, struct error *error)
{
    if (!rows)
        return centre_each(centre, sql, parameters, NULL, NULL, error);
    *rows = json_array();
    if (centre_each(centre, sql, parameters, keep_row, *rows, error))
        return true;
    json_decref(*rows);
    *rows = NULL;
    return false;
}

bool centre_ask_with(struct centre *centre, const char *sql, json_t *parameter, json_t **rows,
                     struct error *error)
{
    struct buffer text = {0};

    json_put(&text, parameter);
    bool ok = buffer_check(&text, error) &&
              centre_ask(centre, sql, PARAMETERS(buffer_text(&text)), rows, error);
    buffer_free(&text);
    return ok;
}

static bool run_script(struct centre *centre, const char *sql, struct error *error)
{
    return collect(centre, PQsendQuery(centre->connection, sql), NULL, NULL, error);
}

static bool ask_number(struct centre *centre, const char *sql, json_int_t *number,
                       struct error *error)
{
    json_t *rows;

    if (!centre_ask(centre, sql, NULL, &rows, error))
        return false;
    *number = json_integer_value(json_array_get(rows, 0));
    json_decref(rows);
    return true;
}

static bool check_schema(struct centre *centre, struct error *error)
{
    json_int_t found;
    json_int_t version;

    if (!ask_number(centre, "SELECT count(to_regclass('epdprog.version'))", &found, error))
        return false;
    if (!found && !run_script(centre, centre_schema, error)) {
        error_append(error, "; the first use must be by a role that may create a schema");
        return false;
    }
    if (!ask_number(centre, "SELECT coalesce(max(version), 0) FROM version", &version, error))
        return false;
    if (version == CENTRE_SCHEMA_VERSION)
        return true;
    centre_disconnect(centre);
    return FAIL(error, STATUS_USAGE,
                "this release uses centres of version %d, not %lld; get a newer release",
                CENTRE_SCHEMA_VERSION, (long long)version);
}

static void ignore_notice(void *context, const char *message)
{
    (void)context;
    (void)message;
}

bool centre_connect(struct centre *centre, struct error *error)
{
    static const char *const keys[] = {"fallback_application_name", "dbname", "client_encoding",
                                       NULL};
    PostgresPollingStatusType state = PGRES_POLLING_WRITING;

    if (centre->connection)
        return true;
    if (!centre_check_url(centre->url, error))
        return false;
    centre->connection = PQconnectStartParams(keys, PARAMETERS("epdprog", centre->url, "UTF8"), 1);
    if (PQstatus(centre->connection) == CONNECTION_BAD)
        return fail(centre, NULL, error);
    PQsetNoticeProcessor(centre->connection, ignore_notice, NULL);
    while (state != PGRES_POLLING_OK) {
        if (!await(centre, state == PGRES_POLLING_READING ? POLLIN : POLLOUT, error))
            return false;
        state = PQconnectPoll(centre->connection);
        if (state == PGRES_POLLING_FAILED)
            return fail(centre, NULL, error);
    }
    PQsetnonblocking(centre->connection, 1);
    return run_script(centre, settings, error) && check_schema(centre, error);
}
