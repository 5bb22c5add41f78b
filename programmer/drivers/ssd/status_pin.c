/*
 * The SSD1673 answers on TOUT1, if at all (IL3895 p9). The EPA122250A101A brings that out as pin 7,
 * and its datasheet lists 0x2F and 0x2D. Nothing is believed until a register is seen to echo.
 */
#include "programmer/drivers/ssd/ssd.h"

#define STATUS_IDLE 0x01

/* -1.7 V and -2 V. They are only stored, since the analog blocks are off. */
static const uint8_t decoys[] = {0x5a, 0x69};

/* Read once each, since a line that nobody drives need not read the same twice. */
static bool answers(struct device *device)
{
    if (!driver_can_check(device, "whether the chip answers on its status pin"))
        return false;
    ssd_wake(device);
    if (driver_ask(device, SSD_READ_STATUS, 1).bytes[0] != STATUS_IDLE)
        return false;

    bool echoes = true;
    for (size_t i = 0; i < ARRAY_SIZE(decoys); i++) {
        BUS_SEND(&device->bus, SSD_VCOM, decoys[i]);
        echoes &= driver_ask(device, SSD_READ_OPTION, SSD_OPTION_REPLY_VCOM + 1)
                      .bytes[SSD_OPTION_REPLY_VCOM] == decoys[i];
    }
    ssd_wake(device);
    return echoes && !device->bus.failed;
}

/* Either reset may be the one that loads the cell, and the other may clear the register. */
static uint8_t load_over(struct device *device, uint8_t decoy, bool *is_loaded)
{
    uint8_t code = 0;

    BUS_SEND(&device->bus, SSD_VCOM, decoy);
    ssd_reset(device);

    uint8_t loads[2] = {ssd_read_vcom_register(device)};
    ssd_software_reset(device);
    loads[1] = ssd_read_vcom_register(device);
    *is_loaded = loads[0] != decoy || loads[1] != decoy;
    for (size_t i = 0; i < ARRAY_SIZE(loads); i++)
        code |= loads[i] == decoy ? 0 : loads[i];
    return code;
}

/* The cell may hold one decoy's value, but not both. */
static bool read_vcom(struct device *device, uint8_t *code)
{
    bool any_is_loaded = false;

    *code = 0;
    for (size_t i = 0; i < ARRAY_SIZE(decoys); i++) {
        bool is_loaded;

        *code |= load_over(device, decoys[i], &is_loaded);
        any_is_loaded |= is_loaded;
    }
    return any_is_loaded && !device->bus.failed;
}

const struct status_pin_ops ssd_status_pin_ops = {answers, read_vcom};
