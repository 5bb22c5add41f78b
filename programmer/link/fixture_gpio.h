/* The fixture file's `gpio`: a Linux board's lines. */
#ifndef PROGRAMMER_LINK_FIXTURE_GPIO_H
#define PROGRAMMER_LINK_FIXTURE_GPIO_H

#include "formats/base/yaml_tree.h"
#include "programmer/link/fixture.h"

/* `gpio` may be NULL. The number of wires must have been read. */
bool fixture_read_gpio(const struct node *gpio, struct fixture *fixture, struct error *error);

/* `role` is a signal or an enum line_role. The node may be NULL. */
bool fixture_read_line(const struct node *node, size_t role, struct fixture *fixture,
                       struct error *error);

#endif
