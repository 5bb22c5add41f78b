/* Reading and burning the two banks of a UC8175 or UC8151D. */
#include <string.h>

#include "programmer/drivers/uc/uc.h"
#include "programmer/otp/plan.h"

/* UC8175c p26. The range after a reset is neither of these. */
#define RANGE_ALL 0x00
#define RANGE_OF_BANK(bank) ((uint8_t)(0x02 + (bank)))

/* Only a reset leaves program mode, so every operation here ends with one. */
static void enter_program_mode(struct device *device, uint8_t range)
{
    uc_wake(device);
    bus_send(&device->bus, UC_PGM, &range, uc_traits(device)->has_ranges ? 1 : 0);
}

static void read_range(struct device *device, uint8_t range, uint8_t *bytes, size_t length)
{
    enter_program_mode(device, range);
    bus_read_memory(&device->bus, UC_ROTP, bytes, length);
}

static void read_otp(struct device *device, struct otp_contents *contents)
{
    const struct otp_map *map = device->panel->controller->otp;
    struct otp_contents again = {0};

    contents->otp_length = (size_t)map->bank_size * map->bank_count;
    read_range(device, RANGE_ALL, contents->otp, contents->otp_length);
    read_range(device, RANGE_ALL, again.otp, contents->otp_length);
    bus_stop_chip(&device->bus);
    driver_compare_reads(device, contents, &again);
}

/* That a range's data start at its first address is inferred, so reading proves it first. */
static void prove_ranges(struct device *device, const struct burn_plan *plan)
{
    const struct otp_map *map = device->panel->controller->otp;
    uint8_t bytes[OTP_MAX_BANK_BYTES];

    for (size_t bank = 0; uc_traits(device)->has_ranges && bank < map->bank_count; bank++) {
        read_range(device, RANGE_OF_BANK(bank), bytes, map->bank_size);
        if (memcmp(bytes, plan->before.otp + bank * map->bank_size, map->maker.offset) != 0)
            bus_fail(&device->bus, STATUS_REFUSED,
                     "bank %zu reads differently through its own range, so a burn might go to the "
                     "wrong addresses; 'epdprog qualify' writes a report to send back",
                     bank);
    }
    bus_stop_chip(&device->bus);
}

/* UC8175c p27, UC8151d p27. The whole range is sent, blank where nothing is to change. */
static void burn(struct device *device, struct burn_plan *plan, const struct burn_step *step)
{
    const uint8_t *before = step == plan->steps ? plan->before.otp : step[-1].after.otp;
    const uint8_t *after = step->after.otp;
    size_t size = uc_traits(device)->has_ranges ? device->panel->controller->otp->bank_size
                                                : step->after.otp_length;
    size_t range = first_difference(before, after, step->after.otp_length) / size;
    uint8_t bytes[OTP_MAX_BANK_BYTES];

    for (size_t i = 0, at = range * size; i < size; i++, at++)
        bytes[i] = before[at] == after[at] ? UC_BLANK : after[at];
    enter_program_mode(device, RANGE_OF_BANK(range));
    bus_send(&device->bus, UC_DTM1, bytes, size);
    bus_set_vpp(&device->bus, true);
    bus_burn(&device->bus, UC_APG);
    bus_set_vpp(&device->bus, false);
    bus_stop_chip(&device->bus);
}

const struct otp_ops uc_otp_ops = {
    .read_otp = read_otp,
    .plan = uc_plan,
    .prepare = prove_ranges,
    .burn = burn,
};
