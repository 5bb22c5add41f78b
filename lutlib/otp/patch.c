#include "lutlib/otp/patch.h"

#include <string.h>

#include "lutlib/otp/kept.h"
#include "lutlib/otp/selection.h"
#include "lutlib/otp/slot.h"

struct patching {
    struct target target;
    const struct otp_map *map;
    const struct otp_layout *layout;
    struct bank factory;
    struct otp_image *image;
};

/* Giving one byte of a register fills the others from the panel's defaults, which asks nothing. */
static bool states(const struct entry *entry, enum setting setting, uint8_t *code)
{
    const struct target target = entry->program.target;
    const struct setting_field *field = &target.controller->settings[setting];
    struct value usual = target.panel->defaults[setting];
    uint8_t usual_code = (uint8_t)location_read(
        setting_location(field), controller_register(target.controller, field->opcode)->reset);
    struct error ignored; /* the panel file's reader has encoded its defaults */

    if (!program_setting_code(&entry->program, setting, code))
        return false;
    if (usual.kind != VALUE_ABSENT)
        setting_encode(target.controller, setting, usual, UINT8_MAX, &usual_code, NULL, &ignored);
    return setting == SETTING_VCOM || place_is_known(entry->origin.settings[setting]) ||
           *code != usual_code;
}

/* Names all that must go, so that one edit mends the waveform. */
static bool fail_unproved(const struct entry *entry, enum setting setting, struct error *error)
{
    struct place place = entry->origin.settings[setting];
    const char *separator = "";
    uint8_t code;

    error_set(error, STATUS_INVALID, place_is_known(place) ? place : entry->origin.band,
              "the place of '%s' in the OTP is not proved, so it cannot be set to %s; to keep the "
              "factory's, leave out ",
              setting_names[setting],
              value_text(setting, program_setting(&entry->program, setting)).text);
    for (enum setting other = 0; other < SETTING_COUNT; other++) {
        if (entry->program.target.controller->settings[other].width > 0 &&
            !otp_is_proved(entry->program.target, other) && states(entry, other, &code)) {
            error_append(error, "%s%s", separator, setting_names[other]);
            separator = ", ";
        }
    }
    error_append(error, "; or prove it with a meter (docs/otp-learning.md)");
    return false;
}

static bool patch_setting(const struct patching *patch, const struct entry *entry,
                          enum setting setting, uint8_t *slot, struct error *error)
{
    const struct controller *controller = patch->target.controller;
    const struct setting_field *field = &controller->settings[setting];
    const struct otp_slot_byte *byte = slot_byte_of_setting(patch->layout, controller, setting);
    struct location place = location_at(byte ? byte->offset : 0, field->shift, field->width);
    struct value usual = patch->target.panel->defaults[setting];
    uint8_t code;
    bool is_stated = states(entry, setting, &code);

    if (!otp_is_proved(patch->target, setting)) {
        if (is_stated && (!byte || location_read(place, slot) != code))
            return fail_unproved(entry, setting, error);
        return true;
    }
    /* An upload and the checks take the panel's default, so the OTP must. VCOM is each panel's. */
    if (!is_stated && (setting == SETTING_VCOM || usual.kind == VALUE_ABSENT))
        return true;
    if (!is_stated && !setting_encode(controller, setting, usual, UINT8_MAX, &code, NULL, error))
        return false;
    location_write(place, slot, code);
    return true;
}

static bool patch_gates_on(const struct patching *patch, const struct entry *entry, uint8_t *slot,
                           struct error *error)
{
    const struct setting_field *field = &patch->target.controller->gates_on;
    const struct otp_slot_byte *byte = slot_byte_of(patch->layout, field->opcode, field->index);
    const struct register_write *write = registers_find(&entry->program.registers, field->opcode);
    uint8_t wanted = write && field->index < write->length ? write->data[field->index] : 0;

    if (byte)
        slot[byte->offset] = wanted;
    else if (wanted != 0)
        return FAIL_AT(error, entry->origin.band,
                       "the place of 'gates_on' in the OTP is not proved, so no group can have "
                       "all gates on; remove that from the waveform");
    return true;
}

static bool patch_slot(const struct patching *patch, const struct entry *entry, size_t slot,
                       struct error *error)
{
    uint8_t *bytes = patch->image->bytes + slot_area(patch->layout, slot).offset;

    if (entry->program.mode == MODE_TRICOLOUR)
        return FAIL_AT(error, entry->origin.band,
                       "the layout was learned in black and white, and may differ in three "
                       "colours; have the driver send this waveform");
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++)
        if (patch->target.controller->settings[setting].width > 0 &&
            !patch_setting(patch, entry, setting, bytes, error))
            return false;
    if (!patch_gates_on(patch, entry, bytes, error))
        return false;
    return slot_write_tables(entry, bytes, error);
}

/* The first band that ends where none of the factory's does, or NULL. */
static const struct entry *first_misaligned(const struct patching *patch, struct series bands)
{
    for (size_t i = 0; i + 1 < bands.count; i++) {
        size_t slot = 0;

        while (slot < patch->layout->slot_count && selection_claim(patch->factory, slot).up_to_mc !=
                                                       bands.entries[i].temperatures.up_to_mc)
            slot++;
        if (slot == patch->layout->slot_count)
            return &bands.entries[i];
    }
    return NULL;
}

