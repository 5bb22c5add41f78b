#include "lutlib/otp/kept.h"

#include <stdio.h>
#include <string.h>

#include "lutlib/otp/gaps.h"
#include "lutlib/otp/search.h"
#include "lutlib/otp/selection.h"
#include "lutlib/otp/slot.h"
#include "lutlib/otp/version.h"

#define MISFIT "the panel's bank does not fit the otp_layout: "
#define RELEARN "; check the panel file, or run 'epdprog otp learn' on a panel of this lot"

bool otp_require_vcom_proof(struct target target, struct error *error)
{
    if (!otp_is_learned(target) || otp_is_proved(target, SETTING_VCOM))
        return true;
    return FAIL(error, STATUS_INVALID,
                "the place of 'vcom' in the OTP is not proved, so it can be kept but not changed; "
                "prove it with 'epdprog otp learn --meter=VOLTS'");
}

/* The setting that the layout has at a byte of a block; SETTING_COUNT if there is none. */
static enum setting setting_at(struct target target, size_t at)
{
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        const struct otp_slot_byte *byte =
            slot_byte_of_setting(otp_layout_of(target), target.controller, setting);

        if (byte && byte->offset == at)
            return setting;
    }
    return SETTING_COUNT;
}

/* The bits of a block's byte that are not known to be a table's, a setting's or the user ID's. */
static uint8_t unexplained_bits(struct target target, size_t slot, size_t at)
{
    const struct otp_layout *layout = otp_layout_of(target);
    enum setting setting = setting_at(target, at);

    if (setting == SETTING_COUNT)
        return slot_has_field(layout, at) ||
                       area_has(layout->user_id, slot_area(layout, slot).offset + at)
                   ? 0
                   : UINT8_MAX;
    if (!otp_is_proved(target, setting))
        return UINT8_MAX;
    return (uint8_t)~slot_byte_bits(target.controller, layout,
                                    slot_byte_of_setting(layout, target.controller, setting));
}

/* Those, and a VCOM that nobody gave. */
static uint8_t kept_bits(const struct otp_image *image, size_t slot, size_t at)
{
    if (image->vcom == OTP_VCOM_DEFAULT && setting_at(image->target, at) == SETTING_VCOM)
        return UINT8_MAX;
    return unexplained_bits(image->target, slot, at);
}

bool otp_blocks_keep_alike(const struct otp_image *image, const uint8_t *bank)
{
    const struct otp_layout *layout = otp_layout_of(image->target);

    for (size_t slot = 1; slot < layout->slot_count; slot++) {
        const uint8_t *block = bank + slot_area(layout, slot).offset;

        for (size_t at = 0; at < layout->stride; at++)
            if ((block[at] ^ bank[layout->start + at]) & kept_bits(image, slot, at) &
                kept_bits(image, 0, at))
                return false;
    }
    return true;
}

/* The first block whose byte differs from the factory's in unexplained bits, or the slot count. */
static size_t first_unlike_factory(struct target target, const uint8_t *bank, size_t at)
{
    const struct otp_layout *layout = otp_layout_of(target);

    for (size_t slot = 0; slot < layout->slot_count; slot++) {
        size_t address = slot_area(layout, slot).offset + at;

        if ((bank[address] ^ layout->factory[address]) & unexplained_bits(target, slot, at))
            return slot;
    }
    return layout->slot_count;
}

/* Each panel has its own VCOM. While its place is not proved, any one unnamed byte may be it. */
static bool check_like_factory(struct target target, const uint8_t *bank, struct error *error)
{
    const struct otp_layout *layout = otp_layout_of(target);
    bool may_be_vcom = !otp_is_proved(target, SETTING_VCOM);

    for (size_t at = 0; at < layout->stride; at++) {
        size_t slot = first_unlike_factory(target, bank, at);
        enum setting setting = setting_at(target, at);
        size_t address = slot_area(layout, slot).offset + at;

        if (slot == layout->slot_count)
            continue;
        if (!may_be_vcom || (setting != SETTING_VCOM && setting != SETTING_COUNT))
            return FAIL(error, STATUS_REFUSED,
                        MISFIT "byte %zu of block %zu is %02x, where the factory's is %02x" RELEARN,
                        at, slot, bank[address], layout->factory[address]);
        may_be_vcom = false;
    }
    return true;
}

static bool check_rates(struct target target, const uint8_t *bank, struct error *error)
{
    const struct otp_layout *layout = otp_layout_of(target);
    const struct otp_slot_byte *rate =
        slot_byte_of_setting(layout, target.controller, SETTING_FRAME_RATE);
    int32_t millihz;

    for (size_t slot = 0; rate && slot < layout->slot_count; slot++) {
        uint8_t byte = bank[slot_area(layout, slot).offset + rate->offset];

        if (!scale_read(target.controller->settings[SETTING_FRAME_RATE].scale,
                        byte & slot_byte_bits(target.controller, layout, rate), &millihz))
            return FAIL(error, STATUS_REFUSED,
                        MISFIT "byte %u of block %zu is %02x, which is no frame rate" RELEARN,
                        rate->offset, slot, byte);
    }
    return true;
}

