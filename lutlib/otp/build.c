/* From documents to the image of one bank. */
#include <string.h>

#include "lutlib/otp/display_modes.h"
#include "lutlib/otp/kept.h"
#include "lutlib/otp/patch.h"
#include "lutlib/otp/selection.h"
#include "lutlib/otp/slot.h"
#include "lutlib/otp/version.h"

/* One waveform. An image has one, or one for each display mode. */
struct part {
    const struct otp_source *source;
    const struct entry *entries;
    size_t count;
};

#define MAX_PARTS 2

struct builder {
    const struct otp_map *map;
    const struct otp_layout *layout;
    struct value vcom;
    struct otp_image *image;
    size_t next_slot;
};

static bool blame(const struct otp_source *source, struct error *error)
{
    if (source->path)
        error_name_file(error, source->path);
    return false;
}

static bool add_part(const struct otp_map *map, struct part parts[MAX_PARTS], struct part part,
                     struct error *error)
{
    const struct entry *first = &part.entries[0];
    bool mode2 = is_display_mode2(map, first->program.mode);

    for (size_t i = 1; i < part.count; i++)
        if (part.entries[i].program.mode != first->program.mode)
            return FAIL_AT(error, part.entries[i].origin.band,
                           "this band is %s and the first %s, but a driver cannot tell which one "
                           "the chip selects; give all bands the same kind of rows",
                           mode_names[part.entries[i].program.mode],
                           mode_names[first->program.mode]);
    if (parts[mode2].count == 0) {
        parts[mode2] = part;
        return true;
    }
    if (!map->has_display_modes)
        return FAIL_AT(error, first->origin.band,
                       "a bank of the %s holds one waveform, and this is a second; put the full "
                       "one in the OTP and send the other from the driver",
                       first->program.target.controller->name);
    return FAIL_AT(error, first->origin.band,
                   "this is a second waveform for display mode %d, and the chip could select only "
                   "one; an image holds one with to_* rows (mode 1) and one with *_to_* rows "
                   "(mode 2)",
                   1 + mode2);
}

static bool admit(const struct document *document, struct target target, struct error *error)
{
    const struct panel *panel = document->target.panel;

    if (document->target.controller != target.controller)
        return FAIL(error, STATUS_INVALID,
                    "this is for the %s, but the image is for the %s; move it with --for",
                    document->target.controller->name, target.controller->name);
    if (panel && target.panel && strcmp(panel->name, target.panel->name) != 0)
        return FAIL(error, STATUS_INVALID,
                    "this is for the %s, but the image is for the %s; move it with --for",
                    panel->name, target.panel->name);
    if (document->otp)
        return FAIL(error, STATUS_INVALID,
                    "this is a whole OTP image, which cannot be joined with other waveforms; "
                    "decode it first");
    if (!otp_require_layout(document->target, error))
        return false;

    const struct arrival *arrival = &document->entries[0].origin.tables[0];
    /* An image that was cut short would otherwise pass for a LUT with bytes to spare. */
    if (arrival->length > 2 * arrival->expected)
        return FAIL(error, STATUS_INVALID,
                    "%zu bytes are neither a LUT (%zu) nor an OTP image (%u); check --for, and "
                    "that the file is whole",
                    arrival->length, arrival->expected, target.controller->otp->bank_size);
    return true;
}

static bool add_source(const struct otp_source *source, struct target target,
                       struct part parts[MAX_PARTS], struct error *error)
{
    const struct document *document = source->document;

    if (!admit(document, target, error))
        return false;
    for (size_t i = 0; i < document_waveform_count(document); i++) {
        struct series series = document_series(document, i);
        struct part part = {source, series.entries, series.count};

        if (!add_part(target.controller->otp, parts, part, error))
            return false;
    }
    return true;
}

/* Where the chip always selects something, the outer bands serve the temperatures beyond them. */
static bool widen(const struct part *part, size_t index, struct temperatures *temperatures,
                  struct error *error)
{
    const struct entry *entry = &part->entries[index];
    const char *chip = entry->program.target.controller->name;

