#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl*): for memfd_create() */
#include "tools/workbench/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "formats/base/file.h"

#define FIRST_INPUT_FD 3
#define FD_COUNT (FIRST_INPUT_FD + CHILD_MAX_INPUTS)
#define WAIT_MS 10

struct fd_path {
    char text[32];
};

static struct fd_path fd_path(int fd)
{
    struct fd_path path;

    snprintf(path.text, sizeof(path.text), "/proc/self/fd/%d", fd);
    return path;
}

void child_add_word(struct child *child, const char *word)
{
    char *copy = arena_copy_text(&child->arena, word);

    child->failed |= !copy || child->word_count == CHILD_MAX_WORDS;
    if (!child->failed)
        child->words[child->word_count++] = copy;
}

void child_add_option(struct child *child, const char *name, const char *value)
{
    struct buffer word = {0};

    buffer_printf(&word, "--%s=%s", name, value);
    child->failed |= word.failed;
    child_add_word(child, buffer_text(&word));
    buffer_free(&word);
}

void child_add_input(struct child *child, const char *name, const struct buffer *contents)
{
    child->failed |= contents->failed || child->input_count == CHILD_MAX_INPUTS;
    if (child->failed)
        return;
    child_add_option(child, name, fd_path(FIRST_INPUT_FD + (int)child->input_count).text);
    buffer_append(&child->inputs[child->input_count++], buffer_text(contents), contents->length);
}

/* Numbered above those that the child gets, so that placing one cannot close another. */
static int memory_file(const struct buffer *contents)
{
    int low = contents->failed ? -1 : memfd_create("epdprog", MFD_CLOEXEC);

    if (low < 0)
        return -1;
    bool ok = pwrite(low, buffer_text(contents), contents->length, 0) == (ssize_t)contents->length;
    int fd = ok ? fcntl(low, F_DUPFD_CLOEXEC, FD_COUNT) : -1;
    close(low);
    return fd;
}

/* Returns 0 or an errno. */
static int spawn(struct child *child, const int fds[FD_COUNT], pid_t *pid)
{
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);

    if (failure)
        return failure;
    for (int fd = 0; !failure && fd < FD_COUNT; fd++)
        failure = posix_spawn_file_actions_adddup2(&actions, fds[fd], fd);
    if (!failure)
        failure = posix_spawn(pid, "/proc/self/exe", &actions, NULL, child->words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

/* SIGTERM lets it power the panel down, as Ctrl-C does. */
static bool ends_well(pid_t pid, const struct workbench *workbench)
{
    bool is_told = false;
    int status = 0;
    pid_t ended;

    while ((ended = waitpid(pid, &status, WNOHANG)) == 0) {
        if (!is_told && (*workbench->stop || workbench->try_is_stopped))
            is_told = kill(pid, SIGTERM) == 0;
        poll(NULL, 0, WAIT_MS);
    }
    return ended == pid && WIFEXITED(status) && WEXITSTATUS(status) == STATUS_OK;
}

bool child_run(struct child *child, const struct workbench *workbench, struct error *error)
{
    const struct buffer *standard[] = {&child->standard_input, &child->output, &child->messages};
    int failure = child->failed ? E2BIG : 0;
    int fds[FD_COUNT];
    pid_t pid;

    for (int fd = 0; fd < FD_COUNT; fd++) {
        fds[fd] =
            memory_file(fd < FIRST_INPUT_FD ? standard[fd] : &child->inputs[fd - FIRST_INPUT_FD]);
        if (fds[fd] < 0)
            failure = ENOMEM;
    }
    if (!failure)
        failure = spawn(child, fds, &pid);
    if (!failure)
        child->succeeded = ends_well(pid, workbench);

    bool ok =
        (!failure || FAIL(error, STATUS_USAGE, "cannot run epdprog: %s", strerror(failure))) &&
        file_peek(fd_path(fds[STDOUT_FILENO]).text, FILE_MAX_BYTES, &child->output, error) &&
        file_peek(fd_path(fds[STDERR_FILENO]).text, FILE_MAX_BYTES, &child->messages, error);
    for (int fd = 0; fd < FD_COUNT; fd++)
        if (fds[fd] >= 0)
            close(fds[fd]);
    return ok;
}

void child_free(struct child *child)
{
    for (size_t i = 0; i < CHILD_MAX_INPUTS; i++)
        buffer_free(&child->inputs[i]);
    buffer_free(&child->standard_input);
    buffer_free(&child->output);
    buffer_free(&child->messages);
    arena_free(&child->arena);
}
