#include "tools/epdprog/line/worker.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "programmer/line/signals.h"

static bool carry_out(struct worker *worker, enum worker_order order)
{
    if (order == ORDER_RUN)
        return unit_run(&worker->nest, worker->scan, &worker->outcome, &worker->error);
    if (order == ORDER_READ_BUTTON)
        return nest_start_is_down(&worker->nest, &worker->start_is_down, &worker->error);
    return nest_detect(&worker->nest, &worker->panel_present, &worker->error);
}

static void *work(void *context)
{
    struct worker *worker = context;
    uint8_t order;

    while (read(worker->orders[0], &order, 1) == 1) {
        worker->ok = carry_out(worker, order);
        if (write(worker->replies, &worker->index, 1) != 1)
            break;
    }
    return NULL;
}

/* Signals are left to the main thread, so that none cuts a USB transfer or a pause short. */
static int create_thread(struct worker *worker)
{
    sigset_t all;
    sigset_t old;

    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &old);
    int code = pthread_create(&worker->thread, NULL, work, worker);
    pthread_sigmask(SIG_SETMASK, &old, NULL);
    return code;
}

bool worker_start(struct worker *worker, uint8_t index, int replies, struct error *error)
{
    worker->index = index;
    worker->replies = replies;
    if (pipe(worker->orders) != 0)
        return FAIL(error, STATUS_USAGE, "cannot make a pipe: %s", strerror(errno));

    int code = create_thread(worker);
    worker->started = code == 0;
    if (worker->started)
        return true;
    close(worker->orders[0]);
    close(worker->orders[1]);
    return FAIL(error, STATUS_USAGE, "cannot start a thread: %s", strerror(code));
}

void worker_order(struct worker *worker, enum worker_order order)
{
    uint8_t byte = (uint8_t)order;

    if (write(worker->orders[1], &byte, 1) == 1)
        worker->order = order;
}

void worker_join(struct worker *worker)
{
    if (!worker->started)
        return;
    close(worker->orders[1]);
    pthread_join(worker->thread, NULL);
    close(worker->orders[0]);
    buffer_free(&worker->outcome.plan);
}
