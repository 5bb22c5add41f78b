/* From what -a says to an open port. */
#ifndef PROGRAMMER_DEVICE_ADAPTER_H
#define PROGRAMMER_DEVICE_ADAPTER_H

#include "lutlib/base/buffer.h"
#include "programmer/link/fixture.h"
#include "programmer/link/port.h"

/* The FILE of "sim:FILE", or NULL. In both functions a NULL adapter means "ftdi". */
const char *adapter_sim_path(const char *adapter);

/* Appends a name that picks the same adapter again. A simulator is wired as the fixture says. */
bool adapter_open(const char *adapter, const struct fixture *fixture, struct port *port,
                  struct buffer *name, struct error *error);

#endif
