#include "lutlib/otp/bank.h"

struct bank bank_at(const struct otp_map *map, const uint8_t *bytes, size_t index)
{
    return (struct bank){map, bytes + index * map->bank_size, index * map->bank_size};
}

struct bank bank_of(const struct document *document)
{
    const struct otp_map *map = document->target.controller->otp;

    return bank_at(map, document->otp, otp_main_bank(map, document->otp, document->otp_length));
}

bool bank_area_is_blank(struct bank bank, struct otp_area area)
{
    for (size_t i = 0; i < area.length; i++)
        if (bank.bytes[area.offset + i] != bank.map->blank)
            return false;
    return true;
}

/* The maker's area is programmed before a chip is sold. */
bool bank_is_blank(struct bank bank)
{
    for (size_t i = 0; i < bank.map->bank_size; i++)
        if (bank.bytes[i] != bank.map->blank && !area_has(bank.map->maker, i))
            return false;
    return true;
}

struct place bank_place(struct bank bank, size_t offset)
{
    return place_at_offset(bank.offset + offset);
}

bool area_has(struct otp_area area, size_t offset)
{
    return offset >= area.offset && offset - area.offset < area.length;
}

struct otp_area slot_area(const struct otp_layout *layout, size_t slot)
{
    return (struct otp_area){(uint16_t)(layout->start + slot * layout->stride), layout->stride};
}

bool slot_has_field(const struct otp_layout *layout, size_t offset)
{
    for (size_t i = 0; i < layout->byte_count; i++)
        if (layout->bytes[i].offset == offset)
            return true;
    for (size_t i = 0; i < LUT_MAX_TABLES; i++)
        if (area_has(layout->tables[i], offset))
            return true;
    return false;
}

size_t layout_slot_count(const struct otp_map *map, const struct otp_layout *layout)
{
    return layout->slot_count ? layout->slot_count : map->slot_count;
}

size_t header_size(const struct otp_map *map)
{
    return (size_t)map->defaults.offset + map->defaults.length;
}

const struct otp_slot_byte *slot_byte_of(const struct otp_layout *layout, uint8_t opcode,
                                         size_t index)
{
    for (size_t i = 0; i < layout->byte_count; i++)
        if (layout->bytes[i].opcode == opcode && layout->bytes[i].index == index)
            return &layout->bytes[i];
    return NULL;
}

const struct otp_slot_byte *slot_byte_of_setting(const struct otp_layout *layout,
                                                 const struct controller *controller,
                                                 enum setting setting)
{
    const struct setting_field *field = &controller->settings[setting];

    if (setting == SETTING_FRAME_RATE && controller->line_clock)
        return slot_byte_of(layout, controller->line_clock->dummy_opcode, 0);
    return field->width ? slot_byte_of(layout, field->opcode, field->index) : NULL;
}

enum otp_form otp_form_of(const struct controller *controller, size_t length)
{
    const struct otp_map *map = controller->otp;

    if (map && length == map->bank_size)
        return OTP_FORM_IMAGE;
    if (map && map->readable && length == (size_t)map->bank_count * map->bank_size)
        return OTP_FORM_DUMP;
    return OTP_FORM_NONE;
}

/* The index of the bank that the chip tries in the given turn. */
static size_t bank_in_turn(const struct otp_map *map, size_t length, size_t turn)
{
    return (map->first_bank + turn) % (length / map->bank_size);
}

int otp_live_bank(const struct otp_map *map, const uint8_t *bytes, size_t length)
{
    for (size_t turn = 0; turn < length / map->bank_size; turn++) {
        size_t index = bank_in_turn(map, length, turn);

        if (map->check_code.length == 0 ||
            bank_at(map, bytes, index).bytes[map->check_code.offset] == OTP_CHECK_CODE)
            return (int)index;
    }
    return -1;
}

size_t otp_main_bank(const struct otp_map *map, const uint8_t *bytes, size_t length)
{
    int live = otp_live_bank(map, bytes, length);

    if (live >= 0)
        return (size_t)live;
    for (size_t turn = 0; turn < length / map->bank_size; turn++)
        if (!bank_is_blank(bank_at(map, bytes, bank_in_turn(map, length, turn))))
            return bank_in_turn(map, length, turn);
    return 0;
}

const struct otp_layout *otp_layout_of(struct target target)
{
    const struct otp_map *map = target.controller->otp;

    if (map && map->layout.given)
        return &map->layout;
    if (map && target.panel && target.panel->otp_layout.given)
        return &target.panel->otp_layout;
    return NULL;
}

const struct otp_layout *otp_panel_layout(struct target target)
{
    const struct otp_layout *layout = otp_layout_of(target);

    return layout && !target.controller->otp->layout.given ? layout : NULL;
}

bool otp_is_learned(struct target target)
{
    return otp_layout_of(target) && otp_layout_of(target)->has_factory;
}

bool otp_is_proved(struct target target, enum setting setting)
{
    const struct otp_layout *layout = otp_layout_of(target);

    return layout && slot_byte_of_setting(layout, target.controller, setting) &&
           !(layout->unproved & 1U << setting);
}

struct otp_area otp_spare_id(struct target target)
{
    const struct otp_layout *layout = otp_layout_of(target);

    if (!target.controller->otp || (layout && layout->user_id.length > 0))
        return (struct otp_area){0};
    return target.controller->otp->spare_id;
}

bool otp_require_map(const struct controller *controller, struct error *error)
{
    const char *separator = ": ";

    if (controller->otp)
        return true;
    error_set(error, STATUS_INVALID, NO_PLACE,
              "OTP images are not supported for the %s yet, so send its LUT from the driver; the "
              "chips that have them are",
              controller->name);
    for (const struct controller *const *other = controllers; *other; other++) {
        if ((*other)->otp) {
            error_append(error, "%s%s", separator, (*other)->name);
            separator = ", ";
        }
    }
    return false;
}

bool otp_require_layout(struct target target, struct error *error)
{
    if (!otp_require_map(target.controller, error))
        return false;
    if (otp_layout_of(target))
        return true;
    return FAIL(error, STATUS_INVALID,
                "the layout of the %s's temperature blocks is not documented, and is not guessed; "
                "let 'epdprog otp learn' write a panel file with its otp_layout (see "
                "docs/otp-learning.md), or clone a programmed panel with 'epdprog otp dump' and "
                "'epdprog otp burn'",
                target.controller->name);
}

bool otp_require_entries(const struct document *document, struct error *error)
{
    if (!document->otp || document->entry_count > 0)
        return true;
    if (!otp_require_map(document->target.controller, error))
        return false;
    if (bank_is_blank(bank_of(document)))
        return FAIL(error, STATUS_INVALID, "the OTP is blank: it holds no waveform");
    if (!otp_require_layout(document->target, error))
        return false;
    return FAIL(error, STATUS_INVALID,
                "no temperature selects any of the OTP's waveforms; 'epdwave check' says why");
}
