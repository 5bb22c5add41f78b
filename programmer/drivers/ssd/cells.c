/* Reading and burning an SSD1680 or SSD1681: one bank, and cells for the option, ID and VCOM. */
#include <string.h>

#include "programmer/drivers/ssd/ssd.h"
#include "programmer/otp/plan.h"

#define READ_FIRST_RAM 0x00

static void read_cells(struct device *device, struct otp_contents *contents)
{
    uint8_t reply[SSD_OPTION_REPLY_BYTES];

    ssd_reset(device);
    bus_read_register(&device->bus, SSD_READ_OPTION, reply, sizeof(reply));
    bus_read_register(&device->bus, SSD_READ_USER_ID, contents->id_cell, ID_CELL_BYTES);
    contents->has_cells = true;
    contents->vcom_cell = reply[SSD_OPTION_REPLY_VCOM];
    contents->option[0] = reply[0];
    memcpy(contents->option + 1, reply + SSD_OPTION_REPLY_VCOM + 1, OTP_DISPLAY_OPTION_BYTES - 1);
}

static void write_ram(struct device *device, const uint8_t *bytes, size_t length)
{
    ssd_open_window(device, ssd_traits(device)->staging);
    bus_send(&device->bus, SSD_WRITE_RAM, bytes, length);
    ssd_rewind(device);
}

static void read_ram(struct device *device, uint8_t *bytes, size_t length)
{
    ssd_rewind(device);
    BUS_SEND(&device->bus, SSD_READ_RAM_CHOICE, READ_FIRST_RAM);
    bus_read_memory(&device->bus, SSD_READ_RAM, bytes, length);
}

/* The documented RAM is smaller than an image, so that it holds one is proved every time. */
static void stage(struct device *device, const uint8_t *bytes, size_t length)
{
    uint8_t first[OTP_MAX_BANK_BYTES];
    uint8_t second[OTP_MAX_BANK_BYTES];

    write_ram(device, bytes, length);
    read_ram(device, first, length);
    if (memcmp(first, bytes, length) == 0)
        return;
    read_ram(device, second, length);
    if (memcmp(first, second, length) != 0)
        bus_fail(&device->bus, STATUS_NO_DEVICE, "two reads of the RAM differ" BUS_NOISE_ADVICE);
    bus_fail(&device->bus, STATUS_REFUSED,
             "the RAM window does not hold the %zu bytes of an OTP image (byte %zu reads back "
             "wrong), so this chip's OTP can be neither saved nor burned; 'epdprog qualify' writes "
             "a report to send back",
             length, first_difference(first, bytes, length));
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

static void load_otp(struct device *device, uint8_t *bytes, size_t length)
{
    ssd_rewind(device);
    bus_command(&device->bus, SSD_LOAD_OTP);
    bus_wait(&device->bus, (struct wait){.activity = "loading the OTP", .timeout_us = 2000000});
    read_ram(device, bytes, length);
}

/* Each read is over another fill, so that a byte which the chip does not load shows. */
static void read_otp(struct device *device, struct otp_contents *contents)
{
    size_t length = device->panel->controller->otp->bank_size;
    uint8_t fill[OTP_MAX_BANK_BYTES] = {0};

    read_cells(device, contents);
    contents->otp_length = length;

    struct otp_contents again = *contents;
    ssd_run(device, SSD_CLOCK_ON);
    fill_with_noise(fill, length);
    stage(device, fill, length);
    load_otp(device, contents->otp, length);
    for (size_t i = 0; i < length; i++)
        fill[i] = (uint8_t)~fill[i];
    write_ram(device, fill, length);
    load_otp(device, again.otp, length);
    ssd_run(device, SSD_CLOCK_OFF);

    size_t at = first_difference(contents->otp, again.otp, length);
    if (at < length && again.otp[at] == fill[at] && (contents->otp[at] ^ fill[at]) == UINT8_MAX)
        bus_fail(&device->bus, STATUS_REFUSED,
                 "the chip does not load byte %zu of the RAM window from OTP, so it stages images "
                 "some other way; 'epdprog qualify' writes a report to send back",
                 at);
    driver_compare_reads(device, contents, &again);
}

/* SSD1619A p42, steps 5 to 14 */
static void burn_waveform(struct device *device, const struct otp_contents *after)
{
    stage(device, after->otp, after->otp_length);
    ssd_rewind(device);
    bus_burn(&device->bus, SSD_BURN_WAVEFORM);
}

/* SSD1619A p41, step 10, with a known value in place of the sensed one. */
static void burn_vcom(struct device *device, const struct otp_contents *after)
{
    bus_send(&device->bus, SSD_OPTION, after->option, sizeof(after->option));
    BUS_SEND(&device->bus, SSD_VCOM, after->vcom_cell);
    bus_burn(&device->bus, SSD_BURN_VCOM);
}

/* One command burns both registers (SSD1681 p30), so both are always sent. */
static void burn_option_and_id(struct device *device, const struct otp_contents *after)
{
    bus_send(&device->bus, SSD_OPTION, after->option, sizeof(after->option));
    bus_send(&device->bus, SSD_USER_ID, after->id_cell, sizeof(after->id_cell));
    bus_burn(&device->bus, SSD_BURN_OPTION);
}

static void burn(struct device *device, struct burn_plan *plan, const struct burn_step *step)
{
    (void)plan;
    bus_set_vpp(&device->bus, true);
    ssd_wake(device);
    ssd_run(device, SSD_CLOCK_ON);
    if (step->kind == STEP_WAVEFORM)
        burn_waveform(device, &step->after);
    else if (step->kind == STEP_VCOM)
        burn_vcom(device, &step->after);
    else
        burn_option_and_id(device, &step->after);
    ssd_run(device, SSD_CLOCK_OFF);
    bus_set_vpp(&device->bus, false);
}

const struct otp_ops ssd_cells_ops = {
    .read_otp = read_otp,
    .read_cells = read_cells,
    .plan = ssd_plan_cells,
    .burn = burn,
};
