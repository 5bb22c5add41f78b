/*
 * Invented layouts for the UC8151D's ranges, and invented contents for them. Nobody has published
 * the real one, so a number stands for a chip that might be. Most follow the relatives; the rest
 * shuffle or pack their settings, or have tables of other lengths.
 */
#include <string.h>

#include "programmer/sim/uc/uc.h"

enum {
    FIRST_FREE_BYTE = 0x01e,
    BANK_ROOM = 0x7f0,
    SETTING_BITS = 6,
    GATE_BITS = 2,
    HIGH_THEN_LOW = 0x60,
    LOW_THEN_HIGH = 0x90,
    MOST_GROUPS = 6,
    CONTENTS_SALT = 0x5bd1e995,
};

/* One of `count`. The same state gives the same sequence on every machine. */
static unsigned pick(uint32_t *state, size_t count)
{
    uint32_t mixed = *state += 0x9e3779b9;

    mixed = (mixed ^ mixed >> 16) * 0x85ebca6b;
    mixed = (mixed ^ mixed >> 13) * 0xc2b2ae35;
    return (unsigned)((mixed ^ mixed >> 16) % count);
}

static bool one_in(uint32_t *state, size_t count)
{
    return pick(state, count) == 0;
}

static void shuffle(uint32_t *state, struct sim_uc_field *fields)
{
    for (size_t i = SIM_UC_SETTINGS - 1; i > 0; i--) {
        size_t other = pick(state, i + 1);
        struct sim_uc_field kept = fields[i];

        fields[i] = fields[other];
        fields[other] = kept;
    }
}

/* The gate's two bits join another setting, above or below it. Their own byte becomes a spare. */
static void pack(uint32_t *state, struct sim_uc_field *fields)
{
    static const enum sim_uc_setting hosts[] = {SIM_UC_RATE, SIM_UC_RATE, SIM_UC_HIGH, SIM_UC_VCOM};
    struct sim_uc_field *host = &fields[hosts[pick(state, ARRAY_SIZE(hosts))]];
    bool is_below = one_in(state, 3);

    *host = (struct sim_uc_field){host->at, is_below ? GATE_BITS : 0, SETTING_BITS};
    fields[SIM_UC_GATE] = (struct sim_uc_field){host->at, is_below ? 0 : SETTING_BITS, GATE_BITS};
}

static size_t choose_tables(uint32_t *state, struct sim_uc_map *map)
{
    static const uint8_t registers[SIM_LUT_TABLES] = {60, 36, 60, 36, 36};
    unsigned kind = pick(state, 20);
    size_t span = 0;

    for (size_t i = 0; i < SIM_LUT_TABLES; i++) {
        map->table_room[i] = kind == 0 ? 42 : kind < 6 ? registers[i] : 36;
        span += map->table_room[i];
    }
    return span;
}

void sim_uc_invent_layout(uint32_t number, struct sim_uc_map *map)
{
    uint32_t state = number;
    size_t least = map->tables_at += pick(&state, 4);

    least += choose_tables(&state, map);
    if (one_in(&state, 3))
        shuffle(&state, map->settings);
    if (one_in(&state, 4))
        pack(&state, map->settings);
    map->range_bytes = least + pick(&state, least < 200 ? 201 - least : 16);

    size_t slack = (BANK_ROOM - FIRST_FREE_BYTE) % map->range_bytes;
    map->ranges = (BANK_ROOM - FIRST_FREE_BYTE) / map->range_bytes;
    map->ranges_at = FIRST_FREE_BYTE + pick(&state, slack + 1);
    map->id_at = map->id_bytes = 0;
}

/* What stays the same through a lot's ranges. */
struct maker {
    uint8_t settings[SIM_UC_SETTINGS];
    uint8_t spare;
    bool pads_with_zeros;
    bool varies_rate;
    bool varies_rails;
    bool varies_vcom;
    unsigned groups;
};

static uint8_t pick_rate(uint32_t *state)
{
    static const uint8_t codes[] = {0x3c, 0x3c, 0x3c, 0x3a, 0x3b, 0x32, 0x39, 0x2b, 0x3e};

    return codes[pick(state, ARRAY_SIZE(codes))];
}

static struct maker invent_maker(uint32_t *state, const struct sim_panel *panel)
{
    struct maker maker = {.settings[SIM_UC_RED] = 0x03};

