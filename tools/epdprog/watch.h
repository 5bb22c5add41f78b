/* Waiting for files to be saved. */
#ifndef TOOLS_EPDPROG_WATCH_H
#define TOOLS_EPDPROG_WATCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Changes whenever one of the files does. Paths that are NULL or name no file are fine. */
uint64_t watch_stamp(const char *const paths[], size_t count);

/* Returns once the files differ from `stamp` and have come to rest; false on a stop. */
bool watch_for_change(const char *const paths[], size_t count, uint64_t stamp);

#endif
