/* The fixture file's `supply` and `station`, for fixture.c. */
#ifndef PROGRAMMER_LINK_FIXTURE_STATION_H
#define PROGRAMMER_LINK_FIXTURE_STATION_H

#include "formats/base/yaml_tree.h"
#include "programmer/link/fixture.h"

#define LEAST_POWER_WAIT_US 10000 /* SSD1681 p34 */

/* After `pins` and `gpio` have been read. */
bool fixture_read_station(const struct node *root, struct fixture *fixture, struct error *error);

/* From fixture.c. The node may be NULL. */
bool fixture_read_pin(const struct node *node, uint8_t *pin, struct error *error);

#endif
