#include "formats/yaml/otp_learned.h"

#include <string.h>

#include "formats/base/wrap.h"
#include "lutlib/otp/kept.h"
#include "lutlib/otp/selection.h"

#define BYTES_IN_A_LINE 24
#define TEXT_COLUMNS 90
#define TRANSITIONS "transitions"

const char *const otp_table_names[] = {
    [LANE_BB] = "bb", [LANE_BW] = "bw",     [LANE_WB] = "wb",
    [LANE_WW] = "ww", [LANE_VCOM] = "vcom", NULL,
};

/* A step of FNV-1a. */
static uint32_t mix(uint32_t sum, unsigned value)
{
    return (sum ^ value) * 0x01000193;
}

/*
 * A burn copies the bank unread, and a wrong place for VCOM or a swap of two tables changes no
 * band's time, so nothing else would notice a slip of the keyboard. The rails are the user's to
 * place.
 */
static uint32_t checksum(const struct controller *controller, const struct otp_layout *layout)
{
    static const enum setting learned[] = {SETTING_FRAME_RATE, SETTING_VCOM};
    uint32_t sum = 0x811c9dc5;

    for (size_t i = 0; i < controller->otp->bank_size; i++)
        sum = mix(sum, layout->factory[i]);
    sum = mix(mix(sum, layout->start), layout->stride);
    for (size_t i = 0; i < LUT_MAX_TABLES; i++)
        sum = mix(mix(sum, layout->tables[i].offset), layout->tables[i].length);
    for (size_t i = 0; i < ARRAY_SIZE(learned); i++) {
        const struct otp_slot_byte *byte = slot_byte_of_setting(layout, controller, learned[i]);

        sum = mix(sum, byte ? byte->offset : OTP_MAX_BLOCK_BYTES);
    }
    return sum;
}

static bool read_lines(const struct node *lines, const struct otp_map *map, uint8_t *bank,
                       struct error *error)
{
    size_t filled = 0;

    NODE_EACH (line, lines) {
        const char *text = "";
        size_t length;

        if (!node_text(line, &text, error) ||
            !hex_parse(text, line->place, bank + filled, map->maker.offset - filled, &length,
                       error))
            return false;
        filled += length;
    }
    return true;
}

bool otp_factory_read(const struct node *node, const struct otp_map *map, struct otp_layout *layout,
                      struct error *error)
{
    const struct node *lines = node_find(node, "factory");

    if (!lines && !node_find(node, "checksum"))
        return true;
    memset(layout->factory, map->blank, map->bank_size);
    if (!node_require(node, "factory", &lines, error) || !node_expect(lines, NODE_LIST, error) ||
        !read_lines(lines, map, layout->factory, error))
        return false;

    struct bank bank = bank_at(map, layout->factory, 0);
    if (otp_live_bank(map, bank.bytes, map->bank_size) < 0 || selection_has_holes(bank))
        return FAIL_AT(error, lines->place,
                       "this is no bank that a chip would use; run 'epdprog otp learn' again");
    layout->has_factory = true;
    layout->slot_count = (uint8_t)selection_reach(bank);
    return true;
}

static bool read_unproved(const struct node *list, struct otp_layout *layout, struct error *error)
{
    const char *names[SETTING_COUNT + 2] = {[OTP_TRANSITIONS] = TRANSITIONS};

    memcpy(names, setting_names, SETTING_COUNT * sizeof(*names));
    if (!node_expect(list, NODE_LIST, error))
        return false;
    NODE_EACH (name, list) {
        int index = 0;

        if (!node_choice(name, names, &index, error))
            return false;
        layout->unproved |= 1U << index;
    }
    return true;
}

/* It is for people to read. */
static bool check_evidence(const struct node *evidence, struct error *error)
{
    if (!node_expect(evidence, NODE_MAPPING, error))
        return false;
    for (const struct node *each = evidence ? evidence->first : NULL; each; each = each->next)
        if (!node_expect(each, NODE_SCALAR, error))
            return false;
    return true;
}

static bool check_checksum(const struct node *node, const struct controller *controller,
                           const struct otp_layout *layout, struct error *error)
{
    const struct node *sum;
    int64_t stated = 0;

    if (!node_require(node, "checksum", &sum, error) ||
        !node_integer(sum, 0, UINT32_MAX, &stated, error))
        return false;
    if (stated != checksum(controller, layout))
        return FAIL_AT(error, sum->place,
                       "the places or the factory's bytes are not those that were read from the "
                       "panel; restore the file, or run 'epdprog otp learn' again");
    return true;
}

