#define _GNU_SOURCE /* NOLINT: memfd_create(), and posix_spawn()'s chdir and closefrom */

#include "programmer/line/hook.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "programmer/link/host_clock.h"

#define STREAM_COUNT 3
#define LOOK_EVERY_US 2000
#define DEFAULT_PATH "/bin:/usr/bin"

/* The streams are files in memory, not pipes, so that neither side can block the other. */
struct child {
    const char *name;
    int streams[STREAM_COUNT];
    pid_t pid;
    int status;
};

static bool is_program(const struct loaded_job *loaded, const char *written)
{
    struct buffer path = {0};

    path_beside(&path, loaded->path, written);

    bool found = access(buffer_text(&path), X_OK) == 0 && !file_is_folder(buffer_text(&path));
    buffer_free(&path);
    return found;
}

static bool is_on_path(const struct loaded_job *loaded, const char *name)
{
    const char *folders = getenv("PATH");
    bool found = false;

    for (const char *at = folders ? folders : DEFAULT_PATH; *at && !found; at += *at == ':') {
        struct buffer path = {0};
        size_t length = strcspn(at, ":");

        buffer_printf(&path, "%.*s/%s", (int)length, at, name);
        found = is_program(loaded, buffer_text(&path));
        buffer_free(&path);
        at += length;
    }
    return found;
}

bool hook_check(const struct loaded_job *loaded, const struct job_hook *hook, struct error *error)
{
    const char *name = hook->words[0];

    if (!name || (strchr(name, '/') ? is_program(loaded, name) : is_on_path(loaded, name)))
        return true;
    return FAIL_AT(error, hook->place, "there is no program '%.200s'; %s", name,
                   strchr(name, '/') ? "check the path, and that the file is executable"
                                     : "for one beside the job, put ./ before its name");
}

static bool open_streams(struct child *child, const struct buffer *input, struct error *error)
{
    bool ok = true;

    for (size_t i = 0; i < STREAM_COUNT; i++) {
        child->streams[i] = memfd_create("hook", MFD_CLOEXEC);
        ok &= child->streams[i] >= 0;
    }
    if (ok && pwrite(child->streams[0], input->data, input->length, 0) == (ssize_t)input->length)
        return true;
    return FAIL(error, STATUS_REFUSED, "cannot run %s: %s", child->name, strerror(errno));
}

/* It gets a group of its own, so that all it has started can be ended, and none of our files. */
static bool spawn(struct child *child, const char *folder, const struct job_hook *hook,
                  struct error *error)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    char *words[ARRAY_SIZE(hook->words)];
    sigset_t signals;

    memcpy(words, hook->words, sizeof(words));
    posix_spawnattr_init(&attributes);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF |
                                              POSIX_SPAWN_SETPGROUP);
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < STREAM_COUNT; i++)
        posix_spawn_file_actions_adddup2(&actions, child->streams[i], i);
    posix_spawn_file_actions_addclosefrom_np(&actions, STREAM_COUNT);
    posix_spawn_file_actions_addchdir_np(&actions, folder);

    int code = posix_spawnp(&child->pid, child->name, &actions, &attributes, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return code == 0 ||
           FAIL(error, STATUS_REFUSED, "cannot run %s: %s", child->name, strerror(code));
}

static bool check_output_size(const struct child *child, struct error *error)
{
    struct stat file;

    for (size_t i = STDOUT_FILENO; i < STREAM_COUNT; i++)
        if (fstat(child->streams[i], &file) == 0 && file.st_size > HOOK_MAX_OUTPUT_BYTES)
            return FAIL(error, STATUS_REFUSED, "%s wrote more than %d bytes; have it log to a file",
                        child->name, HOOK_MAX_OUTPUT_BYTES);
    return true;
}

static bool may_go_on(const struct child *child, uint64_t elapsed_us, int32_t timeout_us,
                      const atomic_int *stop, struct error *error)
{
    if (stop && *stop)
        return FAIL(error, STATUS_NO_DEVICE, "interrupted during %s", child->name);
    if (elapsed_us > (uint64_t)timeout_us)
        return FAIL(error, STATUS_REFUSED, "%s did not end in %g s; see the hooks' 'timeout'",
                    child->name, (double)timeout_us / 1e6);
    return check_output_size(child, error);
}

static bool await_end(struct child *child, int32_t timeout_us, const atomic_int *stop,
                      struct error *error)
{
    uint64_t start_us = host_clock_pause(0);
    pid_t ended;

    while ((ended = waitpid(child->pid, &child->status, WNOHANG)) == 0) {
        if (!may_go_on(child, host_clock_pause(LOOK_EVERY_US) - start_us, timeout_us, stop,
                       error)) {
            kill(-child->pid, SIGKILL);
            kill(child->pid, SIGKILL); /* it may have left its group */
            waitpid(child->pid, NULL, 0);
            return false;
        }
    }
    if (ended < 0)
        return FAIL(error, STATUS_REFUSED, "lost track of %s: %s", child->name, strerror(errno));
    return check_output_size(child, error);
}

static void read_stream(int stream, struct buffer *out)
{
    char block[4096];
    ssize_t length;

    for (off_t at = 0; at < HOOK_MAX_OUTPUT_BYTES; at += length) {
        length = pread(stream, block, sizeof(block), at);
        if (length <= 0)
            break;
        buffer_append(out, block, (size_t)length);
    }
}

/* The last line is the telling one, also of a script's traceback. */
static const char *last_line(struct buffer *text)
{
    while (text->length > 0 && strchr(" \t\r\n", text->data[text->length - 1]))
        buffer_truncate(text, text->length - 1);

    const char *end_of_others = strrchr(buffer_text(text), '\n');
    return end_of_others ? end_of_others + 1 : buffer_text(text);
}

static bool judge(const struct child *child, struct error *error)
{
    struct buffer said = {0};

    if (!WIFEXITED(child->status))
        return FAIL(error, STATUS_REFUSED, "%s was ended by signal %d", child->name,
                    WTERMSIG(child->status));
    if (WEXITSTATUS(child->status) == 0)
        return true;
    read_stream(child->streams[STDERR_FILENO], &said);
    if (said.length == 0)
        read_stream(child->streams[STDOUT_FILENO], &said);

    const char *reason = last_line(&said);
    error_set(error, STATUS_REFUSED, NO_PLACE, "%.300s%s%s exited with %d", reason,
              reason[0] ? "; " : "", child->name, WEXITSTATUS(child->status));
    buffer_free(&said);
    return false;
}

bool hook_run(const struct loaded_job *loaded, const struct job_hook *hook,
              const struct buffer *input, const atomic_int *stop, struct buffer *answer,
              struct error *error)
{
    struct child child = {.name = hook->words[0]};
    struct buffer folder = {0};

    path_beside(&folder, loaded->path, ".");

    bool ok = open_streams(&child, input, error) && buffer_check(&folder, error) &&
              spawn(&child, buffer_text(&folder), hook, error) &&
              await_end(&child, loaded->job.hooks.timeout_us, stop, error) && judge(&child, error);
    if (ok)
        read_stream(child.streams[STDOUT_FILENO], answer);
    for (size_t i = 0; i < STREAM_COUNT; i++)
        if (child.streams[i] >= 0)
            close(child.streams[i]);
    buffer_free(&folder);
    return ok && buffer_check(answer, error);
}
