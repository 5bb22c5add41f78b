/* spidev, on spi-bcm2835 or on the Pi 5's DesignWare controller. */
#include <errno.h>
#include <linux/spi/spidev.h>

#include "tests/pi/kernel.h"

#define DMA_ALIGNMENT 128 /* arm64's; each transfer takes a multiple of it from bufsiz */

static void select_chip(struct pi *pi, bool selected)
{
    if (pi_is("SPI", "on"))
        pi->pins[PI_CE0].level = !selected;
    pi_drive(pi);
}

/* spi_setup() refuses a bit that the driver does not list, and leaves the chip deselected. */
static int set_mode(struct pi *pi, uint8_t mode)
{
    unsigned offered =
        SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | (pi->model == 5 ? SPI_LOOP : SPI_NO_CS | SPI_3WIRE);

    if (mode & ~offered)
        return -EINVAL;
    pi->spi_mode = mode;
    select_chip(pi, false);
    return 0;
}

static void set_spi_pin(struct pi *pi, unsigned line, bool level)
{
    if (pi->pins[line].function == PI_SPI)
        pi->pins[line].level = level;
    pi_drive(pi);
}

/* MISO is not wired, and is pulled down. */
static uint8_t shift_byte(struct pi *pi, uint8_t out, uint32_t speed_hz)
{
    uint64_t half_period = (SIM_SECOND / 2 + speed_hz - 1) / speed_hz;
    unsigned in = 0;

    for (int bit = 7; bit >= 0; bit--) {
        set_spi_pin(pi, PI_MOSI, out >> bit & 1);
        pi->sim->bench.now += half_period;
        set_spi_pin(pi, PI_SCLK, true);
        in = in << 1 | (pi->spi_listens && pi_level(pi, PI_MOSI));
        pi->sim->bench.now += half_period;
        set_spi_pin(pi, PI_SCLK, false);
    }
    return (uint8_t)in;
}

static int check_message(const struct pi *pi, const struct spi_ioc_transfer *transfers,
                         size_t count)
{
    size_t sent = 0;
    size_t received = 0;

    for (const struct spi_ioc_transfer *next = transfers; next < transfers + count; next++) {
        size_t room = (next->len + DMA_ALIGNMENT - 1) / DMA_ALIGNMENT * DMA_ALIGNMENT;

        sent += next->tx_buf ? room : 0;
        received += next->rx_buf ? room : 0;
        if (MAX(sent, received) > (size_t)pi_number("BUFSIZ"))
            return -EMSGSIZE;
        if (next->bits_per_word != 0 && next->bits_per_word != 8)
            return -EINVAL;
        if ((pi->spi_mode & SPI_3WIRE) && next->tx_buf && next->rx_buf)
            return -EINVAL;
    }
    return 0;
}

static void run_transfer(struct pi *pi, const struct spi_ioc_transfer *transfer)
{
    /* NOLINTBEGIN(performance-no-int-to-ptr): the kernel's interface has them as numbers */
    const uint8_t *out = (const uint8_t *)(uintptr_t)transfer->tx_buf;
    uint8_t *in = (uint8_t *)(uintptr_t)transfer->rx_buf;
    /* NOLINTEND(performance-no-int-to-ptr) */
    uint32_t speed_hz = transfer->speed_hz ? transfer->speed_hz : 125000000;

    pi->spi_listens = (pi->spi_mode & SPI_3WIRE) && in;
    for (size_t i = 0; i < transfer->len; i++) {
        uint8_t heard = shift_byte(pi, out ? out[i] : 0, speed_hz);

        if (in)
            in[i] = heard;
    }
    pi->spi_listens = false;
}

/* cs_change raises CS# after a transfer, but after the last it keeps CS# low instead. */
static int run_message(struct pi *pi, const struct spi_ioc_transfer *transfers, size_t count)
{
    int total = check_message(pi, transfers, count);

    if (total < 0)
        return total;
    if (++pi->spi_messages == (unsigned)pi_number("FAILS_AT"))
        return -ETIMEDOUT;
    for (size_t i = 0; i < count; i++) {
        select_chip(pi, true);
        run_transfer(pi, &transfers[i]);
        select_chip(pi, (i + 1 == count) == (transfers[i].cs_change != 0));
        total += (int)transfers[i].len;
    }
    return total;
}

int pi_spi_ioctl(struct pi *pi, unsigned long request, void *argument)
{
    if (request == SPI_IOC_RD_MODE) {
        *(uint8_t *)argument = pi->spi_mode;
        return 0;
    }
    if (request == SPI_IOC_WR_MODE)
        return set_mode(pi, *(const uint8_t *)argument);
    if (_IOC_TYPE(request) != SPI_IOC_MAGIC || _IOC_NR(request) != 0)
        return -ENOTTY;
    return run_message(pi, argument, _IOC_SIZE(request) / sizeof(struct spi_ioc_transfer));
}
