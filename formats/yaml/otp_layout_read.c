#include "formats/yaml/otp_layout_read.h"

#include <string.h>

#include "formats/yaml/otp_learned.h"
#include "lutlib/base/names.h"
#include "lutlib/otp/bank.h"

/* Which bytes of a slot have been given a use. */
struct reader {
    const struct controller *controller;
    struct otp_layout *layout;
    const char *users[OTP_MAX_BANK_BYTES];
};

static bool read_number(const struct node *node, size_t least, size_t most, uint16_t *number,
                        struct error *error)
{
    int64_t value = *number;

    if (!node_integer(node, (int64_t)least, (int64_t)most, &value, error))
        return false;
    *number = (uint16_t)value;
    return true;
}

/* `12`, or `{at: 12, length: 36}`. The area comes with the usual length, or 0 if there is none. */
static bool read_area(const struct node *node, size_t room, struct otp_area *area,
                      struct error *error)
{
    static const char *const keys[] = {"at", "length", NULL};
    const struct node *at = node;
    const struct node *length = node_find(node, "length");

    if (node->kind == NODE_SCALAR && area->length > 0)
        return read_number(at, 0, room - 1, &area->offset, error);
    return node_expect_keys(node, keys, error) && node_require(node, "at", &at, error) &&
           (area->length > 0 || node_require(node, "length", &length, error)) &&
           read_number(at, 0, room - 1, &area->offset, error) &&
           read_number(length, 1, area->length ? area->length : room, &area->length, error);
}

static bool claim(struct reader *reader, const struct node *node, struct otp_area area,
                  struct error *error)
{
    if (area.offset + area.length > reader->layout->stride)
        return FAIL_AT(error, node->place,
                       "%.40s takes bytes %u to %d of a block, which has %u; mend the offset, the "
                       "length or the stride",
                       node->key, area.offset, area.offset + area.length - 1,
                       reader->layout->stride);
    for (size_t at = area.offset; area_has(area, at); at++) {
        if (reader->users[at])
            return FAIL_AT(error, node->place,
                           "%.40s and %.40s both take byte %zu of a block; mend an offset or give "
                           "a length, as in {at: 8, length: 36}",
                           reader->users[at], node->key, at);
        reader->users[at] = node->key;
    }
    return true;
}

static bool read_table(struct reader *reader, const struct node *node, struct error *error)
{
    const struct layout *lut = reader->controller->layout;
    size_t table = 0;
    int lane;

    if (!names_choose(otp_table_names, "table", node->key, node->key_place, &lane, error))
        return false;
    while (table < lut->table_count && (int)lut->tables[table].lane != lane)
        table++;
    if (table == lut->table_count)
        return FAIL_AT(error, node->key_place, "the %s has no %s table; remove it",
                       reader->controller->name, otp_table_names[lane]);

    struct otp_area *area = &reader->layout->tables[table];
    unsigned group_bytes = MAX(1U, lut->tables[table].length / (unsigned)lut->tables[table].groups);
    area->length = lut->tables[table].length;
    if (!read_area(node, reader->layout->stride, area, error))
        return false;
    if (area->length % group_bytes != 0 && area->length != lut->tables[table].length)
        return FAIL_AT(error, node->place, "%u bytes are not whole groups; use a multiple of %u",
                       area->length, group_bytes);
    return claim(reader, node, *area, error);
}

static bool read_setting(struct reader *reader, const struct node *node, struct error *error)
{
    const struct controller *controller = reader->controller;
    struct otp_layout *layout = reader->layout;
    const char *names[SETTING_COUNT + 2] = {[SETTING_COUNT] = "gates_on"};
    struct otp_slot_byte byte = {.opcode = controller->gates_on.opcode,
                                 .index = controller->gates_on.index};
    bool exists = controller->gates_on.width > 0;
    int setting;

    memcpy(names, setting_names, SETTING_COUNT * sizeof(*names));
    if (!names_choose(names, "setting", node->key, node->key_place, &setting, error))
        return false;
    if (setting < SETTING_COUNT) {
        byte.opcode = controller->settings[setting].opcode;
        byte.index = controller->settings[setting].index;
        exists = controller->settings[setting].width > 0;
    }
    if (!exists)
        return FAIL_AT(error, node->key_place, "the %s has no register for %s; remove it",
                       controller->name, names[setting]);
    if (slot_byte_of(layout, byte.opcode, byte.index))
        return FAIL_AT(error, node->key_place,
                       "%s shares its byte with a setting above, which places both; remove it",
                       names[setting]);
    if (!read_number(node, 0, layout->stride - 1U, &byte.offset, error))
        return false;
    layout->bytes[layout->byte_count++] = byte;
    return claim(reader, node, (struct otp_area){byte.offset, 1}, error);
}

