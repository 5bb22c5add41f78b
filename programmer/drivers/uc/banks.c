/* Burning the two banks of a UC8175 or UC8151D. */
#include <string.h>

#include "programmer/drivers/uc/uc.h"

#define CRC_POLYNOMIAL 0x1021 /* UC8175c p24 */
#define CRC_START 0xffff

static uint16_t crc_of(const uint8_t *bytes, size_t length)
{
    uint16_t crc = CRC_START;

    for (size_t i = 0; i < length; i++) {
        crc ^= (uint16_t)(bytes[i] << 8);
        for (int bit = 0; bit < 8; bit++)
            crc = (uint16_t)(crc << 1 ^ (crc & 0x8000 ? CRC_POLYNOMIAL : 0));
    }
    return crc;
}

/* The datasheet gives neither the CRC's bit order, nor whether it counts in program mode. */
static bool crc_counts(struct device *device, uint8_t range)
{
    static const uint8_t trial[] = {0x12, 0x34};

    uc_enter_program_mode(device, range);
    return uc_send_for_crc(device, trial, sizeof(trial)) == crc_of(trial, sizeof(trial));
}

/* The image cannot be read back before it is burned. A CRC may leave out a range's surplus. */
static void send_image(struct device *device, const uint8_t *image, size_t length, bool checks)
{
    if (!checks) {
        bus_send(&device->bus, UC_DTM1, image, length);
        return;
    }

    uint16_t crc = uc_send_for_crc(device, image, length);
    if (crc != crc_of(image, length) &&
        crc != crc_of(image, device->panel->controller->otp->bank_size))
        bus_fail(&device->bus, STATUS_NO_DEVICE,
                 "the image reached the chip with a wrong CRC" BUS_NOISE_ADVICE);
}

/* A UC8175's plane is shorter than its OTP, so the image may wrap. Its start is then sent again. */
static void stage(struct device *device, uint8_t range, const uint8_t *image, size_t length)
{
    bool checks = uc_traits(device)->has_crc && crc_counts(device, range);

    uc_enter_program_mode(device, range);
    send_image(device, image, length, checks);
    if (uc_traits(device)->has_ranges)
        send_image(device, image, device->panel->controller->otp->bank_size, checks);
}

/*
 * UC8175c p27, UC8151d p27. An image as long as the whole OTP is sent, blank where nothing is to
 * change. With the range of bank 1, no datasheet says whether the chip takes the image's first half
 * or its second, so the bank is sent as both. Surplus is ignored (UC8175c p30).
 */
static void burn(struct device *device, struct burn_plan *plan, const struct burn_step *step)
{
    const uint8_t *before = plan_before_step(plan, step)->otp;
    const uint8_t *after = step->after.otp;
    size_t length = step->after.otp_length;
    size_t bank_size = device->panel->controller->otp->bank_size;
    size_t bank = first_difference(before, after, length) / bank_size;
    uint8_t image[OTP_MAX_BANK_BYTES];

    for (size_t i = 0; i < length; i++)
        image[i] = before[i] == after[i] ? UC_BLANK : after[i];
    if (uc_traits(device)->has_ranges && bank > 0)
        memcpy(image, image + bank * bank_size, bank_size);
    stage(device, UC_RANGE_OF_BANK(bank), image, length);
    bus_set_vpp(&device->bus, true);
    bus_burn(&device->bus, UC_APG);
    bus_set_vpp(&device->bus, false);
    bus_stop_chip(&device->bus);
}

const struct otp_ops uc_otp_ops = {
    .read_otp = uc_read_otp,
    .plan = uc_plan,
    .prepare = uc_prove_ranges,
    .burn = burn,
};
