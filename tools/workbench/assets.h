/* The page's files: its own, which are compiled in, and those of the system's CodeMirror. */
#ifndef TOOLS_WORKBENCH_ASSETS_H
#define TOOLS_WORKBENCH_ASSETS_H

#include "lutlib/base/buffer.h"

/* It starts zeroed and is always freed. */
struct assets {
    struct buffer editor_script;
    struct buffer editor_style;
};

struct asset {
    const char *type;
    const char *text; /* NULL if there is no such file */
};

bool assets_load(struct assets *assets, struct error *error);
void assets_free(struct assets *assets);

/* A name is looked up in a list, and never reaches the file system. */
struct asset assets_find(const struct assets *assets, const char *name);

#endif
