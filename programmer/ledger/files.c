/* What can be told of a ledger from its files, without opening it. */
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "programmer/ledger/database.h"

#define LOG_SUFFIX "-wal"

struct log_path {
    char text[PATH_MAX + sizeof(LOG_SUFFIX)];
};

/* SQLite keeps the log beside the file that any symbolic links lead to, be it there or not. */
static struct log_path log_of(const char *path)
{
    sqlite3_vfs *files = sqlite3_vfs_find(NULL);
    char real[PATH_MAX];
    struct log_path log;

    bool resolved =
        files && (uint8_t)files->xFullPathname(files, path, sizeof(real), real) == SQLITE_OK;
    snprintf(log.text, sizeof(log.text), "%s" LOG_SUFFIX, resolved ? real : path);
    return log;
}

bool database_is_archived(const char *path)
{
    struct log_path log = log_of(path);
    struct buffer folder = {0};

    path_beside(&folder, log.text, ".");
    bool archived = access(log.text, F_OK) != 0 && access(buffer_text(&folder), W_OK) != 0;
    buffer_free(&folder);
    return archived;
}

/* SQLite would delete such a log. It is looked at first, since a new ledger gets its log last. */
bool ledger_check_not_moved(const char *path, struct error *error)
{
    struct log_path log = log_of(path);
    struct stat status;

    if (access(log.text, F_OK) != 0 || (stat(path, &status) == 0 && status.st_size > 0))
        return true;
    error_set(error, STATUS_USAGE, NO_PLACE,
              "the ledger is gone, but its newest records are still in %s; put the ledger back "
              "beside them",
              log.text);
    error_name_file(error, path);
    return false;
}
