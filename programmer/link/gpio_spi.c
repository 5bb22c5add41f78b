#include "programmer/link/gpio_spi.h"

#include "programmer/link/host_clock.h"

/* A sleep would take a hundred times as long as the half period. */
static bool move_clock(struct gpio_spi spi, bool level)
{
    uint64_t due_ns = host_clock_ns() + (uint64_t)(500000000 / spi.clock_hz) + 1;

    while (host_clock_ns() < due_ns)
        continue;
    return gpio_set(spi.sck, gpio_driven(level));
}

bool gpio_spi_write(struct gpio_spi spi, unsigned word, unsigned count)
{
    while (count-- > 0) {
        if (!gpio_set(spi.sda, gpio_driven(word >> count & 1)))
            return false;
        if (!move_clock(spi, true) || !move_clock(spi, false))
            return false;
    }
    return true;
}

bool gpio_spi_read(struct gpio_spi spi, uint8_t *byte)
{
    if (!gpio_set(spi.sda, REST_INPUT))
        return false;
    *byte = 0;
    for (int bit = 0; bit < 8; bit++) {
        bool level;

        if (!move_clock(spi, true) || !gpio_get(spi.sda, &level) || !move_clock(spi, false))
            return false;
        *byte = (uint8_t)(*byte << 1 | level);
    }
    return true;
}
