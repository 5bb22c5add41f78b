/* What an SSD chip can say around a refresh: its VCOM, its temperature, and the LUT that it has. */
#include <string.h>

#include "programmer/drivers/ssd/ssd.h"

#define NO_VCOM 0x00

static void ask_vcom(struct device *device, struct double_read *read)
{
    driver_ask_twice(device, SSD_READ_OPTION, SSD_OPTION_REPLY_VCOM + 1, read);
}

static uint8_t vcom_in(const struct double_read *read)
{
    return read->bytes[0][SSD_OPTION_REPLY_VCOM];
}

bool ssd_take_vcom(struct device *device, const struct double_read *read)
{
    uint8_t code = vcom_in(read);

    return double_read_agrees(read) && code != NO_VCOM && driver_take_own_vcom(device, code);
}

/* RES# may have left the register as the last upload set it, so that is ruled out. */
static void read_cell_again(struct device *device, struct double_read *cell)
{
    BUS_SEND(&device->bus, SSD_VCOM, NO_VCOM);
    ssd_pulse_reset(device);
    ask_vcom(device, cell);
    ssd_software_reset(device);
}

/*
 * A load from OTP brings the slot's VCOM, and one reset or the other brings the cell's, which is
 * this glass's alone and so wins.
 */
void ssd_wake_and_survey(struct device *device, struct double_read *late_cell)
{
    struct double_read status;
    struct double_read cell;
    struct double_read slot;
    struct double_read temperature = {0};

    ssd_pulse_reset(device);
    driver_ask_twice(device, SSD_READ_STATUS, 1, &status);
    ask_vcom(device, &cell);
    BUS_SEND(&device->bus, SSD_VCOM, NO_VCOM);
    ssd_load_slot(device, NULL, false);
    ssd_judge_status(device, &status);

    ask_vcom(device, &slot);
    if (ssd_traits(device)->has_sensor)
        ssd_ask_temperature(device, &temperature);
    ssd_software_reset(device);
    if (vcom_in(&cell) != NO_VCOM && vcom_in(&cell) != vcom_in(&slot))
        read_cell_again(device, &cell);
    ask_vcom(device, late_cell);

    if (!ssd_take_vcom(device, &cell))
        ssd_take_vcom(device, &slot);
    device->glass.has_temperature =
        ssd_traits(device)->has_sensor && double_read_agrees(&temperature);
    device->glass.temperature_mc = ssd_temperature_mc(temperature.bytes[0]);
    device->glass.is_surveyed = true;
}

void ssd_end_survey(struct device *device, const struct program *program,
                    const struct double_read *late_cell)
{
    uint8_t sent = device->glass.own_vcom_code;

    if (ssd_take_vcom(device, late_cell) && device->glass.own_vcom_code != sent)
        driver_send_missing_vcom(device, program);
}

static bool lut_is_answered(const uint8_t *lut, size_t length)
{
    return !bus_may_be_floating(lut[0]) || !is_blank(lut + 1, length - 1, 0xff);
}

/* A second read tells noise on the way back from a LUT that arrived wrong. */
void ssd_compare_lut(struct device *device, const struct program *program, uint8_t *heard)
{
    size_t length = layout_size(program->target.controller->layout);
    size_t at = 0;

    if (device->bus.failed || !lut_is_answered(heard, length))
        return;
    if (memcmp(heard, program->lut, length) != 0)
        bus_read_once(&device->bus, SSD_READ_LUT, heard, length);
    while (at < length && heard[at] == program->lut[at])
        at++;
    device->glass.lut_was_read_back = at == length;
    if (at < length)
        driver_doubt(device,
                     "byte %zu of the LUT reads back as %02x, not %02x; shorten the wires or lower "
                     "the clocks in a fixture file, and check --panel",
                     at, heard[at], program->lut[at]);
}
