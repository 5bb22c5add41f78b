/* A gap is a byte of a block that the layout does not name, before the last one that it does. */
#include "lutlib/otp/gaps.h"

#include <string.h>

#include "lutlib/otp/kept.h"
#include "lutlib/otp/selection.h"

#define HAZARD "ff there can turn all gates on"

struct filling {
    struct otp_image *image;
    const struct otp_layout *layout;
    struct bank wanted;
    struct bank own; /* its bytes are NULL if the panel has no live bank */
};

static size_t named_end(const struct otp_layout *layout)
{
    size_t end = layout->stride;

    while (end > 0 && !slot_has_field(layout, end - 1) && !layout->is_fixed[end - 1])
        end--;
    return end;
}

static bool is_gap(const struct otp_layout *layout, size_t at)
{
    return !slot_has_field(layout, at) && !layout->is_fixed[at] && at < named_end(layout);
}

static uint8_t byte_at(struct bank bank, const struct otp_layout *layout, size_t slot, size_t at)
{
    return bank.bytes[slot_area(layout, slot).offset + at];
}

static bool leaves_blank(struct bank bank, const struct otp_layout *layout, size_t at)
{
    for (size_t slot = 0; slot < bank.map->slot_count; slot++)
        if (selection_uses(bank, slot) && byte_at(bank, layout, slot, at) == bank.map->blank)
            return true;
    return false;
}

/* "byte 7", or "bytes 4, 6-7". Puts nothing if the bank leaves no gap blank. */
static void put_blank_gaps(struct buffer *out, struct bank bank, const struct otp_layout *layout,
                           size_t *first)
{
    struct buffer list = {0};
    size_t count = 0;

    for (size_t at = 0; at < layout->stride; at++) {
        size_t from = at;

        while (at < layout->stride && is_gap(layout, at) && leaves_blank(bank, layout, at))
            at++;
        if (at == from)
            continue;
        if (count == 0)
            *first = from;
        buffer_printf(&list, "%s%zu", count ? ", " : "", from);
        if (at - from > 1)
            buffer_printf(&list, "-%zu", at - 1);
        count += at - from;
    }
    if (count > 0)
        buffer_printf(out, "byte%s %s", PLURAL(count), buffer_text(&list));
    buffer_free(&list);
}

void otp_note_gaps(const struct otp_image *image, struct findings *notes)
{
    const struct otp_layout *layout = otp_panel_layout(image->target);
    struct buffer gaps = {0};
    size_t first = 0;

    if (layout && !layout->has_factory)
        put_blank_gaps(&gaps, bank_at(image->target.controller->otp, image->bytes, 0), layout,
                       &first);
    if (gaps.length > 0)
        findings_note(notes, NO_PLACE,
                      "the otp_layout does not name %s of a block, and " HAZARD
                      "; 'epdprog otp burn' takes the factory's bytes or refuses. If you know "
                      "them, state them, as in 'fixed: {%zu: \"00\"}'",
                      buffer_text(&gaps), first);
    buffer_free(&gaps);
}

static bool has_same_bands(const struct filling *filling)
{
    const struct otp_map *map = filling->wanted.map;

    return memcmp(filling->wanted.bytes + map->selectors, filling->own.bytes + map->selectors,
                  map->slot_count - 1U) == 0;
}

/* Then nothing is burned into a block, whatever its gaps hold. */
static bool panel_has_these_blocks(const struct filling *filling)
{
    const struct otp_layout *layout = filling->layout;

    if (!filling->own.bytes || !has_same_bands(filling))
        return false;
    for (size_t slot = 0; slot < selection_reach(filling->wanted); slot++)
        if (memcmp(filling->wanted.bytes + slot_area(layout, slot).offset,
                   filling->own.bytes + slot_area(layout, slot).offset, named_end(layout)) != 0)
            return false;
    return true;
}

