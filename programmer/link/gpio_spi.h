/* SPI mode 0 clocked by hand on two GPIO lines, for boards whose SPI driver cannot read SDA. */
#ifndef PROGRAMMER_LINK_GPIO_SPI_H
#define PROGRAMMER_LINK_GPIO_SPI_H

#include "programmer/link/gpio.h"

struct gpio_spi {
    struct gpio_line *sck;
    struct gpio_line *sda;
    int32_t clock_hz; /* at most */
};

/* Both leave the cause of a failure in errno. The first sends the low `count` bits of `word`. */
bool gpio_spi_write(struct gpio_spi spi, unsigned word, unsigned count);

/* SDA stays an input until the next write. */
bool gpio_spi_read(struct gpio_spi spi, uint8_t *byte);

#endif
