#include "programmer/device/bank_times.h"

#include <string.h>

#include "lutlib/otp/search.h"
#include "lutlib/otp/selection.h"
#include "programmer/device/band_times.h"
#include "programmer/device/burn_stages.h"
#include "programmer/device/learn.h"
#include "programmer/drivers/driver.h"

static bool runs_alike(const struct program *one, const struct program *other)
{
    struct value rate = program_setting(one, SETTING_FRAME_RATE);

    return memcmp(one->lut, other->lut, sizeof(one->lut)) == 0 &&
           rate.number == program_setting(other, SETTING_FRAME_RATE).number;
}

static bool time_entries(struct device *device, const struct document *bank, struct error *error)
{
    uint64_t wanted_us = 0;
    uint64_t found_us;

    for (size_t i = 0; i < bank->entry_count; i++) {
        const struct entry *entry = &bank->entries[i];
        int32_t temperature_mc = band_middle_mc(entry->temperatures);
        bool is_timed = i > 0 && runs_alike(&entry->program, &entry[-1].program);

        if (!is_timed && !band_time_from_registers(device, &entry->program, &wanted_us, error))
            return false;
        if (!band_time_from_otp(device, temperature_mc, &found_us, error))
            return false;
        if (!band_times_agree(found_us, wanted_us))
            return FAIL(error, STATUS_INVALID,
                        "at %s the chip refreshes for %.0f ms, and the band takes %.0f ms from the "
                        "registers, so it does not read the bank as the otp_layout says. Set the "
                        "panel aside, and burn no more with this panel file",
                        quantity_text(temperature_mc, UNIT_CELSIUS).text, (double)found_us / 1000,
                        (double)wanted_us / 1000);
    }
    return true;
}

static bool time_by_layout(struct device *device, const struct otp_contents *contents,
                           size_t *band_count, struct error *error)
{
    struct document bank = {.target = device_target(device)};
    bool ok = otp_read(contents->otp, contents->otp_length, band_mode(device->panel), NULL, &bank,
                       NULL, error) &&
              time_entries(device, &bank, error);

    *band_count = bank.entry_count;
    document_free(&bank);
    return ok;
}

/* The place of the last band depends on both the start and the stride, so it stands for all. */
static bool time_clone(struct device *device, struct bank bank, size_t *band_count,
                       struct error *error)
{
    struct learning learning = {.target = device_target(device)};
    struct error ignored;

    if (!otp_search(device->panel->controller, bank, &learning.layout, &ignored))
        return true;

    size_t slot = learning.layout.slot_count - 1U;
    memcpy(learning.layout.factory, bank.bytes, bank.map->bank_size);
    learning.bands[slot].temperatures = selection_claim(bank, slot);
    *band_count = 1;
    if (device_time_block(device, &learning, slot, error))
        return true;
    if (error->status == STATUS_REFUSED) {
        error->status = STATUS_INVALID;
        error_append(error, ". Set the panel aside. Unless 'epdprog otp show' draws rightly at "
                            "each temperature, burn no more of its lot from this file");
    }
    return false;
}

bool device_time_bank(struct device *device, const struct otp_contents *contents,
                      size_t *band_count, struct error *error)
{
    const struct otp_map *map = device->panel->controller->otp;

    *band_count = 0;
    if (!map || map->layout.given)
        return true;

    struct bank bank = {map, contents_live_bank(contents, map), 0};
    if (!bank.bytes)
        return true;

    bool ok = otp_panel_layout(device_target(device))
                  ? time_by_layout(device, contents, band_count, error)
                  : time_clone(device, bank, band_count, error);
    if (!ok)
        error_prefix(error, "the OTP reads back right, but timing its bands failed: ");
    return ok;
}

bool burn_time_bands(struct device *device, struct burn_plan *plan, struct error *error)
{
    size_t band_count;

    if (!plan->panel || (!plan->request.payload && plan->request.vcom == VCOM_NOT_REQUESTED))
        return true;
    if (!device_time_bank(device, &plan->after, &band_count, error)) {
        if (plan->began || error->status == STATUS_INVALID)
            error->status = STATUS_BURN_FAILED;
        return false;
    }
    if (band_count > 0)
        plan_add_evidence(plan, "%zu band%s timed from OTP", band_count, PLURAL(band_count));
    return true;
}
