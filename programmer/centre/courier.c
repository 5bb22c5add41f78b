#include "programmer/centre/courier.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

#include "programmer/centre/borrow.h"
#include "programmer/centre/journal.h"

#define HEARTBEAT_MS 1000
#define BORROW_INTERVAL_MS 10000
#define ROUND_PATIENCE_MS 30000
#define FIRST_ROUND_MS 2000
#define LAST_ROUND_MS 3000
#define STOP_CHECK_MS 50

struct courier {
    struct exchange exchange;
    int seal; /* locked for as long as the run may burn */
    uint64_t next_borrow_ms;
    pthread_t thread;
    atomic_int abandoned;

    pthread_mutex_t lock; /* for all below */
    pthread_cond_t changed;
    uint64_t asked;    /* counts requests for a round */
    uint64_t answered; /* as `asked` stood when the last finished round began */
    bool closing;
    struct courier_news news;
};

static void wait_until(struct courier *courier, uint64_t time_ms)
{
    const struct timespec time = {(time_t)(time_ms / 1000), (long)(time_ms % 1000) * 1000000};

    pthread_cond_timedwait(&courier->changed, &courier->lock, &time);
}

static bool make_round(struct courier *courier, bool is_last, struct error *error)
{
    struct exchange *exchange = &courier->exchange;

    if (is_last) {
        flock(courier->seal, LOCK_UN);
        return exchange_last_round(exchange, error);
    }
    if (!exchange_round(exchange, error))
        return false;
    if (centre_clock_ms() < courier->next_borrow_ms)
        return true;
    courier->next_borrow_ms = centre_clock_ms() + BORROW_INTERVAL_MS;
    return centre_borrow(&exchange->centre, exchange->ledger, NULL, error);
}

/* A connection that the server has dropped in the meantime says nothing of the server now. */
static bool try_round(struct courier *courier, bool is_last, struct error *error)
{
    bool was_connected = courier->exchange.centre.connection != NULL;

    return make_round(courier, is_last, error) ||
           (was_connected && !courier->abandoned && make_round(courier, is_last, error));
}

static void *work(void *context)
{
    struct courier *courier = context;
    bool is_last = false;

    pthread_mutex_lock(&courier->lock);
    while (!is_last) {
        uint64_t asked = courier->asked;
        struct error trouble = {0};

        is_last = courier->closing;
        pthread_mutex_unlock(&courier->lock);
        bool ok = try_round(courier, is_last, &trouble);
        pthread_mutex_lock(&courier->lock);
        courier->news =
            (struct courier_news){ok, ok || courier->news.was_heard, courier->exchange.is_used_up,
                                  ok ? (struct error){0} : trouble};
        courier->answered = asked;
        pthread_cond_broadcast(&courier->changed);

        uint64_t next_ms = centre_clock_ms() + HEARTBEAT_MS;
        while (!is_last && courier->asked == asked && centre_clock_ms() < next_ms)
            wait_until(courier, next_ms);
    }
    pthread_mutex_unlock(&courier->lock);
    return NULL;
}

/* With the lock held. */
static struct courier_news await_answer(struct courier *courier, uint64_t asked, int patience_ms,
                                        const atomic_int *stop)
{
    uint64_t deadline_ms = centre_clock_ms() + (uint64_t)patience_ms;

    pthread_cond_broadcast(&courier->changed);
    while (courier->answered < asked && centre_clock_ms() < deadline_ms && !(stop && *stop))
        wait_until(courier, centre_clock_ms() + STOP_CHECK_MS);
    if (courier->answered < asked)
        courier->news.is_up =
            FAIL(&courier->news.trouble, STATUS_USAGE, "cannot use the centre: it does not answer");
    return courier->news;
}

struct courier_news courier_await_round(struct courier *courier, int patience_ms,
                                        const atomic_int *stop)
{
    pthread_mutex_lock(&courier->lock);
    struct courier_news news = await_answer(courier, ++courier->asked, patience_ms, stop);
    pthread_mutex_unlock(&courier->lock);
    return news;
}

void courier_nudge(struct courier *courier)
{
    pthread_mutex_lock(&courier->lock);
    courier->asked++;
    pthread_cond_broadcast(&courier->changed);
    pthread_mutex_unlock(&courier->lock);
}

void courier_pass_over(struct courier *courier, int64_t serial)
{
    courier->exchange.wanted_from = serial;
}

struct courier_news courier_news(struct courier *courier)
{
    pthread_mutex_lock(&courier->lock);
    struct courier_news news = courier->news;
    pthread_mutex_unlock(&courier->lock);
    return news;
}

/* What the courier writes can be fetched or sent again, so it never keeps a burn waiting on the
 * disk. */
static bool open_ledger(struct courier *courier, const char *path, struct error *error)
{
    struct journal journal;

    if (!ledger_open(path, LEDGER_WRITE, &courier->exchange.ledger, error))
        return false;

    struct ledger *ledger = courier->exchange.ledger;
    courier->seal = seal_open(ledger, error);
    if (courier->seal < 0)
        return false;
    if (flock(courier->seal, LOCK_SH) != 0)
        return FAIL(error, STATUS_USAGE, "cannot lock the ledger's seal: %s", strerror(errno));
    return journal_prepare(ledger, error) && journal_verify(ledger, &journal, error) &&
           journal_run(ledger, error, "PRAGMA synchronous = NORMAL");
}

/* Signals are left to the main thread. */
static bool start_thread(struct courier *courier, struct error *error)
{
    sigset_t all;
    sigset_t old;

    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &old);
    int code = pthread_create(&courier->thread, NULL, work, courier);
    pthread_sigmask(SIG_SETMASK, &old, NULL);
    return code == 0 || FAIL(error, STATUS_USAGE, "cannot start a thread: %s", strerror(code));
}

static void free_courier(struct courier *courier)
{
    centre_disconnect(&courier->exchange.centre);
    ledger_close(courier->exchange.ledger);
    if (courier->seal >= 0)
        close(courier->seal);
    pthread_cond_destroy(&courier->changed);
    pthread_mutex_destroy(&courier->lock);
    free(courier);
}

bool courier_start(const char *url, const char *ledger_path, const char *station,
                   struct lease_terms terms, struct courier **courier, struct error *error)
{
    struct courier *made = malloc(sizeof(*made));
    pthread_condattr_t monotonic;

    if (!made)
        return FAIL_NO_MEMORY(error);
    *made = (struct courier){
        .exchange = {{url, ROUND_PATIENCE_MS, .stop = &made->abandoned},
                     .station = station,
                     .terms = terms},
        .seal = -1,
        .asked = 1,
    };
    pthread_mutex_init(&made->lock, NULL);
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&made->changed, &monotonic);
    pthread_condattr_destroy(&monotonic);
    if (!open_ledger(made, ledger_path, error) || !start_thread(made, error)) {
        free_courier(made);
        return false;
    }
    pthread_mutex_lock(&made->lock);
    await_answer(made, 1, FIRST_ROUND_MS, NULL);
    pthread_mutex_unlock(&made->lock);
    *courier = made;
    return true;
}

void courier_finish(struct courier *courier, int64_t *unsent, struct error *trouble)
{
    pthread_mutex_lock(&courier->lock);
    courier->closing = true;
    *trouble = await_answer(courier, ++courier->asked, LAST_ROUND_MS, NULL).trouble;
    pthread_mutex_unlock(&courier->lock);
    courier->abandoned = true;
    pthread_join(courier->thread, NULL);
    journal_count_unsent(courier->exchange.ledger, unsent, trouble);
    free_courier(courier);
}
