#include "programmer/line/central.h"

#include <inttypes.h>

#include "formats/base/text.h"
#include "programmer/centre/courier.h"
#include "programmer/centre/inquiry.h"
#include "programmer/centre/journal.h"

#define DRY_RUN_PATIENCE_MS 2000
#define LEASE_PATIENCE_MS 30000

/* A dry run goes on without the centre, as a real one would. */
static void look_ahead(struct station *station)
{
    const struct job *job = &station->loaded->job;
    struct centre centre = {.url = job->central.url, .patience_ms = DRY_RUN_PATIENCE_MS};
    struct error ignored;

    station->saw_centre = centre_connect(&centre, &ignored) &&
                          centre_next_free(&centre, job->serials.first, job->serials.last,
                                           &station->first_free, &ignored);
    centre_disconnect(&centre);
}

bool central_join(struct station *station, struct error *error)
{
    const struct job *job = &station->loaded->job;
    struct lease_terms terms = {job->serials.first, job->serials.last,
                                job->serials.given ? job->central.lease : 0};

    if (job->central.url && station->dry_run)
        look_ahead(station);
    return !job->central.url || station->dry_run ||
           courier_start(job->central.url, station->loaded->ledger_path, station->name, terms,
                         &station->courier, error);
}

void central_leave(struct station *station, struct buffer *note)
{
    struct error trouble;
    int64_t unsent;

    if (!station->courier)
        return;
    courier_finish(station->courier, &unsent, &trouble);
    station->courier = NULL;
    if (unsent == 0 || !trouble.message[0])
        return;
    buffer_printf(note,
                  "Note: %" PRId64
                  " record%s will go to the centre with the next run or 'ledger sync'; ",
                  unsent, PLURAL(unsent));
    text_put_printable(note, trouble.message);
    buffer_put(note, '\n');
}

static bool find_leased(const struct nest *nest, int64_t from, struct leased *leased,
                        struct error *error)
{
    const struct job *job = &nest->station->loaded->job;
    bool is_sealed = false;

    *leased = (struct leased){.next = RECORD_NO_NUMBER};
    if (!job->central.starts_alone && !courier_news(nest->station->courier).was_heard)
        return true;
    if (!journal_is_sealed(nest->ledger, &is_sealed, error))
        return false;
    return !is_sealed || journal_leased(nest->ledger, from, job->serials.last, leased, error);
}

bool central_describe(struct buffer *out, const struct nest *nest, struct error *error)
{
    const struct station *station = nest->station;
    const struct job *job = &station->loaded->job;
    struct courier_news news = {.is_up = station->saw_centre,
                                .trouble.message = "the serial shown may be taken"};
    struct leased leased;

    if (!job->central.url)
        return true;
    buffer_puts(out, "  centre    ");
    text_put_printable(out, job->central.url);
    if (station->courier)
        news = courier_news(station->courier);
    if (station->courier && job->serials.given) {
        if (!find_leased(nest, job->serials.first, &leased, error))
            return false;
        buffer_printf(out, ", %" PRId64 " serial%s leased", leased.count, PLURAL(leased.count));
    }
    if (!news.is_up) {
        buffer_puts(out, "\n            NOT REACHED, so keep failed panels at this station; ");
        text_put_printable(out, news.trouble.message);
    }
    buffer_put(out, '\n');
    return true;
}

bool central_next_serial(const struct nest *nest, int64_t from, int64_t *serial,
                         struct error *error)
{
    const struct station *station = nest->station;
    int64_t last = station->loaded->job.serials.last;
    struct leased leased;

    *serial = RECORD_NO_NUMBER;
    from = MAX(from, station->first_free);
    if (!station->courier)
        return from > last || ledger_next_serial(nest->ledger, from, last, serial, error);
    if (!find_leased(nest, from, &leased, error))
        return false;
    *serial = leased.next;
    if (leased.count == 0)
        courier_pass_over(station->courier, from);
    return true;
}

bool central_note_serial_taken(const struct nest *nest, struct error *error)
{
    return !nest->station->courier || journal_reseal(nest->ledger, error);
}

bool central_await_lease(const struct nest *nest, struct error *error)
{
    if (!nest->station->courier)
        return false;

    struct courier_news news =
        courier_await_round(nest->station->courier, LEASE_PATIENCE_MS, nest->options.stop);
    if (!news.is_up)
        return FAIL(
            error, STATUS_REFUSED,
            "this station has no leased serial left; run again once the centre is back (%s)",
            news.trouble.message);
    return !news.is_used_up;
}

void central_send_soon(const struct nest *nest)
{
    if (nest->station->courier)
        courier_nudge(nest->station->courier);
}
