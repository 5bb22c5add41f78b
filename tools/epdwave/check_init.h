/* `check --sources --init`: drafts a repository's epdwave.yaml. */
#ifndef TOOLS_EPDWAVE_CHECK_INIT_H
#define TOOLS_EPDWAVE_CHECK_INIT_H

#include "lutlib/base/error.h"

/* `output` is NULL for the folder's own epdwave.yaml, which must not exist yet. */
bool check_init(const char *folder, const char *output, struct error *error);

#endif