/* `7: "00"`: bytes from an offset on. */
static bool read_fixed(struct reader *reader, const struct node *node, struct error *error)
{
    struct otp_layout *layout = reader->layout;
    uint8_t bytes[OTP_MAX_BLOCK_BYTES];
    const char *text = "";
    size_t length;
    int64_t at;

    if (!integer_parse(node->key, 0, layout->stride - 1, node->key_place, &at, error) ||
        !node_text(node, &text, error) ||
        !hex_parse(text, node->place, bytes, sizeof(bytes), &length, error))
        return false;
    if (length == 0)
        return FAIL_AT(error, node->place, "give the bytes in hex, as in \"00\"");
    if (!claim(reader, node, (struct otp_area){(uint16_t)at, (uint16_t)length}, error))
        return false;
    memcpy(layout->fixed + at, bytes, length);
    memset(layout->is_fixed + at, true, length);
    return true;
}

static bool read_blocks(const struct node *node, const struct otp_map *map,
                        struct otp_layout *layout, struct error *error)
{
    const struct node *start;
    const struct node *stride;

    if (!node_require(node, "start", &start, error) ||
        !node_require(node, "stride", &stride, error) ||
        !read_number(start, 0, map->bank_size, &layout->start, error) ||
        !read_number(stride, 1, OTP_MAX_BLOCK_BYTES, &layout->stride, error))
        return false;
    if (layout->start < header_size(map))
        return FAIL_AT(error, start->place,
                       "0x%03x is in the header; blocks start at 0x%03zx or later", layout->start,
                       header_size(map));
    unsigned slots = (unsigned)layout_slot_count(map, layout);
    unsigned end = layout->start + slots * layout->stride;
    if (end > map->maker.offset)
        return FAIL_AT(error, stride->place,
                       "%u blocks of %u bytes would pass 0x%03x, where the chip maker's area "
                       "starts, by %u bytes; mend the start or the stride",
                       slots, layout->stride, map->maker.offset, end - map->maker.offset);
    return true;
}

/* In the header's or the maker's bytes, or in a field of any block. */
static bool is_taken(const struct reader *reader, size_t offset)
{
    const struct otp_map *map = reader->controller->otp;
    const struct otp_layout *layout = reader->layout;
    struct otp_area blocks = {layout->start,
                              (uint16_t)(layout_slot_count(map, layout) * layout->stride)};

    return offset < header_size(map) || offset >= map->maker.offset ||
           (area_has(blocks, offset) && reader->users[(offset - layout->start) % layout->stride]);
}

static bool read_user_id(struct reader *reader, const struct node *node, struct error *error)
{
    struct otp_area *area = &reader->layout->user_id;

    if (!read_area(node, reader->controller->otp->bank_size, area, error))
        return false;
    if (area->length > OTP_MAX_USER_ID_BYTES)
        return FAIL_AT(error, node->place, "a user ID has at most %d bytes; shorten it",
                       OTP_MAX_USER_ID_BYTES);
    for (size_t at = area->offset; area_has(*area, at); at++)
        if (is_taken(reader, at))
            return FAIL_AT(error, node->place,
                           "byte 0x%03zx belongs to the header, a block or the chip maker; move "
                           "the user ID to bytes that nothing uses",
                           at);
    return true;
}

static bool read_fields(struct reader *reader, const struct node *node, struct error *error)
{
    const struct node *settings = node_find(node, "settings");
    const struct node *user_id = node_find(node, "user_id");
    const struct node *fixed = node_find(node, "fixed");
    const struct node *tables;

    if (!node_require(node, "tables", &tables, error) ||
        !node_expect(tables, NODE_MAPPING, error) || !node_expect(settings, NODE_MAPPING, error) ||
        !node_expect(fixed, NODE_MAPPING, error))
        return false;
    if (tables->count == 0)
        return FAIL_AT(error, tables->place, "no table has a place; give them, as in {vcom: 8}");
    NODE_EACH (table, tables)
        if (!read_table(reader, table, error))
            return false;
    for (const struct node *each = settings ? settings->first : NULL; each; each = each->next)
        if (!read_setting(reader, each, error))
            return false;
    for (const struct node *each = fixed ? fixed->first : NULL; each; each = each->next)
        if (!read_fixed(reader, each, error))
            return false;
    return !user_id || read_user_id(reader, user_id, error);
}

bool otp_layout_read(const struct node *node, const struct controller *controller,
                     struct otp_layout *layout, struct error *error)
{
    static const char *const keys[] = {"start",    "stride",  "tables",   "settings",
                                       "fixed",    "user_id", "unproved", "evidence",
                                       "checksum", "factory", NULL};

    if (!node)
        return true;
    if (!otp_require_map(controller, error)) {
        error->place = node->key_place;
        return false;
    }
    if (controller->otp->layout.given)
        return FAIL_AT(error, node->key_place,
                       "the %s's datasheet gives its OTP layout; remove otp_layout",
                       controller->name);

    struct reader reader = {.controller = controller, .layout = layout};
    *layout = (struct otp_layout){.given = true};
    return node_expect_keys(node, keys, error) &&
           otp_factory_read(node, controller->otp, layout, error) &&
           read_blocks(node, controller->otp, layout, error) && read_fields(&reader, node, error) &&
           otp_proofs_read(node, controller, layout, error);
}
