/* What a folder holds. */
#ifndef FORMATS_BASE_FOLDER_H
#define FORMATS_BASE_FOLDER_H

#include "lutlib/base/buffer.h"

struct folder_item {
    const char *path; /* the folder's, then the name */
    int type;         /* as in dirent's d_type */
};

struct folder {
    struct folder_item *items;
    size_t count;
    struct buffer text; /* for each item its type in one byte, then its path */
};

/*
 * Lists at most `most` items in byte order, leaving out names that start with a dot. The folder
 * starts zeroed, and the caller frees it whether or not this succeeds.
 */
bool folder_list(const char *path, size_t most, struct folder *folder, struct error *error);
void folder_free(struct folder *folder);

#endif
