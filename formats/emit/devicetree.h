/* Refresh profiles for Zephyr's ssd16xx and uc81xx drivers: child nodes of the display's node. */
#ifndef FORMATS_EMIT_DEVICETREE_H
#define FORMATS_EMIT_DEVICETREE_H

#include "formats/emit/listing.h"

/* Notes the commands that a profile has no property for. */
bool devicetree_put_file(struct buffer *out, const struct listing *listings, size_t count,
                         struct findings *notes, struct error *error);

#endif
