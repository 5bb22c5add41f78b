#include "formats/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define TEMPORARY_NAME_TRIES 100

static bool fail_on(const char *path, const char *verb, struct error *error)
{
    error_set(error, STATUS_USAGE, NO_PLACE, "cannot %s it: %s", verb, strerror(errno));
    error_name_file(error, path);
    return false;
}

__attribute__((weak)) bool file_claim(const char *path, enum file_use use, struct error *error)
{
    (void)path;
    (void)use;
    (void)error;
    return true;
}

static bool read_all(int fd, const char *path, size_t max_bytes, struct buffer *contents,
                     struct error *error)
{
    uint8_t chunk[16384];
    size_t total = 0;
    ssize_t got;

    while ((got = read(fd, chunk, sizeof(chunk))) != 0) {
        if (got < 0 && errno == EINTR)
            continue;
        if (got < 0)
            return fail_on(path, "read", error);
        total += (size_t)got;
        if (total > max_bytes) {
            error_set(error, STATUS_INVALID, NO_PLACE,
                      "the file is larger than the limit of %zu KiB; is it the right one?",
                      max_bytes / 1024);
            error_name_file(error, path);
            return false;
        }
        buffer_append(contents, chunk, (size_t)got);
    }
    return buffer_check(contents, error);
}

bool file_peek(const char *path, size_t max_bytes, struct buffer *contents, struct error *error)
{
    if (strcmp(path, "-") == 0)
        return read_all(STDIN_FILENO, path, max_bytes, contents, error);

    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return fail_on(path, "open", error);
    bool ok = read_all(fd, path, max_bytes, contents, error);
    close(fd);
    return ok;
}

bool file_read(const char *path, size_t max_bytes, struct buffer *contents, struct error *error)
{
    return file_claim(path, FILE_INPUT, error) && file_peek(path, max_bytes, contents, error);
}

static bool write_all(int fd, const uint8_t *data, size_t length)
{
    while (length > 0) {
        ssize_t written = write(fd, data, length);

        if (written < 0 && errno == EINTR)
            continue;
        if (written < 0)
            return false;
        data += written;
        length -= (size_t)written;
    }
    return true;
}

