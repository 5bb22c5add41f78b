/* What the chip takes from its OTP: UC8175 p36-40, UC8151D p36-38. */
#include <string.h>

#include "programmer/sim/uc/uc.h"

enum {
    CCSET_FORCED_TEMPERATURE = 0x02,
    UC8175_PSR_STORED_BITS = 0xec,
    UC8151_PSR_STORED_BITS = 0xfc,
};

/* The defaults follow their key and PSR in this order. */
struct stored_register {
    uint8_t opcode;
    uint8_t uc8175_bytes;
    uint8_t uc8151_bytes;
};

static const struct stored_register stored_registers[] = {
    {SIM_UC_PFS, 1, 1},  {SIM_UC_BTST, 1, 3},  {SIM_UC_TSE, 1, 1},   {SIM_UC_CDI, 1, 1},
    {SIM_UC_TCON, 1, 1}, {SIM_UC_TRES, 2, 3},  {SIM_UC_GSST, 2, 3},  {SIM_UC_CCSET, 1, 1},
    {SIM_UC_PWS, 1, 1},  {SIM_UC_LVSEL, 1, 1}, {SIM_UC_TSSET, 1, 1},
};

struct sim_uc_map sim_uc_map(const struct sim_panel *panel)
{
    struct sim_uc_map map = sim_uc(panel)->map;

    for (enum sim_uc_table table = 0; table < SIM_LUT_TABLES; table++)
        map.table_room[table] = (uint8_t)sim_uc_stored_table_bytes(panel, table);
    if (panel->kept.options.layout)
        sim_uc_invent_layout(panel->kept.options.layout, &map);
    return map;
}

uint8_t sim_uc_stored_setting(const struct sim_uc_map *map, const uint8_t *range,
                              enum sim_uc_setting setting)
{
    struct sim_uc_field field = map->settings[setting];

    return (uint8_t)sim_bits(range[field.at], field.shift, field.width);
}

void sim_uc_store_settings(const struct sim_uc_map *map, const uint8_t values[SIM_UC_SETTINGS],
                           uint8_t *range)
{
    for (enum sim_uc_setting setting = 0; setting < SIM_UC_SETTINGS; setting++) {
        struct sim_uc_field field = map->settings[setting];
        unsigned mask = ((1U << field.width) - 1) << field.shift;

        range[field.at] = (uint8_t)((range[field.at] & ~mask) |
                                    ((unsigned)values[setting] << field.shift & mask));
    }
}

const uint8_t *sim_uc_live_bank(const struct sim_panel *panel)
{
    const struct sim_uc_model *model = sim_uc(panel);
    size_t bank_bytes = panel->chip->otp_bytes / model->banks;

    for (size_t n = 0; n < model->banks; n++) {
        const uint8_t *bank = &panel->kept.otp.cells[bank_bytes * (n ^ model->first_bank)];

        if (bank[0] == SIM_UC_CHECK_CODE)
            return bank;
    }
    return NULL;
}

/* IL0323 p39, which does not say which bank wins. The later revision reserves these bytes. */
const uint8_t *sim_uc_built_in_settings(const struct sim_panel *panel)
{
    const uint8_t *low = &panel->kept.otp.cells[SIM_UC8175_BUILT_IN_AT];
    const uint8_t *high = low + panel->chip->otp_bytes / 2;

    if (!sim_uc(panel)->revision.id_is_late || panel->kept.options.revision_b)
        return NULL;
    return high[0] == SIM_UC_CHECK_CODE ? high + 1 : low[0] == SIM_UC_CHECK_CODE ? low + 1 : NULL;
}

static void load_stored_registers(struct sim_panel *panel)
{
    const uint8_t *bank = sim_uc_live_bank(panel);
    bool uc8175 = sim_uc(panel)->has_two_tables;
    int stored_bits = uc8175 ? UC8175_PSR_STORED_BITS : UC8151_PSR_STORED_BITS;
    uint8_t *setting = panel->logic.registers[SIM_UC_PSR];

    if (!bank || !sim_uc_map(panel).defaults_at ||
        bank[sim_uc_map(panel).defaults_at] != SIM_UC_CHECK_CODE)
        return;

    const uint8_t *stored = &bank[sim_uc_map(panel).defaults_at + 1];
    *setting = (uint8_t)((*setting & ~stored_bits) | (*stored++ & stored_bits));
    for (size_t i = 0; i < ARRAY_SIZE(stored_registers); i++) {
        size_t length =
            uc8175 ? stored_registers[i].uc8175_bytes : stored_registers[i].uc8151_bytes;

        memcpy(panel->logic.registers[stored_registers[i].opcode], stored, length);
        stored += length;
    }
}

