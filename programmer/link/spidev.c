#include "programmer/link/spidev.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define USUAL_BUFSIZ 4096

bool spidev_open(struct spidev *spi, const char *name, struct error *error)
{
    char path[64];

    snprintf(path, sizeof(path), "/dev/spidev%s", name);
    *spi = (struct spidev){.fd = open(path, O_RDWR | O_CLOEXEC), .most_bytes = USUAL_BUFSIZ};
    spi->is_open = spi->fd >= 0;
    if (spi->is_open)
        return true;
    if (errno == ENOENT)
        return FAIL(error, STATUS_NO_DEVICE,
                    "there is no %s, so SPI is not enabled; on a Raspberry Pi, run 'sudo "
                    "raspi-config nonint do_spi 0' and reboot",
                    path);
    if (errno == EACCES || errno == EPERM)
        return FAIL(error, STATUS_NO_DEVICE,
                    "no permission to open %s; run 'sudo usermod -aG spi $USER' and log in again",
                    path);
    return FAIL(error, STATUS_NO_DEVICE, "cannot open %s: %s", path, strerror(errno));
}

static bool set_mode(const struct spidev *spi, uint8_t mode)
{
    return ioctl(spi->fd, SPI_IOC_WR_MODE, &mode) == 0;
}

/* Once and for all, since setting the mode raises CS#, and an SSD chip's read must not see that. */
bool spidev_configure(struct spidev *spi, struct error *error)
{
    spi->is_configured = ioctl(spi->fd, SPI_IOC_RD_MODE, &spi->old_mode) == 0;
    spi->can_read = spi->is_configured && set_mode(spi, SPI_MODE_0 | SPI_3WIRE);
    if (spi->can_read || (spi->is_configured && set_mode(spi, SPI_MODE_0)))
        return true;
    return FAIL(error, STATUS_NO_DEVICE, "cannot set the SPI device to mode 0: %s",
                strerror(errno));
}

/*
 * The mode outlives the file, and with one data pin the next program's full-duplex transfers would
 * be refused. That bit is cleared even if it was found set, as a killed run leaves it.
 */
void spidev_close(struct spidev *spi)
{
    if (spi->is_configured)
        set_mode(spi, spi->old_mode & (uint8_t)~SPI_3WIRE);
    if (spi->is_open)
        close(spi->fd);
    *spi = (struct spidev){0};
}

/* On a message's last transfer, cs_change means that CS# stays low. */
static bool send_message(struct spidev *spi, struct spi_ioc_transfer transfer)
{
    transfer.bits_per_word = 8;
    if (ioctl(spi->fd, SPI_IOC_MESSAGE(1), &transfer) < 0)
        return false;
    spi->is_selecting = transfer.cs_change;
    return true;
}

bool spidev_shift(struct spidev *spi, const uint8_t *out, uint8_t *in, size_t length,
                  int32_t clock_hz, bool stays_selected)
{
    for (size_t at = 0; at < length;) {
        size_t count = MIN(length - at, spi->most_bytes);
        struct spi_ioc_transfer transfer = {
            .tx_buf = out ? (uintptr_t)(out + at) : 0,
            .rx_buf = in ? (uintptr_t)(in + at) : 0,
            .len = (uint32_t)count,
            .speed_hz = (uint32_t)clock_hz,
            .cs_change = stays_selected || at + count < length,
        };

        /* A message over spidev's bufsiz is refused before any of it is sent. */
        if (send_message(spi, transfer))
            at += count;
        else if (errno == EMSGSIZE && count > 1)
            spi->most_bytes = count / 2;
        else
            return false;
    }
    return true;
}

bool spidev_deselect(struct spidev *spi)
{
    return !spi->is_selecting || send_message(spi, (struct spi_ioc_transfer){0});
}
