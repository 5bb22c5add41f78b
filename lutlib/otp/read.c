/* From an image or dump to a document. */
#include "lutlib/otp/display_modes.h"
#include "lutlib/otp/selection.h"
#include "lutlib/otp/slot.h"
#include "lutlib/otp/version.h"

/* The slots of one waveform, and how to read them. */
struct part {
    const struct otp_layout *layout;
    struct selected list[MAX_SELECTED];
    size_t count;
    enum mode mode;    /* MODE_UNKNOWN to go by the rows */
    enum mode general; /* holds any rows, for when they suggest no one mode */
};

static bool check_length(const struct controller *controller, size_t length, struct error *error)
{
    const struct otp_map *map = controller->otp;

    if (otp_form_of(controller, length) != OTP_FORM_NONE)
        return true;
    error_set(error, STATUS_INVALID, NO_PLACE,
              "this has %zu byte%s, but an OTP image for the %s has %u", length, PLURAL(length),
              controller->name, map->bank_size);
    if (map->readable && map->bank_count > 1)
        error_append(error, " and a dump %u", map->bank_count * map->bank_size);
    for (const struct controller *const *other = controllers; *other; other++) {
        if (otp_form_of(*other, length) != OTP_FORM_NONE) {
            error_append(error, "; the length would fit the %s", (*other)->name);
            return false;
        }
    }
    error_append(error, "; check that the file is whole");
    return false;
}

static bool read_entries(struct bank bank, const struct part *part, enum mode mode,
                         struct entry *entries, struct error *error)
{
    for (size_t i = 0; i < part->count; i++) {
        entries[i].temperatures = part->list[i].temperatures;
        if (!slot_read(bank, part->layout, part->list[i].slot, mode, &entries[i], error))
            return false;
        entries[i].origin.mode_is_guess |= mode != part->mode;
    }
    return true;
}

/* The bands of a waveform share one mode. */
static bool read_part(struct bank bank, const struct part *part, struct entry *entries,
                      struct error *error)
{
    if (!read_entries(bank, part, part->mode, entries, error))
        return false;
    for (size_t i = 0; part->mode == MODE_UNKNOWN && i < part->count; i++)
        if (entries[i].program.mode != entries[0].program.mode ||
            is_display_mode2(bank.map, entries[i].program.mode))
            return read_entries(bank, part, part->general, entries, error);
    return true;
}

bool slots_read(struct bank bank, const struct otp_layout *layout, enum mode mode,
                struct document *document, struct error *error)
{
    struct part parts[] = {
        {.layout = layout,
         .mode = is_display_mode2(bank.map, mode) ? MODE_UNKNOWN : mode,
         .general = bank.map->has_display_modes ? MODE_GREY4 : MODE_DIFFERENTIAL},
        {.layout = layout, .mode = MODE_DIFFERENTIAL},
    };

    if (selection_reach(bank) > layout_slot_count(bank.map, layout))
        return FAIL_AT(error, bank_place(bank, bank.map->selectors),
                       "this bank uses %zu blocks, and the panel file's otp_layout was learned "
                       "from one with %u; learn the layout from a panel of this lot",
                       selection_reach(bank), layout->slot_count);
    parts[0].count = selection_list(bank, ~document->otp_mode2_slots, parts[0].list);
    parts[1].count = selection_list(bank, document->otp_mode2_slots, parts[1].list);
    if (parts[0].count + parts[1].count == 0)
        return true;
    if (!document_add_entries(document, parts[0].count + parts[1].count, error) ||
        !read_part(bank, &parts[0], document->entries, error) ||
        !read_part(bank, &parts[1], document->entries + parts[0].count, error))
        return false;
    for (size_t i = 0; i < document->entry_count; i++) {
        struct entry *entry = &document->entries[i];

        entry->waveform = parts[0].count > 0 && i >= parts[0].count;
        document->banded |= entry->temperatures.above_mc != OPEN_BELOW ||
                            entry->temperatures.up_to_mc != OPEN_ABOVE;
    }
    return true;
}

static bool settle_display_modes(struct bank bank, enum mode mode, const uint64_t *mode2_slots,
                                 struct document *document, struct findings *notes,
                                 struct error *error)
{
    if (!bank.map->has_display_modes)
        return true;
    if (mode2_slots) {
        document->otp_mode2_slots = *mode2_slots;
        return true;
    }
    if (!display_modes_infer(bank, document->target, mode, &document->otp_mode2_slots, error))
        return false;
    document->otp_modes_are_guess = true;
    findings_note(notes, NO_PLACE,
                  "an image does not hold the display-mode bits (command 0x37), so they are "
                  "inferred from its rows and ranges; slots taken as mode 2 (partial): %s",
                  otp_slots_text(document->otp_mode2_slots).text);
    return true;
}

bool otp_read(const uint8_t *bytes, size_t length, enum mode mode, const uint64_t *mode2_slots,
              struct document *document, struct findings *notes, struct error *error)
{
    const struct controller *controller = document->target.controller;

    document->otp = arena_copy(&document->arena, bytes, length);
    if (!document->otp)
        return FAIL_NO_MEMORY(error);
    document->otp_length = length;
    if (!otp_require_map(controller, error) || !check_length(controller, length, error))
        return false;

    struct bank bank = bank_of(document);
    if (bank_is_blank(bank))
        return true;
    document->version = otp_bank_version(bank.map, bank.bytes);
    if (!otp_layout_of(document->target)) {
        findings_note(notes, NO_PLACE,
                      "only the header is read: the %s's waveforms can be found only with an "
                      "otp_layout from a panel file",
                      controller->name);
        return true;
    }
    return settle_display_modes(bank, mode, mode2_slots, document, notes, error) &&
           slots_read(bank, otp_layout_of(document->target), mode, document, error);
}

bool otp_has_display_modes(const struct document *document)
{
    return document->otp && document->target.controller->otp->has_display_modes;
}

bool otp_read_again(struct document *document, enum mode mode,
                    const uint8_t option[OTP_DISPLAY_OPTION_BYTES], struct findings *notes,
                    struct error *error)
{
    struct document inferred = *document;
    uint64_t mode2_slots = otp_display_option_slots(option);

    /* The arena stays: it owns the image and the target's panel. */
    *document = (struct document){.arena = inferred.arena, .target = inferred.target};
    bool ok =
        otp_read(inferred.otp, inferred.otp_length, mode, &mode2_slots, document, notes, error);
    document->version = otp_option_version(option);
    return ok;
}