void sim_uc_load_otp_defaults(struct sim_panel *panel, enum sim_reset reset,
                              const struct sim_logic *before)
{
    const uint8_t *built_in = sim_uc_built_in_settings(panel);

    (void)reset;
    (void)before;
    if (built_in) {
        panel->logic.registers[SIM_UC_VDCS][0] = built_in[0];
        panel->logic.registers[SIM_UC_LUTOPT][1] = built_in[1];
    }
    load_stored_registers(panel);
}

static const uint8_t *select_range(const struct sim_panel *panel, const struct sim_uc_map *map,
                                   const uint8_t *bank)
{
    bool forced = panel->logic.registers[SIM_UC_CCSET][0] & CCSET_FORCED_TEMPERATURE;
    int temperature =
        forced ? (int8_t)panel->logic.registers[SIM_UC_TSSET][0] : sim_uc_sensed_c(panel);
    size_t range = 0;

    while (range < map->ranges - 1 && temperature > (int8_t)bank[map->boundaries_at + range])
        range++;
    return &bank[map->ranges_at + map->range_bytes * range];
}

static void load_settings(struct sim_panel *panel, const struct sim_uc_map *map,
                          const uint8_t *range)
{
    struct sim_logic *logic = &panel->logic;
    uint8_t *const homes[SIM_UC_SETTINGS] = {
        [SIM_UC_RATE] = &logic->registers[SIM_UC_PLL][0],
        [SIM_UC_GATE] = &logic->registers[SIM_UC_PWR][1],
        [SIM_UC_HIGH] = &logic->registers[SIM_UC_PWR][2],
        [SIM_UC_LOW] = &logic->registers[SIM_UC_PWR][3],
        [SIM_UC_RED] = &logic->registers[SIM_UC_PWR][4],
        [SIM_UC_VCOM] = &logic->registers[SIM_UC_VDCS][0],
        [SIM_UC_GATES_ON] = sim_uc_gates_on_bytes(panel),
        [SIM_UC_EXTRA_STATES] = &logic->registers[SIM_UC_LUTOPT][1],
    };

    for (enum sim_uc_setting setting = 0; setting < SIM_UC_SETTINGS; setting++)
        if (map->settings[setting].width > 0)
            *homes[setting] = sim_uc_stored_setting(map, range, setting);
}

/* A range is settings, and then the tables in the order of their opcodes. */
const uint8_t *sim_uc_load_range(struct sim_panel *panel)
{
    const struct sim_uc_map map = sim_uc_map(panel);
    const uint8_t *bank = sim_uc_live_bank(panel);

    if (!bank)
        return NULL;

    const uint8_t *range = select_range(panel, &map, bank);
    const uint8_t *stored = &range[map.tables_at];
    memset(panel->logic.lut, 0, sizeof(panel->logic.lut));
    memset(panel->logic.uc.lut_lengths, 0, sizeof(panel->logic.uc.lut_lengths));
    for (enum sim_uc_table table = 0; table < SIM_LUT_TABLES; table++) {
        memcpy(panel->logic.lut[table], stored, map.table_room[table]);
        stored += map.table_room[table];
    }
    load_settings(panel, &map, range);
    return range;
}

size_t sim_uc_stored_table_bytes(const struct sim_panel *panel, enum sim_uc_table table)
{
    size_t length = sim_uc_table_bytes(panel, table);

    if (sim_uc(panel)->most_stored_table_bytes)
        return MIN(length, sim_uc(panel)->most_stored_table_bytes);
    return length + (table == SIM_UC_TABLE_VCOM ? sim_uc(panel)->stored_mask_bytes : 0);
}
