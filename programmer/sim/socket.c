/* A simulator that lives in a file, whose path acts as the bench's socket. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "programmer/sim/state.h"

struct sim_socket {
    struct port bare; /* the same simulator, without its file */
    int fd;           /* locked; -1 while the socket is empty */
    struct stat identity;
    char path[];
};

struct sim *sim_load(const char *path, struct error *error)
{
    struct buffer file = {0};
    struct sim *sim = NULL;

    if (file_claim(path, FILE_STORE, error) && file_peek(path, SIM_FILE_MAX_BYTES, &file, error))
        sim = sim_state_decode((const uint8_t *)buffer_text(&file), file.length, error);
    if (!sim)
        error_name_file(error, path);
    buffer_free(&file);
    return sim;
}

bool sim_save(const struct sim *sim, const char *path, struct error *error)
{
    struct buffer file = {0};
    bool ok = sim_state_encode(sim, &file, error) && file_store(path, &file, error);

    buffer_free(&file);
    return ok;
}

static bool fail_to(const char *verb, struct error *error)
{
    return FAIL(error, STATUS_USAGE, "cannot %s the simulated panel: %s%s", verb, strerror(errno),
                errno == ENOENT ? "; 'epdprog sim new' makes one" : "");
}

static bool lock_file(struct sim_socket *socket, struct error *error)
{
    if (!file_claim(socket->path, FILE_STORE, error))
        return false;
    socket->fd = open(socket->path, O_RDWR | O_CLOEXEC | O_NONBLOCK);
    if (socket->fd < 0 || fstat(socket->fd, &socket->identity) != 0)
        return fail_to("open", error);
    if (!S_ISREG(socket->identity.st_mode))
        return FAIL(error, STATUS_USAGE, "a simulated panel has to be a plain file");
    if (flock(socket->fd, LOCK_EX | LOCK_NB) == 0)
        return true;
    if (errno != EWOULDBLOCK)
        return fail_to("lock", error);
    return FAIL(error, STATUS_NO_DEVICE,
                "the simulated adapter is in use by another program; wait for that one to end");
}

static void release_file(struct sim_socket *socket)
{
    if (socket->fd >= 0)
        close(socket->fd);
    socket->fd = -1;
}

/* Through the locked descriptor, because the path may lead to another file by now. */
static struct sim *read_file(const struct sim_socket *socket, struct error *error)
{
    uint8_t *file = malloc(SIM_FILE_MAX_BYTES);
    ssize_t length = file ? pread(socket->fd, file, SIM_FILE_MAX_BYTES, 0) : -1;
    struct sim *sim = NULL;

    if (length < 0)
        fail_to("read", error);
    else
        sim = sim_state_decode(file, (size_t)length, error);
    free(file);
    return sim;
}

static struct sim *take_file(struct sim_socket *socket, struct error *error)
{
    struct sim *sim = lock_file(socket, error) ? read_file(socket, error) : NULL;

    if (!sim) {
        release_file(socket);
        error_name_file(error, socket->path);
    }
    return sim;
}

static bool write_copy(int fd, const struct buffer *file, size_t offset, struct error *error)
{
    size_t length = file->length / 2;

    errno = ENOSPC; /* what a short write means */
    return pwrite(fd, file->data + offset, length, (off_t)offset) == (ssize_t)length ||
           fail_to("write", error);
}

/* The first copy is the one that counts, so the second is made whole before that is touched. */
static bool store(struct sim *sim, struct error *error)
{
    const struct sim_socket *socket = sim->socket;
    struct buffer file = {0};

    if (!sim->panel.changed || socket->fd < 0)
        return true;

    bool ok = sim_state_encode(sim, &file, error) &&
              write_copy(socket->fd, &file, file.length / 2, error) &&
              write_copy(socket->fd, &file, 0, error);
    if (ok)
        sim->panel.changed = false;
    else
        error_name_file(error, socket->path);
    buffer_free(&file);
    return ok;
}

static bool notice_swap(struct sim *sim, struct error *error)
{
    struct sim_socket *socket = sim->socket;
    struct stat now;
    bool exists = stat(socket->path, &now) == 0;

    if (socket->fd >= 0) {
        if (exists && now.st_dev == socket->identity.st_dev &&
            now.st_ino == socket->identity.st_ino)
            return true;
        sim_swap_panel(sim, NULL);
        /* The file may have been moved, not deleted: a burn that was cut short goes with it. */
        if (!store(sim, error))
            return false;
        release_file(socket);
    }
    if (!exists)
        return true;

    struct sim *next = take_file(socket, error);
    if (!next)
        return access(socket->path, F_OK) != 0;
    sim_swap_panel(sim, next);
    sim_free(next);
    return true;
}

static bool port_write(void *context, const uint8_t *bytes, size_t length, struct error *error)
{
    struct sim *sim = context;
    const struct sim_station before = sim->station;
    struct error hidden;

    sim_station_read_button(sim, sim->socket->path);

    bool ok = notice_swap(sim, error) && sim->socket->bare.write(sim, bytes, length, error) &&
              sim_station_log(sim, &before, sim->socket->path, error);
    if (store(sim, ok ? error : &hidden) && ok)
        return true;
    error->status = STATUS_NO_DEVICE;
    return false;
}

static bool port_close(void *context, struct error *error)
{
    struct sim *sim = context;
    bool ok = store(sim, error);

    release_file(sim->socket);
    free(sim->socket);
    sim_free(sim);
    return ok;
}

bool sim_open(const char *path, const struct sim_wiring *wiring, struct port *port,
              struct error *error)
{
    struct sim_socket *socket = calloc(1, sizeof(*socket) + strlen(path) + 1);

    if (!socket)
        return FAIL_NO_MEMORY(error);
    memcpy(socket->path, path, strlen(path) + 1);

    struct sim *sim = take_file(socket, error);
    if (!sim || !sim_connect(sim, wiring, &socket->bare, error)) {
        release_file(socket);
        free(socket);
        sim_free(sim);
        return false;
    }
    sim->socket = socket;
    *port = socket->bare;
    port->write = port_write;
    port->close = port_close;
    return true;
}
