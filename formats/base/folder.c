#include "formats/base/folder.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "formats/base/file.h"

static int by_path(const void *a, const void *b)
{
    return strcmp(((const struct folder_item *)a)->path, ((const struct folder_item *)b)->path);
}

static bool sort_items(struct folder *folder, size_t count, struct error *error)
{
    const char *next = buffer_text(&folder->text);

    folder->items = calloc(count + 1, sizeof(*folder->items));
    if (!folder->items || folder->text.failed)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; i < count; i++) {
        folder->items[i] = (struct folder_item){.path = next + 1, .type = (unsigned char)next[0]};
        next += strlen(next + 1) + 2;
    }
    folder->count = count;
    qsort(folder->items, count, sizeof(*folder->items), by_path);
    return true;
}

bool folder_list(const char *path, size_t most, struct folder *folder, struct error *error)
{
    DIR *stream = opendir(path);
    const struct dirent *entry;
    size_t count = 0;

    if (!stream)
        return FAIL(error, STATUS_USAGE, "cannot open the folder: %s", strerror(errno));
    for (errno = 0; count < most && (entry = readdir(stream)); errno = 0) {
        if (entry->d_name[0] == '.')
            continue;
        buffer_put(&folder->text, entry->d_type);
        buffer_printf(&folder->text, "%s%s%s", path, *path_basename(path) ? "/" : "",
                      entry->d_name);
        buffer_put(&folder->text, '\0');
        count++;
    }
    int cause = errno;
    closedir(stream);
    if (cause)
        return FAIL(error, STATUS_USAGE, "cannot read the folder: %s", strerror(cause));
    return sort_items(folder, count, error);
}

void folder_free(struct folder *folder)
{
    free(folder->items);
    buffer_free(&folder->text);
}
