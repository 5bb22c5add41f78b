#include "programmer/otp/contents.h"

#include <stdio.h>
#include <string.h>

#include "lutlib/otp/kept.h"

#define BUILT_IN_VCOM_BITS 0x3f /* IL0323 p39 */

const uint8_t *contents_live_bank(const struct otp_contents *contents, const struct otp_map *map)
{
    if (contents->otp_length == 0 || otp_live_bank(map, contents->otp, contents->otp_length) < 0)
        return NULL;
    return contents_main_bank(contents, map);
}

bool is_blank(const uint8_t *bytes, size_t length, uint8_t blank)
{
    for (size_t i = 0; i < length; i++)
        if (bytes[i] != blank)
            return false;
    return true;
}

size_t id_capacity(struct target target)
{
    const struct otp_map *map = target.controller->otp;

    if (map && map->id_cell_bytes)
        return map->id_cell_bytes;
    if (otp_spare_id(target).length > 0)
        return otp_spare_id(target).length;
    return otp_layout_of(target) ? otp_layout_of(target)->user_id.length : 0;
}

bool spare_id_is_free(const struct otp_contents *contents, struct target target)
{
    const struct otp_map *map = target.controller->otp;
    size_t bank = map->spare_id.offset / map->bank_size;

    return contents->otp[bank * map->bank_size + map->defaults.offset] == map->blank;
}

void keep_idle_defaults(uint8_t *wanted, const uint8_t *bank, struct target target)
{
    struct otp_area area = target.controller->otp->defaults;

    if (otp_spare_id(target).length > 0 && wanted[area.offset] != OTP_CHECK_CODE &&
        bank[area.offset] != OTP_CHECK_CODE)
        memcpy(wanted + area.offset, bank + area.offset, area.length);
}

uint8_t id_blank_byte(struct target target)
{
    return target.controller->otp ? target.controller->otp->blank : 0;
}

struct id_text id_hex(const uint8_t *bytes, size_t length)
{
    struct id_text hex = {{0}};

    for (size_t i = 0; i < MIN(length, ID_MAX_BYTES); i++)
        sprintf(hex.text + 2 * i, "%02x", bytes[i]);
    return hex;
}

/* The length without the padding if the rest is printable ASCII, otherwise 0. */
static size_t id_text_length(const uint8_t *bytes, size_t length)
{
    while (length > 0 && (bytes[length - 1] == 0x00 || bytes[length - 1] == 0xff))
        length--;
    for (size_t i = 0; i < length; i++)
        if (bytes[i] < ' ' || bytes[i] > '~')
            return 0;
    return length;
}

struct id_text id_text(const uint8_t *bytes, size_t length)
{
    struct id_text shown = id_hex(bytes, length);
    size_t characters = id_text_length(bytes, length);

    if (characters > 0)
        snprintf(shown.text, sizeof(shown.text), "\"%.*s\"", (int)characters, (const char *)bytes);
    return shown;
}

struct id_spelling id_spell(const struct user_id *id)
{
    struct id_spelling spelling = {0};

    memcpy(spelling.hex, id_hex(id->bytes, id->length).text, sizeof(spelling.hex));
    memcpy(spelling.text, id->bytes, id_text_length(id->bytes, id->length));
    return spelling;
}

struct value vcom_of_code(const struct controller *controller, uint8_t code)
{
    struct value value = {.kind = VALUE_PHYSICAL};

    if (!scale_read(controller->settings[SETTING_VCOM].scale, code, &value.number))
        value = (struct value){.kind = VALUE_CODE, .number = code};
    return value;
}

size_t bank_vcoms(struct target target, const uint8_t *bank, uint8_t codes[OTP_MAX_SLOTS])
{
    size_t offsets[OTP_MAX_SLOTS];
    size_t slots = otp_layout_of(target) ? otp_vcom_offsets(target, bank, offsets) : 0;
    size_t count = 0;

    for (size_t i = 0; i < slots; i++)
        if (bank[offsets[i]] != target.controller->otp->blank &&
            !memchr(codes, bank[offsets[i]], count))
            codes[count++] = bank[offsets[i]];
    return count;
}

bool bank_vcom(struct target target, const uint8_t *bank, uint8_t *code)
{
    uint8_t codes[OTP_MAX_SLOTS] = {0};
    size_t count = bank_vcoms(target, bank, codes);

    *code = codes[0];
    return count == 1;
}

bool contents_lack_option(const struct otp_contents *contents, const struct otp_map *map)
{
    return contents->has_cells && contents->otp_length > 0 &&
           is_blank(contents->option, sizeof(contents->option), map->blank) &&
           otp_needs_display_modes(map, contents->otp);
}

const uint8_t *contents_main_bank(const struct otp_contents *contents, const struct otp_map *map)
{
    return contents->otp + otp_main_bank(map, contents->otp, contents->otp_length) * map->bank_size;
}

