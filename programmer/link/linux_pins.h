/* Takes the lines that a fixture names, and says what to do about one that cannot be had. */
#ifndef PROGRAMMER_LINK_LINUX_PINS_H
#define PROGRAMMER_LINK_LINUX_PINS_H

#include "programmer/link/gpio.h"

/*
 * Opens each at rest, or touches none. Beside spidev it leaves SCK and SDA alone, and CS# too if
 * the kernel drives that. The caller closes the lines even if this fails.
 */
bool linux_pins_open(struct gpio_line lines[LINE_COUNT], const struct fixture *fixture,
                     const struct fixture_state *state, bool has_spidev, struct error *error);

#endif
