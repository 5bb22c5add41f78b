/*
 * Single lines of Linux's GPIO character device. These are the kernel's own v2 ioctls (5.10 on),
 * because libgpiod's interface changed between the versions that boards ship with.
 */
#ifndef PROGRAMMER_LINK_GPIO_H
#define PROGRAMMER_LINK_GPIO_H

#include "programmer/link/fixture.h"

struct gpio_line {
    bool is_open;
    int fd;
    enum signal_rest state; /* an input is pulled up, as an FTDI adapter's is */
};

/* "GPIO17" on the header, and else "gpiochip1:17". */
struct gpio_name {
    char text[48];
};

struct gpio_name gpio_name(const struct gpio_address *address);

/* Looks without touching the pin. Fails if the line is in use, unless as an SPI chip select. */
bool gpio_check_free(const struct gpio_address *address, bool *is_chip_select, struct error *error);

bool gpio_open(struct gpio_line *line, const struct gpio_address *address, enum signal_rest state,
               struct error *error);

/* Closing a zeroed line does nothing. The pin's level afterwards is up to the kernel. */
void gpio_close(struct gpio_line *line);

/* Both leave the cause of a failure in errno. Setting a line that is not open does nothing. */
bool gpio_set(struct gpio_line *line, enum signal_rest state);
bool gpio_get(const struct gpio_line *line, bool *level);

static inline enum signal_rest gpio_driven(bool level)
{
    return level ? REST_HIGH : REST_LOW;
}

#endif
