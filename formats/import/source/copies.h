/* Finds the arrays that a driver copies and then patches, so that it may send other bytes. */
#ifndef FORMATS_IMPORT_SOURCE_COPIES_H
#define FORMATS_IMPORT_SOURCE_COPIES_H

#include "formats/import/source/source.h"

/* Sets `copy_changed_at` and `is_copy` in the source's arrays. */
void copies_follow(struct source *source);

#endif