    maker.settings[SIM_UC_RATE] = pick_rate(state);
    maker.settings[SIM_UC_GATE] = one_in(state, 4) ? 1 : 0;
    maker.settings[SIM_UC_HIGH] = one_in(state, 4) ? 0x2b : 0x21;
    maker.settings[SIM_UC_LOW] = maker.settings[SIM_UC_HIGH];
    maker.settings[SIM_UC_VCOM] = sim_uc_vcom_code(panel, panel->kept.options.vcom_mv);
    maker.spare = one_in(state, 2) ? 0 : (uint8_t)pick(state, 256);
    maker.pads_with_zeros = one_in(state, 4);
    maker.varies_rate = one_in(state, 3);
    maker.varies_rails = one_in(state, 5);
    maker.varies_vcom = one_in(state, 8);
    maker.groups = 1 + pick(state, MOST_GROUPS);
    return maker;
}

/* About half a second, and less in each warmer range. A code is 200 M / 7 N Hz (UC8151D p17). */
static uint8_t push_frames_at(uint8_t rate, size_t n)
{
    return (uint8_t)((24 - n) * 4 * sim_bits(rate, 3, 3) / (7 * sim_bits(rate, 0, 3)));
}

/* Shakes, and then a push each way that ends in the table's colour. */
static void put_tables(uint32_t *state, const struct sim_uc_map *map, uint8_t *bytes,
                       unsigned groups, uint8_t push_frames)
{
    uint8_t plain[MOST_GROUPS][SIM_UC_GROUP_BYTES] = {{0}};

    for (unsigned i = 0; i < groups; i++) {
        bool is_last = i + 1 == groups;

        plain[i][1] = plain[i][2] = is_last ? push_frames : (uint8_t)(1 + pick(state, 3));
        plain[i][5] = is_last ? 1 : (uint8_t)(1 + pick(state, 2));
    }
    for (enum sim_uc_table table = 0; table < SIM_LUT_TABLES; table++) {
        bool ends_white = table == SIM_UC_TABLE_WW || table == SIM_UC_TABLE_BW;

        for (unsigned i = 0; i < groups && table != SIM_UC_TABLE_VCOM; i++)
            plain[i][0] = ends_white ? HIGH_THEN_LOW : LOW_THEN_HIGH;
        memset(bytes, 0, map->table_room[table]);
        memcpy(bytes, plain, sizeof(plain));
        bytes += map->table_room[table];
    }
}

static void put_range(uint32_t *state, const struct sim_uc_map *map, struct maker maker,
                      uint8_t *range, size_t n)
{
    if (maker.varies_rate)
        maker.settings[SIM_UC_RATE] = pick_rate(state);
    if (maker.varies_rails && n > 0)
        maker.settings[SIM_UC_HIGH] = maker.settings[SIM_UC_LOW] -= (uint8_t)(n / 2 + 1);
    if (maker.varies_vcom && n == 0)
        maker.settings[SIM_UC_VCOM] += 2;
    if (maker.pads_with_zeros)
        memset(range, 0, map->range_bytes);
    memset(range, maker.spare, map->tables_at);
    sim_uc_store_settings(map, maker.settings, range);
    put_tables(state, map, &range[map->tables_at], maker.groups,
               push_frames_at(maker.settings[SIM_UC_RATE], n));
}

/* The first range ends in the cold, so that room temperature has the VCOM that was asked for. */
void sim_uc_invent_bank(const struct sim_panel *panel, uint8_t *bank)
{
    static const uint8_t defaults[] = {0xa5, 0x1f, 0x00, 0x17, 0x17, 0x17, 0x00, 0x97, 0x22, 0x00,
                                       0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x03, 0x00};
    const struct sim_uc_map map = sim_uc_map(panel);
    uint32_t state = panel->kept.options.layout ^ CONTENTS_SALT;
    struct maker maker = invent_maker(&state, panel);
    size_t used = 1 + pick(&state, map.ranges);
    size_t filled = one_in(&state, 3) ? map.ranges : used;
    int boundary_c = 5 * (int)pick(&state, 4) - 10;

    maker.varies_vcom &= used > 1;
    if (one_in(&state, 4))
        memcpy(&bank[map.defaults_at], defaults, sizeof(defaults));
    for (size_t n = 0; n < MIN(used, SIM_UC_RANGES - 1); n++) {
        bank[map.boundaries_at + n] = n + 1 == used ? INT8_MAX : (uint8_t)boundary_c;
        boundary_c += 5 + 5 * (int)pick(&state, 2);
    }
    for (size_t n = 0; n < filled; n++)
        put_range(&state, &map, maker, &bank[map.ranges_at + map.range_bytes * n], n);
}