/* What the panel has there at all of a slot's temperatures; blank unless that is one value. */
static uint8_t own_value(const struct filling *filling, size_t slot, size_t at)
{
    struct temperatures claim = selection_claim(filling->wanted, slot);
    uint8_t blank = filling->wanted.map->blank;
    int value = -1;

    for (size_t other = 0; filling->own.bytes && other < filling->own.map->slot_count; other++) {
        struct temperatures served = selection_claim(filling->own, other);
        uint8_t byte = byte_at(filling->own, filling->layout, other, at);

        if (MAX(served.above_mc, claim.above_mc) >= MIN(served.up_to_mc, claim.up_to_mc))
            continue;
        if (value >= 0 && value != byte)
            return blank;
        value = byte;
    }
    return value < 0 ? blank : (uint8_t)value;
}

/* Padding is kept too. An image may have been compiled before its layout stated a byte. */
static void fill_slot(const struct filling *filling, size_t slot)
{
    const struct otp_layout *layout = filling->layout;
    uint8_t *bytes = filling->image->bytes + slot_area(layout, slot).offset;

    for (size_t at = 0; at < layout->stride; at++) {
        if (bytes[at] != filling->wanted.map->blank)
            continue;
        if (layout->is_fixed[at])
            bytes[at] = layout->fixed[at];
        else if (!slot_has_field(layout, at) &&
                 !area_has(layout->user_id, slot_area(layout, slot).offset + at))
            bytes[at] = own_value(filling, slot, at);
    }
}

static bool refuse_blank_gaps(const struct filling *filling, struct error *error)
{
    struct buffer gaps = {0};
    size_t first = SIZE_MAX;

    put_blank_gaps(&gaps, filling->wanted, filling->layout, &first);
    if (first != SIZE_MAX)
        error_set(error, STATUS_REFUSED, NO_PLACE,
                  "the otp_layout does not name %s of a block, " HAZARD
                  ", and the panel has %s to put there; state what belongs there, as in "
                  "'fixed: {%zu: \"00\"}', or use 'epdprog otp learn'",
                  buffer_text(&gaps),
                  filling->own.bytes ? "no one value of the factory's" : "no factory's bytes",
                  first);
    buffer_free(&gaps);
    return first == SIZE_MAX;
}

/* Settings that lie before `start` are a gap too, and every known chip has some before its tables.
 */
static bool check_start(const struct filling *filling, struct error *error)
{
    const struct otp_layout *layout = filling->layout;
    const struct otp_map *map = filling->wanted.map;
    size_t before = layout->start - 1U;
    bool starts_with_table = false;

    if (before >= header_size(map) && filling->wanted.bytes[before] != map->blank)
        return true;
    for (size_t i = 0; i < LUT_MAX_TABLES; i++)
        starts_with_table |= area_has(layout->tables[i], 0);

    bool drops_data = filling->own.bytes && before >= header_size(map) &&
                      !area_has(layout->user_id, before) &&
                      filling->own.bytes[before] != map->blank;
    if (drops_data || (starts_with_table && layout->byte_count == 0))
        return FAIL(error, STATUS_REFUSED,
                    "the otp_layout names nothing before 0x%03x, where %s, and " HAZARD
                    "; start the blocks at their settings, or use 'epdprog otp learn'",
                    layout->start,
                    drops_data ? "the panel has data" : "a block's settings would be");
    return true;
}

static bool check_nothing_is_made_up(const struct filling *filling, struct error *error)
{
    if (panel_has_these_blocks(filling))
        return true;
    if (!check_start(filling, error))
        return false;
    return refuse_blank_gaps(filling, error);
}

bool gaps_fill(struct otp_image *image, const uint8_t *own, struct findings *notes,
               struct error *error)
{
    const struct otp_map *map = image->target.controller->otp;
    const struct filling filling = {
        image, otp_layout_of(image->target), bank_at(map, image->bytes, 0), {map, own, 0}};
    struct buffer gaps = {0};
    size_t first;

    put_blank_gaps(&gaps, filling.wanted, filling.layout, &first);
    for (size_t slot = 0; slot < map->slot_count; slot++)
        if (selection_uses(filling.wanted, slot))
            fill_slot(&filling, slot);

    bool ok = check_nothing_is_made_up(&filling, error);
    if (ok && gaps.length > 0)
        findings_note(notes, NO_PLACE,
                      "the otp_layout does not name %s of a block, so the panel's own is kept",
                      buffer_text(&gaps));
    buffer_free(&gaps);
    return ok;
}
