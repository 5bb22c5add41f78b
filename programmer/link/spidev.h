/* A Linux SPI device in mode 0, with one data pin where its driver can turn that round. */
#ifndef PROGRAMMER_LINK_SPIDEV_H
#define PROGRAMMER_LINK_SPIDEV_H

#include "lutlib/base/error.h"

struct spidev {
    bool is_open;
    int fd;
    bool is_configured;
    uint8_t old_mode;
    bool can_read;
    bool is_selecting;
    size_t most_bytes; /* in one message */
};

/* `name` is "0.0". Opening changes nothing, so another user of the device is not disturbed yet. */
bool spidev_open(struct spidev *spi, const char *name, struct error *error);
bool spidev_configure(struct spidev *spi, struct error *error);

/* Closing a zeroed device does nothing. */
void spidev_close(struct spidev *spi);

/* Sends `out` or fills `in`; the other is NULL. Both leave the cause of a failure in errno. */
bool spidev_shift(struct spidev *spi, const uint8_t *out, uint8_t *in, size_t length,
                  int32_t clock_hz, bool stays_selected);
bool spidev_deselect(struct spidev *spi);

#endif
