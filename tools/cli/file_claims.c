/*
 * The tools' file_claim(): remembers how the command has used each file, and refuses a second use.
 *
 * A claim that is refused is remembered too, so a reader that passes over a failure, as for a
 * header, still saves its file. Paths are kept rather than inodes, which are used again once an
 * editor has replaced a file during --watch.
 */
#include "tools/cli/file_claims.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "formats/input/file_type.h"
#include "formats/input/glance.h"
#include "lutlib/base/names.h"

#define DATABASE_MAGIC "SQLite format 3"
#define CELLS_EXTENSION "cells"
#define WAL_MAGIC "\x37\x7f\x06"

/* One process is one command. Each buffer is a run of paths, with a NUL after each. */
static struct buffer claimed[FILE_USE_COUNT];
static bool inputs_are_closed;
static pthread_mutex_t claims_lock = PTHREAD_MUTEX_INITIALIZER;

static bool is_regular(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static bool begins_with(const char *path, const char *magic)
{
    int fd = is_regular(path) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    char start[16];

    if (fd < 0)
        return false;
    ssize_t length = read(fd, start, sizeof(start));
    close(fd);
    return length >= (ssize_t)strlen(magic) && memcmp(start, magic, strlen(magic)) == 0;
}

static bool is_database(const char *path)
{
    return begins_with(path, DATABASE_MAGIC);
}

/* SQLite keeps the newest records beside the database, in files that may be empty or absent now. */
static bool is_database_log(const char *path)
{
    static const char *const suffixes[] = {"-wal", "-shm", "-journal", NULL};
    char *behind_links = realpath(path, NULL);
    const char *name = behind_links ? behind_links : path;
    const char *suffix = strrchr(name, '-');
    struct buffer database = {0};

    if (suffix && names_find(suffixes, suffix) >= 0)
        buffer_append(&database, name, (size_t)(suffix - name));
    bool is_log = is_database(buffer_text(&database));
    buffer_free(&database);
    free(behind_links);
    return is_log;
}

static bool is_panel_file(const char *path)
{
    struct buffer contents = {0};
    struct error ignored;
    bool is_panel = file_type_of_path(path) == FILE_TYPE_YAML && is_regular(path) &&
                    file_peek(path, FILE_MAX_BYTES, &contents, &ignored) &&
                    file_glance(path, &contents, NULL) == GLANCE_PANEL;

    buffer_free(&contents);
    return is_panel;
}

static bool fail_to_spare(const char *what, const char *path, struct error *error)
{
    return FAIL(error, STATUS_USAGE, "the output would replace %s %s; give it another name", what,
                path);
}

/* These are spared even by a command that has no use for them. */
static bool check_replaceable(const char *path, enum file_use use, struct error *error)
{
    if (is_database_log(path))
        return fail_to_spare("the database's log", path, error);

    /* Its owner looks at what is there. Closing a file would also drop SQLite's locks on it. */
    if (use == FILE_STORE)
        return true;
    if (is_database(path) || begins_with(path, WAL_MAGIC))
        return fail_to_spare("the database", path, error);
    return !is_panel_file(path) || fail_to_spare("the panel file", path, error);
}

static const char *find_claim(enum file_use use, const char *path)
{
    const char *first = buffer_text(&claimed[use]);

    for (const char *next = first; next < first + claimed[use].length; next += strlen(next) + 1)
        if (file_is_same(path, next))
            return next;
    return NULL;
}

/* FILE.cells is the other half of a dump, even for a command that reads only FILE. */
static bool is_part_of_input(const char *path)
{
    struct buffer dump = {0};

    if (strcmp(path_extension(path), CELLS_EXTENSION) == 0 && is_regular(path))
        buffer_append(&dump, path, strlen(path) - strlen("." CELLS_EXTENSION));
    bool is_part = dump.length > 0 && find_claim(FILE_INPUT, buffer_text(&dump));
    buffer_free(&dump);
    return is_part;
}

static bool check_single_use(const char *path, enum file_use use, struct error *error)
{
    if (use != FILE_INPUT && is_part_of_input(path))
        return fail_to_spare("the input's cells", path, error);
    for (enum file_use other = 0; other < FILE_USE_COUNT; other++) {
        const char *earlier = other == use ? NULL : find_claim(other, path);

        if (!earlier)
            continue;
        if (use == FILE_INPUT || other == FILE_INPUT)
            return fail_to_spare("the input", use == FILE_INPUT ? path : earlier, error);
        return FAIL(error, STATUS_USAGE,
                    "the output would replace %s, which this command also uses; give it another "
                    "name",
                    path);
    }
    return true;
}

/* Inputs may be thousands, and are not searched for repeats. */
static bool remember(const char *path, enum file_use use, struct error *error)
{
    if (use == FILE_INPUT || !find_claim(use, path))
        buffer_append(&claimed[use], path, strlen(path) + 1);
    return buffer_check(&claimed[use], error);
}

void file_claims_close_inputs(void)
{
    pthread_mutex_lock(&claims_lock);
    inputs_are_closed = true;
    pthread_mutex_unlock(&claims_lock);
}

void file_claims_admit(const char *path)
{
    pthread_mutex_lock(&claims_lock);
    if (is_regular(path) && !find_claim(FILE_INPUT, path))
        buffer_append(&claimed[FILE_INPUT], path, strlen(path) + 1);
    pthread_mutex_unlock(&claims_lock);
}

static bool check_admitted(const char *path, struct error *error)
{
    return (is_regular(path) && find_claim(FILE_INPUT, path)) ||
           FAIL(error, STATUS_USAGE,
                "only a file that exists and that the saved waveform names is opened; check the "
                "path, and save");
}

bool file_claim(const char *path, enum file_use use, struct error *error)
{
    bool is_standard = strcmp(path, "-") == 0;

    if (is_standard && use != FILE_INPUT)
        return true;
    if (is_standard)
        path = "/dev/stdin";

    pthread_mutex_lock(&claims_lock);
    bool ok = inputs_are_closed && use == FILE_INPUT
                  ? check_admitted(path, error)
                  : remember(path, use, error) && check_single_use(path, use, error);
    pthread_mutex_unlock(&claims_lock);
    return ok && (use == FILE_INPUT || check_replaceable(path, use, error));
}