/* Not mkstemp(): its mode 0600 ignores the umask, which cannot be read safely in threads. */
int file_create_beside(const char *path, struct buffer *name)
{
    int fd = -1;

    for (int try = 0; fd < 0 && try < TEMPORARY_NAME_TRIES; try++) {
        buffer_truncate(name, 0);
        path_beside(name, path, ".epdwave");
        buffer_printf(name, "-%ld-%d.tmp", (long)getpid(), try);
        if (name->failed)
            break;
        fd = open(buffer_text(name), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (fd < 0 && errno != EEXIST)
            break;
    }
    return fd;
}

static bool is_same(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* /dev/stdout may lead to a log that the shell has opened, which must not be replaced. */
int file_standard_fd(const char *path)
{
    struct stat file;
    struct stat opened;

    if (stat(path, &file) != 0)
        return -1;
    for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++)
        if (fstat(fd, &opened) == 0 && is_same(&file, &opened))
            return fd;
    return -1;
}

/* A terminal is written to as for any other text, so that the program can filter what it shows. */
static bool write_standard(int fd, const void *data, size_t length)
{
    if (fd == STDOUT_FILENO && length > 0 && isatty(fd))
        return fwrite(data, 1, length, stdout) == length && fflush(stdout) == 0;
    return fflush(stdout) == 0 && write_all(fd, data, length);
}

static bool open_replacement(struct file_stream *stream, const struct stat *old)
{
    char *behind_links = old ? realpath(stream->path, NULL) : strdup(stream->path);

    if (behind_links)
        stream->fd = file_create_beside(behind_links, &stream->temporary);
    stream->replaces = behind_links;
    return stream->fd >= 0 && (!old || fchmod(stream->fd, old->st_mode & 0777) == 0);
}

static bool open_stream(struct file_stream *stream)
{
    struct stat old;

    stream->fd = strcmp(stream->path, "-") == 0 ? STDOUT_FILENO : file_standard_fd(stream->path);
    stream->is_standard = stream->fd >= 0;
    if (stream->is_standard)
        return true;
    if (stat(stream->path, &old) != 0)
        return open_replacement(stream, NULL);
    if (S_ISREG(old.st_mode))
        return open_replacement(stream, &old);

    /* A device or a pipe must be written to, not replaced. */
    stream->fd = open(stream->path, O_WRONLY | O_CLOEXEC);
    return stream->fd >= 0;
}

static bool fail_to_write(const struct file_stream *stream, struct error *error)
{
    return fail_on(strcmp(stream->path, "-") == 0 ? "<stdout>" : stream->path, "write", error);
}

bool file_stream_open(struct file_stream *stream, const char *path, enum file_use use,
                      struct error *error)
{
    *stream = (struct file_stream){.path = path, .fd = -1};
    return file_claim(path, use, error) && (open_stream(stream) || fail_to_write(stream, error));
}

bool file_stream_put(struct file_stream *stream, const void *data, size_t length,
                     struct error *error)
{
    bool ok = stream->is_standard ? write_standard(stream->fd, data, length)
                                  : write_all(stream->fd, data, length);

    return ok || fail_to_write(stream, error);
}

bool file_stream_close(struct file_stream *stream, bool ok, struct error *error)
{
    const char *temporary = buffer_text(&stream->temporary);

    if (ok && stream->replaces &&
        (fsync(stream->fd) != 0 || rename(temporary, stream->replaces) != 0))
        ok = fail_to_write(stream, error);
    if (!ok && stream->replaces && stream->fd >= 0)
        unlink(temporary);
    if (stream->fd >= 0 && !stream->is_standard && close(stream->fd) != 0 && ok)
        ok = fail_to_write(stream, error);
    buffer_free(&stream->temporary);
    free(stream->replaces);
    return ok;
}

static bool write_as(enum file_use use, const char *path, const void *data, size_t length,
                     struct error *error)
{
    struct file_stream stream;

    bool ok = file_stream_open(&stream, path, use, error) &&
              file_stream_put(&stream, data, length, error);
    return file_stream_close(&stream, ok, error);
}

bool file_write(const char *path, const void *data, size_t length, struct error *error)
{
    return write_as(FILE_OUTPUT, path, data, length, error);
}

bool file_store(const char *path, const struct buffer *contents, struct error *error)
{
    return buffer_check(contents, error) &&
           write_as(FILE_STORE, path, contents->data, contents->length, error);
}

bool file_write_buffer(const char *path, const struct buffer *contents, struct error *error)
{
    return buffer_check(contents, error) &&
           file_write(path, contents->data, contents->length, error);
}

bool file_is_folder(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool stat_folder_of(const char *path, struct stat *status)
{
    struct buffer folder = {0};

    path_beside(&folder, path, ".");
    bool ok = stat(buffer_text(&folder), status) == 0;
    buffer_free(&folder);
    return ok;
}

bool file_is_same(const char *path, const char *other)
{
    struct stat a;
    struct stat b;

    if (stat(path, &a) == 0)
        return S_ISREG(a.st_mode) && stat(other, &b) == 0 && is_same(&a, &b);
    return strcmp(path_basename(path), path_basename(other)) == 0 && stat_folder_of(path, &a) &&
           stat_folder_of(other, &b) && is_same(&a, &b);
}

const char *path_for_message(const char *path)
{
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

const char *path_basename(const char *path)
{
    const char *slash = strrchr(path, '/');

    return slash ? slash + 1 : path;
}

const char *path_extension(const char *path)
{
    const char *dot = strrchr(path_basename(path), '.');

    return dot ? dot + 1 : "";
}

void path_beside(struct buffer *out, const char *base, const char *path)
{
    if (path[0] != '/')
        buffer_append(out, base, (size_t)(path_basename(base) - base));
    buffer_puts(out, path);
}