    if (index > 0 && temperatures->above_mc != entry[-1].temperatures.up_to_mc)
        return FAIL_AT(error, entry->origin.band,
                       "the %s always selects a waveform, so bands cannot leave a gap from %s to "
                       "%s; remove 'above' or add a band",
                       chip, quantity_text(entry[-1].temperatures.up_to_mc, UNIT_CELSIUS).text,
                       quantity_text(temperatures->above_mc, UNIT_CELSIUS).text);
    if (index == 0 && temperatures->above_mc != OPEN_BELOW) {
        findings_note(part->source->notes, entry->origin.band,
                      "the %s always selects a waveform, so this band also serves %s and below",
                      chip, quantity_text(temperatures->above_mc, UNIT_CELSIUS).text);
        temperatures->above_mc = OPEN_BELOW;
    }
    if (index + 1 == part->count && temperatures->up_to_mc != OPEN_ABOVE) {
        findings_note(part->source->notes, entry->origin.band,
                      "the %s always selects a waveform, so this band also serves above %s", chip,
                      quantity_text(temperatures->up_to_mc, UNIT_CELSIUS).text);
        temperatures->up_to_mc = OPEN_ABOVE;
    }
    return true;
}

static bool fail_full(const struct builder *builder, const struct part *part, size_t index,
                      struct error *error)
{
    size_t surplus = part->count - index;

    return FAIL_AT(error, part->entries[index].origin.band,
                   "a bank of the %s holds %u bands in all, and this is %zu too many; join "
                   "neighbouring bands",
                   builder->image->target.controller->name, builder->map->slot_count, surplus);
}

static bool place_band(struct builder *builder, const struct part *part, size_t index,
                       struct error *error)
{
    const struct otp_map *map = builder->map;
    const struct entry *entry = &part->entries[index];
    struct otp_image *image = builder->image;
    struct temperatures temperatures = entry->temperatures;
    size_t stride = builder->layout->stride;
    uint8_t slot[OTP_MAX_BANK_BYTES];
    enum otp_vcom vcom;

    memset(slot, map->blank, stride);
    if ((selection_is_total(map) && !widen(part, index, &temperatures, error)) ||
        !slot_write(entry, builder->vcom, slot, &vcom, part->source->notes, error))
        return false;
    image->vcom = MAX(image->vcom, vcom);

    /* When slots are short, a band that repeats the fallback does without one. */
    if (map->has_fallback && index > 0 && part->count > map->slot_count &&
        memcmp(slot, image->bytes + builder->layout->start, stride) == 0)
        return true;
    if (builder->next_slot == map->slot_count)
        return fail_full(builder, part, index, error);
    size_t number = builder->next_slot++;
    memcpy(image->bytes + slot_area(builder->layout, number).offset, slot, stride);
    if (is_display_mode2(map, entry->program.mode))
        image->mode2_slots |= SLOT_BIT(number);
    return selection_write(map, image->bytes, number, temperatures, entry->origin.band, error);
}

static bool place_bands(struct builder *builder, const struct part *part, struct error *error)
{
    for (size_t i = 0; i < part->count; i++)
        if (!place_band(builder, part, i, error))
            return false;
    return true;
}

static bool patch_bands(struct builder *builder, const struct part *part, struct error *error)
{
    struct series series = {part->source->document, part->entries, part->count};

    for (size_t i = 0; i < part->count; i++) {
        struct temperatures temperatures = part->entries[i].temperatures;

        if (!widen(part, i, &temperatures, error))
            return false;
    }
    return otp_patch(series, builder->vcom, builder->image, part->source->notes, error);
}

static bool place_part(struct builder *builder, const struct part *part, struct error *error)
{
    if (!(builder->layout->has_factory ? patch_bands : place_bands)(builder, part, error))
        return false;
    return slots_note_leftovers(part->entries, part->count, part->source->notes, error);
}

static bool take_version(const struct otp_source *source, struct otp_image *image,
                         struct error *error)
{
    const struct controller *controller = image->target.controller;
    struct waveform_version version = source->document->version;

