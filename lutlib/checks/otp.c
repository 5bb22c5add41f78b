#include "lutlib/checks/otp.h"

#include "lutlib/otp/selection.h"

void check_otp_check_code(const struct inspection *inspection)
{
    const struct document *document = inspection->document;

    if (!document->otp)
        return;
    struct bank bank = bank_of(document);
    size_t at = bank.map->check_code.offset;
    if (otp_live_bank(bank.map, document->otp, document->otp_length) < 0)
        inspection_report(inspection, SEVERITY_ERROR, bank_place(bank, at),
                          "the check code is %02x, not %02x, so no bank is live and the chip would "
                          "not refresh; %s",
                          bank.bytes[at], OTP_CHECK_CODE,
                          bank_is_blank(bank) ? "the OTP is blank"
                                              : "compile the image, or dump the panel, again");
}

/* After the first fault, the rest are usually its consequences. */
static void check_rising(const struct inspection *inspection, struct bank bank)
{
    for (size_t slot = 0; selection_area(bank.map, slot).length > 0; slot++) {
        size_t at = selection_area(bank.map, slot).offset;

        if (bank.bytes[at] == LAST_BOUNDARY)
            return;
        if (slot == 0 || (int8_t)bank.bytes[at] > (int8_t)bank.bytes[at - 1])
            continue;
        inspection_report(
            inspection, SEVERITY_ERROR, bank_place(bank, at),
            "boundary %zu is %dC%s, which is not above the %dC before it, so slot %zu "
            "is never selected; boundaries must rise, and end with 7f",
            slot, (int8_t)bank.bytes[at], bank.bytes[at] == bank.map->blank ? " (blank)" : "",
            (int8_t)bank.bytes[at - 1], slot);
        return;
    }
}

static uint64_t winning_slots(struct bank bank, uint64_t slots)
{
    struct selected list[MAX_SELECTED];
    size_t count = selection_list(bank, slots, list);
    uint64_t winners = 0;

    for (size_t i = 0; i < count; i++)
        winners |= SLOT_BIT(list[i].slot);
    return winners;
}

static void check_ranges(const struct inspection *inspection, struct bank bank, uint64_t winners)
{
    for (size_t slot = bank.map->has_fallback; slot < bank.map->slot_count; slot++) {
        struct otp_area area = selection_area(bank.map, slot);
        struct place place = bank_place(bank, area.offset);

        if (bank_area_is_blank(bank, area) || winners & SLOT_BIT(slot))
            continue;
        if (!selection_uses(bank, slot))
            inspection_report(inspection, SEVERITY_WARNING, place,
                              "the range of slot %zu does not end above its start, so it never "
                              "matches; swap its limits, or leave it blank",
                              slot);
        else if (inspection->document->otp_modes_are_guess)
            inspection_report(inspection, SEVERITY_NOTE, place,
                              "slot %zu is never selected if the display modes are as inferred, "
                              "since later ranges cover its own",
                              slot);
        else
            inspection_report(inspection, SEVERITY_WARNING, place,
                              "slot %zu is never selected, since later ranges cover its own and "
                              "the last match wins; narrow them, or reorder the slots",
                              slot);
    }
    if (!winners)
        inspection_report(inspection, SEVERITY_ERROR, bank_place(bank, bank.map->selectors),
                          "no range matches any temperature, so the chip would not refresh; "
                          "compile the image, or dump the panel, again");
}

