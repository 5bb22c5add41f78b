/*
 * A stand-in for a Raspberry Pi's kernel, with a simulated panel on the header. Preloaded, it takes
 * over /dev/spidev*, /dev/gpiochip* and the monotonic clock, so the unchanged epdprog runs against
 * it in virtual time. Its rules come from Linux's spidev.c, spi.c, spi-bcm2835.c, spi-dw-core.c,
 * pinctrl-bcm2835.c and pinctrl-rp1.c. pi_board.py sets it up through variables named EPDWAVE_PI_*.
 */
#ifndef TESTS_PI_KERNEL_H
#define TESTS_PI_KERNEL_H

#include "programmer/sim/adapter.h"

enum {
    PI_CE0 = 8,
    PI_MOSI = 10,
    PI_SCLK = 11,
    PI_LINE_COUNT = 54,
};

enum pi_function {
    PI_INPUT,
    PI_OUTPUT,
    PI_SPI,
};

struct pi_pin {
    enum pi_function function;
    bool level;
    bool is_pulled_up;
    const char *consumer; /* NULL while the line is free */
};

struct pi {
    struct sim *sim;
    struct pi_pin pins[PI_LINE_COUNT];
    long model;
    uint8_t spi_mode;
    bool spi_listens; /* MOSI is turned round */
    unsigned spi_messages;
    bool reset_was_high;
    uint64_t reset_fell_at; /* 0 unless RES# is driven low */
    uint64_t longest_reset;
};

/* header.c. A setting that is not given is "". */
const char *pi_setting(const char *name);
long pi_number(const char *name);
bool pi_is(const char *name, const char *value);
void pi_boot(struct pi *pi);
void pi_shut_down(struct pi *pi);

/* Passes the pins' present state on to the panel. */
void pi_drive(struct pi *pi);
bool pi_level(struct pi *pi, unsigned line);

/* The ioctls return what the kernel's do: a count, or a negative errno. */
int pi_spi_ioctl(struct pi *pi, unsigned long request, void *argument);
int pi_chip_ioctl(struct pi *pi, unsigned chip, unsigned long request, void *argument);
int pi_line_ioctl(struct pi *pi, unsigned line, unsigned long request, void *argument);
void pi_release_line(struct pi *pi, unsigned line);
unsigned pi_header_chip(const struct pi *pi);

/* calls.c: a descriptor that stands for a line. */
int pi_line_fd(unsigned line);

#endif