static bool check_id_place(const struct node *node, const struct otp_map *map,
                           const struct otp_layout *layout, struct error *error)
{
    if (bank_area_is_blank(bank_at(map, layout->factory, 0), layout->user_id))
        return true;
    return FAIL_AT(error, node_find(node, "user_id")->place,
                   "the factory's bank has data there; move the user ID to blank bytes");
}

static bool check_own_fit(const struct node *node, const struct controller *controller,
                          const struct otp_layout *layout, struct error *error)
{
    struct panel panel = {.controller = controller, .otp_layout = *layout};

    if (otp_require_fit((struct target){controller, &panel}, layout->factory, error))
        return true;
    return FAIL_AT(error, node->key_place,
                   "the factory's bytes do not fit these places; restore the file, or run 'epdprog "
                   "otp learn' again");
}

bool otp_proofs_read(const struct node *node, const struct controller *controller,
                     struct otp_layout *layout, struct error *error)
{
    const struct node *unproved = node_find(node, "unproved");
    const struct node *fixed = node_find(node, "fixed");

    if (!check_evidence(node_find(node, "evidence"), error))
        return false;
    if (!layout->has_factory)
        return !unproved || FAIL_AT(error, unproved->key_place,
                                    "what is unproved stays the factory's, so this needs "
                                    "'factory'; let 'epdprog otp learn' write both");
    if (fixed)
        return FAIL_AT(error, fixed->key_place,
                       "the factory's bytes fill what the layout does not name; remove 'fixed'");
    return node_require(node, "unproved", &unproved, error) &&
           read_unproved(unproved, layout, error) &&
           check_checksum(node, controller, layout, error) &&
           check_id_place(node, controller->otp, layout, error) &&
           check_own_fit(node, controller, layout, error);
}

static void write_places(struct buffer *out, const struct controller *controller,
                         const struct otp_layout *layout)
{
    const struct layout *lut = controller->layout;
    const char *separator = "";

    buffer_printf(out, "  start: 0x%03x\n  stride: %u\n  tables:\n", layout->start, layout->stride);
    for (size_t i = 0; i < lut->table_count; i++)
        buffer_printf(out, "    %s: {at: %u, length: %u}\n", otp_table_names[lut->tables[i].lane],
                      layout->tables[i].offset, layout->tables[i].length);
    buffer_puts(out, "  settings: {");
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        const struct otp_slot_byte *byte = slot_byte_of_setting(layout, controller, setting);

        if (byte) {
            buffer_printf(out, "%s%s: %u", separator, setting_names[setting], byte->offset);
            separator = ", ";
        }
    }
    buffer_puts(out, "}\n");
    if (layout->user_id.length > 0)
        buffer_printf(out, "  user_id: {at: 0x%03x, length: %u}\n", layout->user_id.offset,
                      layout->user_id.length);
}

static void write_unproved(struct buffer *out, const struct otp_layout *layout)
{
    const char *separator = "";

    buffer_puts(out, "  unproved: [");
    for (unsigned field = 0; field <= OTP_TRANSITIONS; field++) {
        if (layout->unproved & 1U << field) {
            buffer_printf(out, "%s%s", separator,
                          field == OTP_TRANSITIONS ? TRANSITIONS : setting_names[field]);
            separator = ", ";
        }
    }
    buffer_puts(out, "]\n");
}

/* The blank bytes at the end go without saying. */
static void write_factory(struct buffer *out, const struct otp_map *map, const uint8_t *bank)
{
    size_t end = map->maker.offset;

    while (end > 0 && bank[end - 1] == map->blank)
        end--;
    buffer_puts(out, "  factory:\n");
    for (size_t at = 0; at < end; at += BYTES_IN_A_LINE) {
        buffer_puts(out, "    - \"");
        buffer_put_hex(out, bank + at, MIN(BYTES_IN_A_LINE, end - at));
        buffer_printf(out, "\"  # 0x%03zx\n", at);
    }
}

void otp_learned_write(struct buffer *out, const struct controller *controller,
                       const struct otp_layout *layout, const struct otp_evidence *evidence,
                       size_t evidence_count)
{
    struct buffer line = {0};

    buffer_puts(out, "otp_layout:\n");
    write_places(out, controller, layout);
    write_unproved(out, layout);
    buffer_puts(out, "  evidence:\n");
    for (size_t i = 0; i < evidence_count; i++) {
        buffer_printf(out, "    %s: >-\n", evidence[i].field);
        for (const char *text = evidence[i].text; wrap_next_line(&text, TEXT_COLUMNS, &line);)
            buffer_printf(out, "      %s\n", buffer_text(&line));
    }
    buffer_free(&line);
    buffer_printf(out, "  checksum: 0x%08x\n", checksum(controller, layout));
    write_factory(out, controller->otp, layout->factory);
}
