/* Allocations that are all freed together. A zeroed arena is empty and ready. */
#ifndef LUTLIB_BASE_ARENA_H
#define LUTLIB_BASE_ARENA_H

#include <stddef.h>

struct arena {
    struct arena_block *newest;
};

/* Zeroed memory, or NULL when there is none. */
void *arena_alloc(struct arena *arena, size_t count, size_t size);
void *arena_copy(struct arena *arena, const void *data, size_t size);
char *arena_copy_text(struct arena *arena, const char *text);
void arena_free(struct arena *arena);

#endif
