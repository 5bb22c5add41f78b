#include "programmer/otp/versions.h"

#include <inttypes.h>
#include <string.h>

struct waveform_version contents_version(const struct otp_contents *contents, struct target target)
{
    const struct otp_map *map = target.controller->otp;

    if (contents->has_cells)
        return otp_option_version(contents->option);

    const uint8_t *bank = contents_live_bank(contents, map);
    return bank ? otp_bank_version(map, bank) : (struct waveform_version){0};
}

void plan_put_version(struct buffer *out, struct waveform_version version)
{
    if (version.given)
        buffer_printf(out, ", as version %" PRIu32, version.number);
}

/* It may be another version, or what a cut left of this one. */
static void note_added_bits(struct burn_plan *plan, struct waveform_version present,
                            struct waveform_version wanted)
{
    if (present.given && present.number != wanted.number)
        plan_note(plan, "the version is %" PRIu32 " now; this adds bits to it, and it is lost",
                  present.number);
}

bool plan_version_in_option(struct burn_plan *plan, uint8_t *option, struct error *error)
{
    struct waveform_version present = otp_option_version(plan->before.option);
    struct waveform_version wanted = plan->image.version;

    if (!wanted.given)
        return true;
    if (present.number & ~wanted.number)
        return FAIL(error, STATUS_REFUSED,
                    "the panel already has version %" PRIu32 ", and burned bits cannot be undone "
                    "to make it %" PRIu32 "; use a blank panel",
                    present.number, wanted.number);
    note_added_bits(plan, present, wanted);
    otp_option_put_version(option, wanted);
    return true;
}

bool plan_version_in_bank(struct burn_plan *plan, int bank, const uint8_t *wanted)
{
    const struct otp_map *map = plan->panel->controller->otp;
    struct otp_area area = map->version;
    uint8_t *present = plan->after.otp + (size_t)bank * map->bank_size;
    struct waveform_version version = otp_bank_version(map, wanted);

    if (memcmp(present + area.offset, wanted + area.offset, area.length) == 0)
        return true;

    /* Losing a version is no reason to spend the spare bank, unless a clone is to be exact. */
    if (!version.given)
        return !plan->image.cloned;
    if (first_unreachable(present + area.offset, wanted + area.offset, area.length, map->blank) <
        area.length)
        return false;
    note_added_bits(plan, otp_bank_version(map, present), version);
    otp_bank_put_version(map, present, version);
    plan_add_step(plan, STEP_VERSION, "burn version %" PRIu32 " into bank %d", version.number,
                  bank);
    return true;
}