    if (version.given && !otp_keeps_version(controller->otp)) {
        findings_note(source->notes, version.place,
                      "the %s has no place for a version, so it is not burned", controller->name);
        return true;
    }
    return otp_join_versions(&image->version, version, error);
}

static bool assemble(const struct otp_source *sources, size_t count, struct value vcom,
                     struct otp_image *image, struct error *error)
{
    const struct otp_map *map = image->target.controller->otp;
    struct builder builder = {map, otp_layout_of(image->target), vcom, image, 0};
    struct part parts[MAX_PARTS] = {0};

    for (size_t i = 0; i < count; i++)
        if (!add_source(&sources[i], image->target, parts, error) ||
            !take_version(&sources[i], image, error))
            return blame(&sources[i], error);
    memset(image->bytes, map->blank, map->bank_size);
    memset(image->bytes + map->check_code.offset, OTP_CHECK_CODE, map->check_code.length);
    for (size_t i = 0; i < MAX_PARTS; i++)
        if (parts[i].count > 0 && !place_part(&builder, &parts[i], error))
            return blame(parts[i].source, error);
    otp_bank_put_version(map, image->bytes, image->version);
    return true;
}

bool otp_has_built_in_vcom(const struct otp_map *map, const uint8_t *bank)
{
    return map->built_in_vcom && bank[map->reserved.offset] == OTP_CHECK_CODE;
}

static bool replace_vcom(struct otp_image *image, struct value vcom, struct findings *notes,
                         struct error *error)
{
    const struct setting_field *field = &image->target.controller->settings[SETTING_VCOM];
    const struct otp_map *map = image->target.controller->otp;
    struct program program = {.target = image->target};
    size_t offsets[OTP_MAX_SLOTS];
    size_t count = otp_vcom_offsets(image->target, image->bytes, offsets);

    if (!otp_require_layout(image->target, error))
        return false;
    if (!otp_require_vcom_proof(image->target, error))
        return false;
    if (count == 0)
        return true;
    if (!program_set(&program, SETTING_VCOM, vcom, notes, error))
        return false;

    uint8_t code = registers_find(&program.registers, field->opcode)->data[field->index];
    for (size_t i = 0; i < count; i++)
        image->bytes[offsets[i]] = code;
    if (otp_has_built_in_vcom(map, image->bytes))
        image->bytes[map->built_in_vcom] = code;
    image->vcom = OTP_VCOM_OVERRIDE;
    return true;
}

static bool clone(const struct otp_source *source, struct value vcom, struct otp_image *image,
                  struct error *error)
{
    const struct document *document = source->document;
    const struct otp_layout *layout = otp_layout_of(image->target);
    struct bank bank = bank_of(document);

    if (bank_is_blank(bank))
        return otp_require_entries(document, error);
    memcpy(image->bytes, bank.bytes, image->length);
    memset(image->bytes + bank.map->maker.offset, bank.map->blank, bank.map->maker.length);
    if (memcmp(image->bytes, bank.bytes, image->length) != 0)
        findings_note(source->notes, NO_PLACE,
                      "the bank has data from 0x%03x on, which is taken to be the chip maker's and "
                      "is neither copied nor compared",
                      bank.map->maker.offset);
    image->cloned = true;
    image->version = document->version;
    image->mode2_slots = document->otp_mode2_slots;
    image->modes_are_guess = document->otp_modes_are_guess;
    if (!layout || slot_byte_of_setting(layout, image->target.controller, SETTING_VCOM))
        image->vcom = OTP_VCOM_CLONED;
    return vcom.kind == VALUE_ABSENT || replace_vcom(image, vcom, source->notes, error);
}

bool otp_build(const struct otp_source *sources, size_t count, struct value vcom,
               struct otp_image *image, struct error *error)
{
    *image = (struct otp_image){.target = sources[0].document->target};
    if (!otp_require_map(image->target.controller, error))
        return blame(&sources[0], error);
    image->length = image->target.controller->otp->bank_size;
    if (count == 1 && sources[0].document->otp)
        return clone(&sources[0], vcom, image, error) || blame(&sources[0], error);
    return assemble(sources, count, vcom, image, error);
}
