/* From what -a says to an open link. */
#ifndef PROGRAMMER_DEVICE_ADAPTER_H
#define PROGRAMMER_DEVICE_ADAPTER_H

#include "lutlib/base/buffer.h"
#include "programmer/link/link.h"

/* The FILE of "sim:FILE", or NULL. In both functions a NULL adapter means "ftdi". */
const char *adapter_sim_path(const char *adapter);

/*
 * Appends a name that picks the same adapter again. A simulator is wired as the fixture says. NULL
 * on failure.
 */
struct link *adapter_open(const char *adapter, const struct fixture *fixture, struct buffer *name,
                          struct error *error);

#endif
