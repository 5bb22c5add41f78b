#include "programmer/device/supply.h"

#include "programmer/drivers/driver.h"
#include "programmer/link/station.h"

bool device_switch_on(struct device *device, struct error *error)
{
    return bus_set_supply(&device->bus, true, error);
}
