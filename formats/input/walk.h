/* Finding the inputs under a folder. */
#ifndef FORMATS_INPUT_WALK_H
#define FORMATS_INPUT_WALK_H

#include "lutlib/model/controller.h"

enum walk_find {
    WALK_FILE,
    WALK_TABLES, /* a folder that holds the tables of one waveform */
    WALK_OTHER,  /* a device, a pipe, a link to a folder or to nothing */
};

struct walker {
    void (*found)(void *context, const char *path, enum walk_find find);
    void (*failed)(void *context, const char *path, const struct error *error);
    void *context;
    const struct controller *controller; /* whose tables to look for; may be NULL */
};

/*
 * Visits everything below the folder in byte order of the names, leaving out those that start with
 * a dot. A folder that cannot be listed is reported, and the walk goes on.
 */
void walk_folder(const char *path, const struct walker *walker);

#endif