void check_otp_boundaries(const struct inspection *inspection)
{
    const struct document *document = inspection->document;

    if (!document->otp)
        return;
    struct bank bank = bank_of(document);
    const struct otp_layout *layout = otp_layout_of(document->target);
    if (bank_is_blank(bank)) {
        inspection_report(inspection, SEVERITY_ERROR, bank_place(bank, bank.map->selectors),
                          "the OTP is blank, so no temperature has a waveform");
        return;
    }

    uint64_t winners = winning_slots(bank, document->otp_mode2_slots) |
                       winning_slots(bank, ~document->otp_mode2_slots);
    if (bank.map->rule == OTP_RULE_BOUNDARIES)
        check_rising(inspection, bank);
    else
        check_ranges(inspection, bank, winners);
    for (size_t slot = 0; layout && slot < bank.map->slot_count; slot++)
        if (winners & SLOT_BIT(slot) && bank_area_is_blank(bank, slot_area(layout, slot)))
            inspection_report(inspection, SEVERITY_ERROR,
                              bank_place(bank, slot_area(layout, slot).offset),
                              "slot %zu is blank, but some temperatures select it; fill it, or "
                              "widen the other bands",
                              slot);
}

/* Finds the first byte of the area that is programmed, leaving out the fields of `slot`. */
static bool find_stray(struct bank bank, struct otp_area area, const struct otp_layout *slot,
                       size_t *at)
{
    for (*at = area.offset; area_has(area, *at); ++*at)
        if (bank.bytes[*at] != bank.map->blank &&
            !(slot && slot_has_field(slot, *at - area.offset)))
            return true;
    return false;
}

static void check_blank(const struct inspection *inspection, struct bank bank, struct otp_area area,
                        const struct otp_layout *slot, enum severity severity, const char *what)
{
    size_t at;

    if (find_stray(bank, area, slot, &at))
        inspection_report(inspection, severity, bank_place(bank, at),
                          "%s holds %02x; leave it blank (%02x)", what, bank.bytes[at],
                          bank.map->blank);
}

void check_otp_reserved(const struct inspection *inspection)
{
    const struct document *document = inspection->document;

    if (!document->otp)
        return;
    struct bank bank = bank_of(document);
    const struct otp_map *map = bank.map;

    /* A dump shows what the makers put there; an image would burn over it. */
    if (document->otp_length == map->bank_size) {
        check_blank(inspection, bank, map->maker, NULL, SEVERITY_ERROR, "the chip maker's area");
        check_blank(inspection, bank, map->reserved, NULL, SEVERITY_WARNING,
                    "the header's reserved area");
    }
    /* A user's layout need not name all that a slot holds. */
    for (size_t slot = 0; map->layout.given && slot < map->slot_count; slot++)
        if (selection_uses(bank, slot))
            check_blank(inspection, bank, slot_area(&map->layout, slot), &map->layout,
                        SEVERITY_WARNING, "a slot's reserved area");
}

/* Every slot in use has data, and gaps exactly where this chip's layout has them. */
static bool is_laid_out_for(const struct controller *controller, const struct document *document)
{
    const struct otp_map *map = controller->otp;
    size_t at;

    if (otp_form_of(controller, document->otp_length) == OTP_FORM_NONE || !map->layout.given)
        return false;
    int live = otp_live_bank(map, document->otp, document->otp_length);
    if (live < 0)
        return false;

    struct bank bank = bank_at(map, document->otp, (size_t)live);
    for (size_t slot = 0; slot < map->slot_count; slot++) {
        struct otp_area area = slot_area(&map->layout, slot);

        if (selection_uses(bank, slot) &&
            (bank_area_is_blank(bank, area) || find_stray(bank, area, &map->layout, &at)))
            return false;
    }
    return true;
}

/* A UC8175's dump has the length and check code of a UC8151D's image, whose LUTs nobody sees. */
void check_otp_controller(const struct inspection *inspection)
{
    const struct document *document = inspection->document;

    if (!document->otp || otp_layout_of(document->target))
        return;
    for (const struct controller *const *other = controllers; *other; other++)
        if (is_laid_out_for(*other, document))
            inspection_report(inspection, SEVERITY_ERROR, place_at_offset(0),
                              "this is laid out as the OTP of the %s, not the %s; check which "
                              "panel the file came from",
                              (*other)->name, document->target.controller->name);
}