bool contents_require_fit(const struct otp_contents *contents, struct target target,
                          struct error *error)
{
    if (!otp_panel_layout(target))
        return true;

    const uint8_t *bank = contents_live_bank(contents, target.controller->otp);
    if (!bank || otp_require_fit(target, bank, error))
        return true;
    error->status = STATUS_INVALID;
    return false;
}

static void read_id(const struct otp_contents *contents, struct target target, bool is_misfit,
                    struct user_id *id)
{
    const struct otp_map *map = target.controller->otp;
    bool is_spare = otp_spare_id(target).length > 0;

    if (!is_spare && !is_misfit)
        memcpy(id->bytes, contents_main_bank(contents, map) + otp_layout_of(target)->user_id.offset,
               id->length);
    else if (is_spare && spare_id_is_free(contents, target))
        memcpy(id->bytes, contents->otp + map->spare_id.offset, id->length);
    else
        memset(id->bytes, map->blank, id->length);
}

static void summarise_otp(const struct otp_contents *contents, struct target target,
                          struct otp_summary *summary)
{
    const struct otp_map *map = target.controller->otp;
    const uint8_t *bank = contents_main_bank(contents, map);
    uint8_t codes[OTP_MAX_SLOTS] = {0};
    struct error ignored;

    summary->is_misfit = !contents_require_fit(contents, target, &ignored);

    size_t count = summary->is_misfit ? 0 : bank_vcoms(target, bank, codes);
    summary->has_waveform =
        map->check_code.length > 0
            ? otp_live_bank(map, contents->otp, contents->otp_length) >= 0
            : !is_blank(bank + map->selectors, map->bank_size - map->selectors, map->blank);
    summary->vcom_is_built_in = !summary->has_waveform && otp_has_built_in_vcom(map, bank);
    summary->has_vcom = count > 0 || summary->vcom_is_built_in;
    summary->vcom_varies = count > 1 && !summary->vcom_is_built_in;
    summary->vcom_code =
        summary->vcom_is_built_in ? bank[map->built_in_vcom] & BUILT_IN_VCOM_BITS : codes[0];
    if (!contents->has_cells && summary->id.length > 0)
        read_id(contents, target, summary->is_misfit, &summary->id);
}

void contents_summarise(const struct otp_contents *contents, struct target target,
                        struct otp_summary *summary)
{
    *summary = (struct otp_summary){0};
    if (contents->otp_length == 0 && !contents->has_cells)
        return;
    summary->id.length = id_capacity(target);
    if (contents->otp_length > 0)
        summarise_otp(contents, target, summary);
    if (contents->has_cells)
        memcpy(summary->id.bytes, contents->id_cell, ID_CELL_BYTES);
    if (contents->vcom_cell) {
        summary->has_vcom = true;
        summary->vcom_varies = false;
        summary->vcom_code = contents->vcom_cell;
    }
    if (summary->has_vcom)
        summary->vcom = vcom_of_code(target.controller, summary->vcom_code);
    summary->has_id = !is_blank(summary->id.bytes, summary->id.length, id_blank_byte(target));
}

void contents_put_bytes(struct buffer *out, const struct otp_contents *contents)
{
    buffer_append(out, contents->otp, contents->otp_length);
    if (!contents->has_cells)
        return;
    buffer_append(out, contents->option, sizeof(contents->option));
    buffer_append(out, contents->id_cell, sizeof(contents->id_cell));
    buffer_put(out, contents->vcom_cell);
}

static void compare_byte(struct difference *difference, const char *area, size_t at, uint8_t found,
                         uint8_t wanted)
{
    if (found != wanted && difference->count++ == 0)
        snprintf(difference->text, sizeof(difference->text), "%s byte 0x%03zx is %02x, not %02x",
                 area, at, found, wanted);
}

struct difference contents_compare(const struct otp_contents *found,
                                   const struct otp_contents *wanted, struct target target)
{
    const struct otp_map *map = target.controller->otp;
    struct difference difference = {0};

    for (size_t i = 0; i < wanted->otp_length; i++)
        if (!map || map->maker.length == 0 || i % map->bank_size < map->maker.offset)
            compare_byte(&difference, "OTP", i, found->otp[i], wanted->otp[i]);
    for (size_t i = 0; i < sizeof(wanted->option); i++)
        compare_byte(&difference, "display option", i, found->option[i], wanted->option[i]);
    for (size_t i = 0; i < sizeof(wanted->id_cell); i++)
        compare_byte(&difference, "user ID", i, found->id_cell[i], wanted->id_cell[i]);
    compare_byte(&difference, "VCOM cell", 0, found->vcom_cell, wanted->vcom_cell);

    size_t used = strlen(difference.text);
    if (difference.count > 1)
        snprintf(difference.text + used, sizeof(difference.text) - used, ", and %zu more differ",
                 difference.count - 1);
    return difference;
}
