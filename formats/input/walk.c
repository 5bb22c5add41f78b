#include "formats/input/walk.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/base/file.h"
#include "formats/bytes/table_files.h"
#include "formats/input/file_type.h"
#include "formats/input/glance.h"

/* Each item is the entry's d_type in one byte, then its name. */
struct listing {
    struct buffer text;
    const char **items;
    size_t count;
};

static int by_name(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a + 1, *(const char *const *)b + 1);
}

static bool sort_listing(struct listing *listing, struct error *error)
{
    const char *next = buffer_text(&listing->text);

    listing->items = calloc(listing->count + 1, sizeof(*listing->items));
    if (!listing->items || listing->text.failed)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; i < listing->count; i++) {
        listing->items[i] = next;
        next += strlen(next + 1) + 2;
    }
    qsort(listing->items, listing->count, sizeof(*listing->items), by_name);
    return true;
}

static bool list_folder(const char *path, struct listing *listing, struct error *error)
{
    DIR *folder = opendir(path);
    const struct dirent *entry;

    if (!folder)
        return FAIL(error, STATUS_USAGE, "cannot open the folder: %s", strerror(errno));
    for (errno = 0; (entry = readdir(folder)); errno = 0) {
        if (entry->d_name[0] == '.')
            continue;
        buffer_put(&listing->text, entry->d_type);
        buffer_append(&listing->text, entry->d_name, strlen(entry->d_name) + 1);
        listing->count++;
    }
    int cause = errno;
    closedir(folder);
    if (cause)
        return FAIL(error, STATUS_USAGE, "cannot read the folder: %s", strerror(cause));
    return sort_listing(listing, error);
}

/* Looks through links, but not into a folder, which could be a loop. */
static int settle_type(const char *path, int type)
{
    struct stat status;

    if (type == DT_UNKNOWN && lstat(path, &status) == 0)
        type = (int)IFTODT(status.st_mode);
    if (type != DT_LNK && type != DT_UNKNOWN)
        return type;
    /* A waveform that has gone missing must fail, which opening it will see to. */
    if (stat(path, &status) != 0)
        return path_names_lut(path) || file_type_of_path(path) == FILE_TYPE_YAML ||
                       type == DT_UNKNOWN
                   ? DT_REG
                   : DT_LNK;
    return S_ISREG(status.st_mode) ? DT_REG : DT_LNK;
}

static void visit(const char *path, int type, const struct walker *walker)
{
    if (type == DT_DIR)
        walk_folder(path, walker);
    else
        walker->found(walker->context, path, type == DT_REG ? WALK_FILE : WALK_OTHER);
}

static bool visit_all(const char *folder, const struct listing *listing,
                      const struct walker *walker, struct error *error)
{
    struct buffer path = {0};

    buffer_printf(&path, "%s%s", folder, *path_basename(folder) ? "/" : "");
    for (size_t i = 0, stem = path.length; i < listing->count; i++) {
        buffer_truncate(&path, stem);
        buffer_puts(&path, listing->items[i] + 1);
        if (!path.failed)
            visit(buffer_text(&path), settle_type(buffer_text(&path), listing->items[i][0]),
                  walker);
    }
    bool ok = buffer_check(&path, error);
    buffer_free(&path);
    return ok;
}

void walk_folder(const char *path, const struct walker *walker)
{
    struct listing listing = {0};
    struct error error;

    if (table_folder_recognise(path, walker->controller))
        walker->found(walker->context, path, WALK_TABLES);
    else if (!list_folder(path, &listing, &error) || !visit_all(path, &listing, walker, &error))
        walker->failed(walker->context, path, &error);
    free(listing.items);
    buffer_free(&listing.text);
}
