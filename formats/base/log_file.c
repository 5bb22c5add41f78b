#include "formats/base/log_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/base/file.h"

static bool fail_to_write(const struct log_file *log, struct error *error)
{
    error_set(error, STATUS_USAGE, NO_PLACE, "cannot write it: %s", strerror(errno));
    error_name_file(error, log->path);
    return false;
}

static bool set_aside(struct log_file *log)
{
    int fd = file_create_beside(log->created, &log->aside);

    if (fd >= 0)
        close(fd);
    if (fd >= 0 && rename(log->created, buffer_text(&log->aside)) == 0)
        return true;

    int cause = errno;
    if (fd >= 0)
        unlink(buffer_text(&log->aside));
    buffer_free(&log->aside);
    errno = cause;
    return false;
}

static void settle(struct log_file *log, bool keeps_new)
{
    if (log->aside.length > 0 && keeps_new)
        unlink(buffer_text(&log->aside));
    else if (log->aside.length > 0)
        (void)rename(buffer_text(&log->aside), log->created);
    else if (log->stream && log->created && !keeps_new)
        unlink(log->created);
    free(log->created);
    buffer_free(&log->aside);
    *log = (struct log_file){0};
}

static FILE *open_in_place_of(struct log_file *log, const struct stat *old)
{
    log->created = realpath(log->path, NULL);
    if (!log->created || access(log->created, W_OK) != 0 || !set_aside(log))
        return NULL;

    FILE *stream = fopen(log->created, "we");
    if (stream)
        fchmod(fileno(stream), old->st_mode & 0777);
    return stream;
}

static FILE *open_stream(struct log_file *log)
{
    int standard_fd = file_standard_fd(log->path);
    struct stat old;

    if (standard_fd >= 0)
        return fdopen(dup(standard_fd), "w");
    if (stat(log->path, &old) == 0)
        return S_ISREG(old.st_mode) ? open_in_place_of(log, &old) : fopen(log->path, "we");

    FILE *stream = fopen(log->path, "we");
    if (stream)
        log->created = realpath(log->path, NULL);
    return stream;
}

bool log_file_open(struct log_file *log, const char *path, struct error *error)
{
    *log = (struct log_file){.path = path};
    if (!file_claim(path, FILE_LOG, error))
        return false;
    log->stream = open_stream(log);
    if (log->stream)
        return true;
    fail_to_write(log, error);
    settle(log, false);
    return false;
}

bool log_file_close(struct log_file *log, struct error *error)
{
    if (!log->stream)
        return true;

    bool failed = ferror(log->stream);
    failed |= fclose(log->stream) != 0;
    bool ok = !failed || fail_to_write(log, error);

    /* Asked again, because the command may have tried to read the file since. */
    bool is_allowed = file_claim(log->path, FILE_LOG, error);
    settle(log, is_allowed);
    return ok && is_allowed;
}
