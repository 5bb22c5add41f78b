/* One waveform file, edited in a browser. The process works in the file's folder. */
#ifndef TOOLS_WORKBENCH_WORKBENCH_H
#define TOOLS_WORKBENCH_WORKBENCH_H

#include <jansson.h>
#include <pthread.h>
#include <stdatomic.h>

#include "lutlib/base/buffer.h"

/* What to draw, or what the glass shows: a pattern, or else a PNG, or else it is not known. */
struct subject {
    const char *pattern;
    struct buffer png;
};

struct workbench {
    const char *name;         /* of the file */
    const char *adapter;      /* or NULL */
    const char *sim_path;     /* if the adapter is a simulator */
    const char *const *flags; /* for every command that is run on the adapter; ends with NULL */
    const atomic_int *stop;

    pthread_mutex_t file_lock;

    pthread_mutex_t panel_lock; /* held through a try; guards `picture` and `shown` */
    struct subject picture;
    struct subject shown;
    atomic_bool try_is_stopped;

    pthread_mutex_t tries_lock;
    json_t *tries;
    json_int_t try_count;
};

/* Fails for a file that the page could not save as it was. It need not exist. */
bool workbench_check_file(struct workbench *workbench, struct error *error);

/* Prints the URL, and serves it until the stop. Port 0 is any that is free. */
bool workbench_serve(struct workbench *workbench, uint16_t port, struct error *error);

#endif