bool otp_require_fit(struct target target, const uint8_t *bank, struct error *error)
{
    const struct otp_layout *layout = otp_panel_layout(target);
    struct bank own = bank_at(target.controller->otp, bank, 0);

    if (!layout)
        return true;
    if (selection_reach(own) > layout_slot_count(own.map, layout))
        return FAIL(error, STATUS_REFUSED, MISFIT "it uses %zu blocks, not %u" RELEARN,
                    selection_reach(own), layout->slot_count);
    for (size_t slot = 0; slot < selection_reach(own); slot++)
        if (selection_uses(own, slot) &&
            !otp_block_has_tables(layout, bank + slot_area(layout, slot).offset))
            return FAIL(error, STATUS_REFUSED,
                        MISFIT "block %zu, at 0x%03x, has no tables where it should" RELEARN, slot,
                        slot_area(layout, slot).offset);
    if (!layout->has_factory)
        return true;
    if (!check_like_factory(target, bank, error))
        return false;
    return check_rates(target, bank, error);
}

static bool fail_changed(struct target target, size_t slot, size_t at, struct error *error)
{
    enum setting setting = setting_at(target, at);
    char field[32];

    if (setting == SETTING_COUNT)
        snprintf(field, sizeof(field), "byte %zu", at);
    else
        snprintf(field, sizeof(field), "'%s'", setting_names[setting]);
    return FAIL(error, STATUS_REFUSED,
                "the image changes %s of block %zu, which is not proved; compile it with this "
                "panel file, or clone it with one that has no otp_layout",
                field, slot);
}

static bool keep_in_block(struct otp_image *image, const uint8_t *own, size_t slot,
                          struct error *error)
{
    const struct otp_layout *layout = otp_layout_of(image->target);

    for (size_t at = 0; at < layout->stride; at++) {
        size_t address = slot_area(layout, slot).offset + at;
        uint8_t *byte = &image->bytes[address];
        uint8_t kept = kept_bits(image, slot, at);
        bool is_panels = ((*byte ^ own[address]) & kept) == 0;
        bool is_factorys = ((*byte ^ layout->factory[address]) & kept) == 0;
        bool is_stated =
            image->vcom == OTP_VCOM_WAVEFORM && setting_at(image->target, at) == SETTING_VCOM;

        if (!is_panels && is_stated)
            return otp_require_vcom_proof(image->target, error);
        if (!is_panels && !is_factorys)
            return fail_changed(image->target, slot, at, error);
        *byte = (uint8_t)((*byte & ~kept) | (own[address] & kept));
    }
    return true;
}

static bool has_same_waveform(const struct otp_image *image, const uint8_t *own,
                              struct otp_area blocks, struct otp_area boundaries)
{
    for (size_t at = blocks.offset; area_has(blocks, at); at++)
        if (image->bytes[at] != own[at] && !area_has(otp_layout_of(image->target)->user_id, at))
            return false;
    return memcmp(image->bytes + boundaries.offset, own + boundaries.offset, boundaries.length) ==
           0;
}

/* A factory may give each panel a header of its own, as that of the real UC8176 panels does. */
static void keep_outside_blocks(struct otp_image *image, const uint8_t *own)
{
    const struct otp_map *map = image->target.controller->otp;
    const struct otp_layout *layout = otp_layout_of(image->target);
    struct otp_area blocks = {layout->start, (uint16_t)(layout->slot_count * layout->stride)};
    struct otp_area boundaries = {map->selectors, (uint16_t)(map->slot_count - 1)};

    /* The version names the waveform, so another waveform does not inherit it. */
    bool keeps_version = has_same_waveform(image, own, blocks, boundaries);

    for (size_t at = 0; at < map->maker.offset; at++)
        if (!area_has(blocks, at) && !area_has(boundaries, at) && !area_has(layout->user_id, at) &&
            (keeps_version || !area_has(map->version, at)) &&
            image->bytes[at] == layout->factory[at])
            image->bytes[at] = own[at];
    if (!image->cloned)
        otp_bank_put_version(map, image->bytes, image->version);
}

static bool keep_learned(struct otp_image *image, const uint8_t *own, struct error *error)
{
    const struct otp_map *map = image->target.controller->otp;
    const struct otp_layout *layout = otp_layout_of(image->target);

    if (memcmp(image->bytes + map->selectors, own + map->selectors, map->slot_count - 1U) != 0 &&
        !otp_blocks_keep_alike(image, own))
        return FAIL(error, STATUS_REFUSED,
                    "this panel's bands differ in bytes that the burn must keep, so their edges "
                    "cannot move; use the edges that 'epdprog otp dump' and 'epdwave decode' show");
    for (size_t slot = 0; slot < layout->slot_count; slot++)
        if (!keep_in_block(image, own, slot, error))
            return false;
    keep_outside_blocks(image, own);
    return true;
}

bool otp_keep_own_bytes(struct otp_image *image, const uint8_t *own, struct findings *notes,
                        struct error *error)
{
    const struct otp_layout *layout = otp_panel_layout(image->target);

    if (!layout)
        return true;
    if (own && !otp_require_fit(image->target, own, error))
        return false;
    if (!layout->has_factory)
        return gaps_fill(image, own, notes, error);
    if (keep_learned(image, own ? own : layout->factory, error))
        return true;
    error->status = STATUS_REFUSED;
    return false;
}
