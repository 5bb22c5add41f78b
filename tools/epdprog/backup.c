#include "tools/epdprog/backup.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "programmer/otp/dump.h"

/* Creating the file takes the name, so that stations which share a folder cannot collide. */
static bool claim(const char *path)
{
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);

    return file >= 0 && close(file) == 0;
}

static bool claim_dated_name(struct buffer *path, const char *panel_name)
{
    char date[sizeof("-20260101-120000")];
    time_t now = time(NULL);
    struct tm local;

    for (const char *letter = panel_name; *letter; letter++)
        buffer_put(path, isalnum((uint8_t)*letter) ? (uint8_t)*letter : '_');
    strftime(date, sizeof(date), "-%Y%m%d-%H%M%S", localtime_r(&now, &local));
    buffer_puts(path, date);

    size_t stem = path->length;
    buffer_puts(path, ".otp");
    for (unsigned number = 2; !path->failed; number++) {
        if (claim(buffer_text(path)))
            return true;
        if (errno != EEXIST)
            break;
        buffer_truncate(path, stem);
        buffer_printf(path, "-%u.otp", number);
    }
    return false;
}

bool backup_save(struct session *session, const char *path, const struct otp_contents *contents,
                 struct error *error)
{
    struct buffer name = {0};
    bool with_cells;

    if (path && strcmp(path, "-") == 0)
        return FAIL(error, STATUS_USAGE, "standard output is for results; give --backup a file");
    buffer_puts(&name, path ? path : "");
    bool ok = (path ? claim(path) : claim_dated_name(&name, session->target.panel->name)) ||
              FAIL(error, STATUS_USAGE,
                   "cannot save the present contents in %s: %s; nothing was burned. Give --backup "
                   "a new file",
                   buffer_text(&name), strerror(errno));

    if (ok && !dump_write(buffer_text(&name), contents, &with_cells, error)) {
        unlink(buffer_text(&name));
        ok = false;
    }
    if (ok) {
        session_say(session, "saved the present contents in %s\n", buffer_text(&name));
        session_set(session, "backup", json_from_text(buffer_text(&name)));
    }
    buffer_free(&name);
    return ok;
}
