#include "programmer/centre/seal.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "programmer/ledger/database.h"

#define SEAL_SUFFIX "-seal"
#define BOOT_ID_PATH "/proc/sys/kernel/random/boot_id"

static bool fail_on(const struct ledger *ledger, struct error *error)
{
    return FAIL(error, STATUS_USAGE, "cannot use %s" SEAL_SUFFIX ": %s", ledger->path,
                strerror(errno));
}

int seal_open(struct ledger *ledger, struct error *error)
{
    char path[PATH_MAX + sizeof(SEAL_SUFFIX)];

    snprintf(path, sizeof(path), "%s" SEAL_SUFFIX, sqlite3_db_filename(ledger->database, "main"));

    int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (fd < 0)
        fail_on(ledger, error);
    return fd;
}

/* Left empty where the kernel does not tell. */
static void read_boot(struct seal *seal)
{
    FILE *file = fopen(BOOT_ID_PATH, "re");

    if (!file)
        return;
    if (!fgets(seal->boot, sizeof(seal->boot), file))
        seal->boot[0] = '\0';
    fclose(file);
}

static bool describe(int fd, struct seal *seal)
{
    char turn[19] = "";
    struct stat status;

    *seal = (struct seal){0};
    if (pread(fd, turn, sizeof(turn) - 1, 0) < 0 || fstat(fd, &status) != 0)
        return false;
    seal->turn = strtoll(turn, NULL, 10);
    snprintf(seal->file, sizeof(seal->file), "%ju", (uintmax_t)status.st_ino);
    snprintf(seal->changed, sizeof(seal->changed), "%jd.%09ld", (intmax_t)status.st_ctim.tv_sec,
             status.st_ctim.tv_nsec);
    read_boot(seal);
    return true;
}

static bool advance(int fd, struct seal *seal)
{
    char turn[24];
    int length = snprintf(turn, sizeof(turn), "%018" PRId64 "\n", MAX(seal->turn, 0) + 1);

    return pwrite(fd, turn, (size_t)length, 0) == length && describe(fd, seal);
}

static bool visit(struct ledger *ledger, bool renews, struct seal *seal, struct error *error)
{
    int fd = seal_open(ledger, error);

    if (fd < 0)
        return false;
    bool ok = (describe(fd, seal) && (!renews || advance(fd, seal))) || fail_on(ledger, error);
    close(fd);
    return ok;
}

bool seal_read(struct ledger *ledger, struct seal *seal, struct error *error)
{
    return visit(ledger, false, seal, error);
}

bool seal_renew(struct ledger *ledger, struct seal *seal, struct error *error)
{
    return visit(ledger, true, seal, error);
}

enum seal_state seal_compare(const struct seal *noted, const struct seal *found)
{
    bool is_untouched = found->turn == noted->turn && strcmp(found->changed, noted->changed) == 0;

    if (strcmp(found->file, noted->file) != 0)
        return SEAL_BROKEN;
    if (strcmp(found->boot, noted->boot) != 0)
        return found->turn <= noted->turn + 1 ? SEAL_LAPSED : SEAL_BROKEN; /* it is never synced */
    if (is_untouched)
        return SEAL_INTACT;
    return found->turn == noted->turn + 1 ? SEAL_LAPSED : SEAL_BROKEN;
}
