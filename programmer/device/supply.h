/* Where the fixture switches the panel's supply, a device opens and closes with it off. */
#ifndef PROGRAMMER_DEVICE_SUPPLY_H
#define PROGRAMMER_DEVICE_SUPPLY_H

#include "programmer/device/device.h"

/* Before the first operation. Succeeds at once on a fixture with no such switch. */
bool device_switch_on(struct device *device, struct error *error);

#endif
