#include "formats/yaml/band_read.h"

#include <stdlib.h>
#include <string.h>

#include "formats/yaml/row_read.h"
#include "formats/yaml/settings_read.h"
#include "lutlib/base/names.h"

static bool read_rates(const struct node *node, struct band *band, struct error *error)
{
    if (!node)
        return true;
    band->group_rate_count = 0;
    if (node->kind != NODE_LIST)
        return value_read(node, SETTING_FRAME_RATE, &band->settings[SETTING_FRAME_RATE], error);
    if (node->count == 0 || node->count > LUT_MAX_GROUPS)
        return FAIL_AT(error, node->place, "frame_rate lists %zu rates; give 1 to %d, one a group",
                       node->count, LUT_MAX_GROUPS);
    NODE_EACH (rate, node)
        if (!value_read(rate, SETTING_FRAME_RATE, &band->group_rates[band->group_rate_count++],
                        error))
            return false;
    band->settings[SETTING_FRAME_RATE] = band->group_rates[0];
    return true;
}

static bool read_gates_on(const struct node *list, struct band *band, struct error *error)
{
    static const char *const pairs[] = {"", "ab", "cd", NULL};

    if (!list)
        return true;
    if (!node_expect(list, NODE_LIST, error))
        return false;
    memset(band->gates_on, 0, sizeof(band->gates_on));
    band->gates_on_place = list->place;
    NODE_EACH (item, list) {
        char *rest;
        long group = strtol(item->text, &rest, 10);
        int pair = names_find(pairs, rest);

        if (group < 1 || group > LUT_MAX_GROUPS || pair < 0)
            return FAIL_AT(error, item->place,
                           "'%.20s' is not a group; write its number, 1 to %d, with ab or cd after "
                           "it for one half",
                           item->text, LUT_MAX_GROUPS);
        band->gates_on[group - 1][0] |= pair != 2;
        band->gates_on[group - 1][1] |= pair != 1;
    }
    return true;
}

static bool read_border(const struct node *node, struct band *band, struct error *error)
{
    if (!node)
        return true;
    band->rests_border = true;
    band->border_place = node->place;
    return names_equal(node->text, "rest") ||
           FAIL_AT(error, node->place,
                   "'border' can only be rest; anything else goes under 'registers'");
}

static bool read_patch_number(const struct node *patch, const char *key, int64_t most,
                              int64_t *value, struct error *error)
{
    const struct node *node;

    return node_require(patch, key, &node, error) && node_integer(node, 0, most, value, error);
}

static bool read_patch(const struct node *node, struct patch *patch, struct error *error)
{
    static const char *const keys[] = {"command", "byte", "mask", "value", NULL};
    int64_t opcode = 0;
    int64_t index = 0;
    int64_t mask = UINT8_MAX;
    int64_t value = 0;

    if (!node_expect_keys(node, keys, error) ||
        !read_patch_number(node, "command", UINT8_MAX, &opcode, error) ||
        !read_patch_number(node, "byte", UINT16_MAX, &index, error) ||
        !read_patch_number(node, "value", UINT8_MAX, &value, error) ||
        !node_integer(node_find(node, "mask"), 1, UINT8_MAX, &mask, error))
        return false;
    if (value & ~mask)
        return FAIL_AT(error, node->place, "value 0x%02x has bits outside mask 0x%02x; change one",
                       (unsigned)value, (unsigned)mask);
    *patch = (struct patch){(uint8_t)opcode, (uint16_t)index, (uint8_t)mask, (uint8_t)value,
                            node->place};
    return true;
}

static bool read_patches(const struct node *list, struct arena *arena, struct band *band,
                         struct error *error)
{
    if (!list)
        return true;
    if (!node_expect(list, NODE_LIST, error))
        return false;
    struct patch *patches = arena_alloc(arena, list->count, sizeof(*patches));
    if (!patches)
        return FAIL_NO_MEMORY(error);
    band->patches = patches;
    band->patch_count = 0;
    NODE_EACH (node, list)
        if (!read_patch(node, &patches[band->patch_count++], error))
            return false;
    return true;
}

static bool read_layer(const struct node *layer, struct arena *arena, struct band *band,
                       struct error *error)
{
    return voltages_read(node_find(layer, "voltages"), band->settings, error) &&
           read_rates(node_find(layer, "frame_rate"), band, error) &&
           value_read(node_find(layer, "end"), SETTING_END, &band->settings[SETTING_END], error) &&
           read_gates_on(node_find(layer, "all_gates_on"), band, error) &&
           read_border(node_find(layer, "border"), band, error) &&
           registers_read(node_find(layer, "registers"), &band->registers, error) &&
           read_patches(node_find(layer, "raw"), arena, band, error) &&
           node_expect_keys(node_find(layer, "drive"), row_names, error);
}

/* The simplest mode that has all the rows. */
static bool settle_mode(struct band *band, const struct node *const rows[ROW_COUNT],
                        struct error *error)
{
    unsigned modes = (1U << MODE_COUNT) - 1;
    enum row_name decisive = ROW_NONE;

    for (enum row_name name = 0; name < ROW_VCOM; name++) {
        unsigned left = modes;

        for (enum mode mode = 0; rows[name] && mode < MODE_COUNT; mode++)
            left &= mode_has_row(mode, name) ? ~0U : ~(1U << mode);
        if (left == 0)
            return FAIL_AT(error, rows[name]->key_place,
                           "%s and %s belong to different modes; keep the rows of one",
                           row_names[name], row_names[decisive]);
        if (left != modes)
            decisive = name;
        modes = left;
    }
    if (decisive == ROW_NONE)
        return FAIL_AT(error, band->place,
                       "there is no row for any pixel; add 'drive' with rows such as to_black and "
                       "to_white");
    band->mode = (enum mode)__builtin_ctz(modes);
    return true;
}

bool band_read(const struct node *top, const struct node *own, struct lets *lets,
               struct arena *arena, struct band *band, struct error *error)
{
    const struct node *drive = node_find(top, "drive");
    const struct node *rows[ROW_COUNT];

    band->place = own ? own->place : drive ? drive->key_place : top->place;
    if (!read_layer(top, arena, band, error) || !read_layer(own, arena, band, error))
        return false;
    for (enum row_name name = 0; name < ROW_COUNT; name++) {
        rows[name] = node_find(node_find(own, "drive"), row_names[name]);
        if (!rows[name])
            rows[name] = node_find(drive, row_names[name]);
        if (!rows[name])
            continue;
        band->has_row[name] = true;
        band->row_places[name] = rows[name]->place;
        if (!row_read(rows[name], lets, arena, &band->rows[name], error))
            return false;
    }
    return settle_mode(band, rows, error);
}
