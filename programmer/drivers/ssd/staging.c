/* The one bank of an SSD1680 or SSD1681, which is reached through RAM. */
#include <string.h>

#include "programmer/drivers/ssd/ssd.h"

#define READ_FIRST_RAM 0x00

static const struct ssd_window reset_window = {22, 296}; /* SSD1681 p31 */

static void write_ram(struct device *device, struct ssd_window window, const uint8_t *bytes,
                      size_t length)
{
    ssd_open_window(device, window);
    bus_send(&device->bus, SSD_WRITE_RAM, bytes, length);
    ssd_rewind(device);
}

static void read_ram(struct device *device, uint8_t *bytes, size_t length)
{
    ssd_rewind(device);
    BUS_SEND(&device->bus, SSD_READ_RAM_CHOICE, READ_FIRST_RAM);
    bus_read_memory(&device->bus, SSD_READ_RAM, bytes, length);
}

/* Returns the first byte that does not come back, or `length`. Noise fails the bus instead. */
static size_t try_window(struct device *device, struct ssd_window window, const uint8_t *bytes,
                         size_t length)
{
    uint8_t first[OTP_MAX_BANK_BYTES];
    uint8_t second[OTP_MAX_BANK_BYTES];

    write_ram(device, window, bytes, length);
    read_ram(device, first, length);
    if (memcmp(first, bytes, length) == 0)
        return length;
    write_ram(device, window, bytes, length);
    read_ram(device, second, length);
    if (memcmp(first, second, length) != 0)
        bus_fail(&device->bus, STATUS_NO_DEVICE, "two reads of the RAM differ" BUS_NOISE_ADVICE);
    return first_difference(first, bytes, length);
}

/* The documented RAM is smaller than an image, so that it holds one is proved every time. */
void ssd_stage_image(struct device *device, const uint8_t *bytes, size_t length)
{
    struct ssd_window window = ssd_traits(device)->staging;
    size_t wrong = try_window(device, window, bytes, length);

    if (wrong == length)
        return;
    window.rows = device->panel->height;

    size_t documented = MIN(length, (size_t)window.row_bytes * window.rows);
    if (try_window(device, window, bytes, documented) < documented)
        bus_fail(&device->bus, STATUS_NO_DEVICE,
                 "the RAM does not read back as it was written, so the OTP cannot be read; check "
                 "--panel, or send back the report of 'epdprog qualify'");
    bus_fail(
        &device->bus, STATUS_REFUSED,
        "the RAM window does not hold the %zu bytes of an OTP image (byte %zu reads back "
        "wrong), so this chip's waveform can be neither saved nor burned; 'epdprog qualify' writes "
        "a report to send back",
        length, wrong);
}

/* A window that wraps cannot hide behind this, for it does not repeat. */
static void fill_with_noise(uint8_t *bytes, size_t length)
{
    uint32_t state = 1;

    for (size_t i = 0; i < length; i++) {
        state = state * 1664525 + 1013904223;
        bytes[i] = (uint8_t)(state >> 24);
    }
}

bool ssd_fits_reset_window(struct device *device)
{
    size_t length = device->panel->controller->otp->bank_size;
    uint8_t fill[OTP_MAX_BANK_BYTES] = {0};

    fill_with_noise(fill, length);
    ssd_wake(device);
    return try_window(device, reset_window, fill, length) == length;
}

void ssd_copy_otp_to_ram(struct device *device)
{
    ssd_rewind(device);
    bus_command(&device->bus, SSD_LOAD_OTP);
    bus_wait(&device->bus, (struct wait){.activity = "loading the OTP", .timeout_us = 2000000});
}

static void load_otp(struct device *device, uint8_t *bytes, size_t length)
{
    ssd_copy_otp_to_ram(device);
    read_ram(device, bytes, length);
}

/* Each read is over another fill, so that a byte which the chip does not load shows. */
void ssd_read_image(struct device *device, struct otp_contents *contents)
{
    size_t length = contents->otp_length;
    uint8_t fill[OTP_MAX_BANK_BYTES] = {0};
    struct otp_contents again = *contents;

    ssd_run(device, SSD_CLOCK_ON);
    fill_with_noise(fill, length);
    ssd_stage_image(device, fill, length);
    load_otp(device, contents->otp, length);
    for (size_t i = 0; i < length; i++)
        fill[i] = (uint8_t)~fill[i];
    write_ram(device, ssd_traits(device)->staging, fill, length);
    load_otp(device, again.otp, length);
    ssd_run(device, SSD_CLOCK_OFF);

    size_t at = first_difference(contents->otp, again.otp, length);
    if (at < length && again.otp[at] == fill[at] && (contents->otp[at] ^ fill[at]) == UINT8_MAX)
        driver_doubt(
            device,
            "the chip does not load byte %zu of the RAM window from OTP, so it stages images "
            "some other way; 'epdprog qualify' writes a report to send back",
            at);
    else
        driver_compare_reads(device, contents, &again);
}

void ssd_read_otp(struct device *device, struct otp_contents *contents)
{
    ssd_read_cells(device, contents);
    contents->otp_length = device->panel->controller->otp->bank_size;
    ssd_read_image(device, contents);
}
