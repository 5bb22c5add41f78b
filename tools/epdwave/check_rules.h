/* The epdwave.yaml that holds for a path of `check --sources`. */
#ifndef TOOLS_EPDWAVE_CHECK_RULES_H
#define TOOLS_EPDWAVE_CHECK_RULES_H

#include "formats/yaml/source_rules.h"
#include "lutlib/base/buffer.h"

/* Zeroed, there is none. */
struct check_rules {
    struct source_rules rules;
    struct buffer file;     /* its path, as seen from the working folder */
    char *folder;           /* its folder's real path */
    struct buffer relative; /* for check_rules_path() */
};

/* Looks in the path's folder and those above, up to the root of a Git repository. None is no error.
 */
bool check_rules_find(struct check_rules *rules, const char *path, struct error *error);

/* Starts without rules, for paths as they are seen from that folder. */
bool check_rules_start_at(struct check_rules *rules, const char *folder, struct error *error);

/* The path as the rules would name it. It lasts until the next call. */
const char *check_rules_path(struct check_rules *rules, const char *path);

void check_rules_free(struct check_rules *rules);

#endif