static bool fail_misaligned(const struct patching *patch, const struct entry *entry,
                            struct error *error)
{
    error_set(error, STATUS_INVALID, entry->origin.band,
              "the factory's bands differ in bytes that are not understood, so their edges cannot "
              "move to %s; end each band at one of ",
              quantity_text(entry->temperatures.up_to_mc, UNIT_CELSIUS).text);
    for (size_t slot = 0; slot + 1 < patch->layout->slot_count; slot++)
        error_append(
            error, "%s%s", slot ? ", " : "",
            quantity_text(selection_claim(patch->factory, slot).up_to_mc, UNIT_CELSIUS).text);
    return false;
}

/* The factory's boundaries stay where they can, so that each block keeps its temperatures. */
static bool settle_boundaries(const struct patching *patch, struct series bands,
                              struct error *error)
{
    const struct entry *misaligned = first_misaligned(patch, bands);

    if (!misaligned)
        return true;
    if (bands.count > patch->layout->slot_count)
        return FAIL_AT(error, bands.entries[patch->layout->slot_count].origin.band,
                       "only the %u block%s that the factory uses could be proved, and this band "
                       "is one more; join neighbouring bands",
                       patch->layout->slot_count, PLURAL(patch->layout->slot_count));
    if (!otp_blocks_keep_alike(patch->image, patch->factory.bytes))
        return fail_misaligned(patch, misaligned, error);
    for (size_t i = 0; i < bands.count; i++) {
        struct temperatures temperatures = bands.entries[i].temperatures;

        if (i + 1 == bands.count)
            temperatures.up_to_mc = OPEN_ABOVE;
        if (!selection_write(patch->map, patch->image->bytes, i, temperatures,
                             bands.entries[i].origin.band, error))
            return false;
    }
    return true;
}

static const struct entry *band_for(struct series bands, struct temperatures claim)
{
    const struct entry *entry = bands.entries;

    while (entry + 1 < bands.entries + bands.count && entry->temperatures.up_to_mc < claim.up_to_mc)
        entry++;
    return entry;
}

static enum otp_vcom vcom_source(struct series bands, struct value vcom)
{
    uint8_t code;

    if (vcom.kind != VALUE_ABSENT)
        return OTP_VCOM_OVERRIDE;
    for (size_t i = 0; i < bands.count; i++)
        if (!program_setting_code(&bands.entries[i].program, SETTING_VCOM, &code))
            return OTP_VCOM_DEFAULT;
    return OTP_VCOM_WAVEFORM;
}

/* Tables 1 and 2 end white, and 3 and 4 black. Which is which matters only if they differ. */
static bool depends_on_transitions(const struct patching *patch, struct bank bank)
{
    const struct otp_area *tables = patch->layout->tables;

    for (size_t slot = 0; slot < selection_reach(bank); slot++) {
        const uint8_t *block = bank.bytes + slot_area(patch->layout, slot).offset;

        for (size_t i = 1; i + 1 < LUT_MAX_TABLES; i += 2)
            if (memcmp(block + tables[i].offset, block + tables[i + 1].offset,
                       MIN(tables[i].length, tables[i + 1].length)) != 0)
                return true;
    }
    return false;
}

static void note_kept(const struct patching *patch, struct findings *notes)
{
    struct buffer names = {0};

    for (enum setting setting = 0; setting < SETTING_COUNT; setting++)
        if (patch->target.controller->settings[setting].width > 0 &&
            !otp_is_proved(patch->target, setting))
            buffer_printf(&names, "%s%s", names.length ? ", " : "", setting_names[setting]);
    findings_note(notes, NO_PLACE,
                  "the factory's bank is patched, and all that is not proved stays as it is%s%s",
                  names.length ? ": " : "", buffer_text(&names));
    buffer_free(&names);
}

bool otp_patch(struct series bands, struct value vcom, struct otp_image *image,
               struct findings *notes, struct error *error)
{
    const struct otp_map *map = image->target.controller->otp;
    const struct otp_layout *layout = otp_layout_of(image->target);
    const struct patching patch = {image->target, map, layout, bank_at(map, layout->factory, 0),
                                   image};
    struct bank bank = bank_at(map, image->bytes, 0);

    memcpy(image->bytes, layout->factory, map->bank_size);
    image->vcom = vcom_source(bands, vcom);
    if (vcom.kind != VALUE_ABSENT && !otp_require_vcom_proof(image->target, error))
        return false;
    if (!settle_boundaries(&patch, bands, error))
        return false;
    for (size_t slot = 0; slot < selection_reach(bank); slot++) {
        struct entry entry = *band_for(bands, selection_claim(bank, slot));

        if (vcom.kind != VALUE_ABSENT &&
            !program_set(&entry.program, SETTING_VCOM, vcom, notes, error))
            return false;
        if (!patch_slot(&patch, &entry, slot, error))
            return false;
    }
    note_kept(&patch, notes);
    if (layout->unproved & 1U << OTP_TRANSITIONS && depends_on_transitions(&patch, bank))
        findings_note(notes, NO_PLACE,
                      "this waveform tells ww from bw, or wb from bb. Their order in the OTP is "
                      "every related chip's, but NOT PROVED; try the first panel before a second");
    return true;
}
