/* What an imaginary maker burns: push one way and then the other, for longer in the cold. */
#include <string.h>

#include "programmer/sim/uc/uc.h"

enum {
    LONGEST_PUSH_FRAMES = 30,
    HIGH_THEN_LOW = 0x60,
    LOW_THEN_HIGH = 0x90,
};

static const uint8_t boundaries_c[SIM_UC_RANGES - 1] = {0, 5, 10, 15, 20, 30, 35, 40, 45};

static void put_table(const struct sim_panel *panel, uint8_t *bytes, enum sim_uc_table table,
                      uint8_t frames)
{
    bool ends_white = sim_uc(panel)->has_two_tables
                          ? table == SIM_UC_TABLE_WHITE
                          : table == SIM_UC_TABLE_WW || table == SIM_UC_TABLE_BW;
    uint8_t levels = table == SIM_UC_TABLE_VCOM ? 0 : ends_white ? HIGH_THEN_LOW : LOW_THEN_HIGH;
    size_t length = sim_uc_stored_table_bytes(panel, table);

    memset(bytes, 0, length);
    if (length > 0)
        sim_table_put_group(&bytes[sim_uc_table_start(panel, table)], sim_uc(panel)->group_bytes,
                            levels, frames);
}

static void put_range(const struct sim_panel *panel, const struct sim_uc_map *map, uint8_t *range,
                      uint8_t frames)
{
    const uint8_t settings[SIM_UC_SETTINGS] = {
        [SIM_UC_RATE] = sim_uc(panel)->usual.rate,
        [SIM_UC_GATE] = sim_uc(panel)->usual.gate,
        [SIM_UC_HIGH] = sim_uc(panel)->usual.rail,
        [SIM_UC_LOW] = sim_uc(panel)->usual.rail,
        [SIM_UC_RED] = 0x03,
        [SIM_UC_VCOM] = sim_uc_vcom_code(panel, panel->kept.options.vcom_mv),
    };
    uint8_t *bytes = &range[map->tables_at];

    memset(range, 0, map->tables_at);
    sim_uc_store_settings(map, settings, range);
    for (enum sim_uc_table table = 0; table < SIM_LUT_TABLES; table++) {
        put_table(panel, bytes, table, frames);
        bytes += map->table_room[table];
    }
}

static void put_usual_bank(const struct sim_panel *panel, uint8_t *bank)
{
    const struct sim_uc_map map = sim_uc_map(panel);

    memcpy(&bank[map.boundaries_at], boundaries_c, sizeof(boundaries_c));
    if (map.ranges > SIM_UC_RANGES)
        bank[map.boundaries_at + sizeof(boundaries_c)] = INT8_MAX; /* the rest are not used */
    for (size_t n = 0; n < SIM_UC_RANGES; n++)
        put_range(panel, &map, &bank[map.ranges_at + map.range_bytes * n],
                  (uint8_t)(LONGEST_PUSH_FRAMES - n));
}

static void program_bank(struct sim_panel *panel)
{
    uint8_t *cells = panel->kept.otp.cells;

    panel->logic.registers[SIM_UC_PSR][0] = SIM_UC_PSR_BLACK_WHITE;
    cells[0] = SIM_UC_CHECK_CODE;
    memset(&cells[sim_uc_version_in_bank(panel)], 0x01, sim_uc(panel)->revision.version_bytes);
    if (panel->kept.options.layout)
        sim_uc_invent_bank(panel, cells);
    else
        put_usual_bank(panel, cells);
    /* Stands for the chip maker's trim, which a copy to another panel has to leave out. */
    cells[panel->chip->otp_bytes - SIM_UC_MAKERS_BYTES] = 0x5a;
}

static void program_trim(struct sim_panel *panel)
{
    static const uint8_t trim[] = {0x5a, 0x13, 0x00, 0xc4};
    size_t bank_bytes = panel->chip->otp_bytes / 2U;

    for (size_t end = bank_bytes; end <= panel->chip->otp_bytes; end += bank_bytes)
        memcpy(&panel->kept.otp.cells[end - SIM_UC_MAKERS_BYTES], trim, sizeof(trim));
}

/* IL0323 p39. */
static void program_built_in_settings(struct sim_panel *panel)
{
    const uint8_t settings[] = {SIM_UC_CHECK_CODE,
                                sim_uc_vcom_code(panel, panel->kept.options.vcom_mv), 0};

    memcpy(&panel->kept.otp.cells[SIM_UC8175_BUILT_IN_AT], settings, sizeof(settings));
}

void sim_uc_program_at_factory(struct sim_panel *panel)
{
    if (panel->kept.options.factory)
        program_bank(panel);
    if (sim_has_habit(panel, SIM_MAKER_TRIM))
        program_trim(panel);
    if (sim_has_habit(panel, SIM_BUILT_IN_ONLY))
        program_built_in_settings(panel);
}

/* The earlier UC8175 has a waveform of its own, which is not published. */
void sim_uc_load_built_in_waveform(struct sim_panel *panel)
{
    for (enum sim_uc_table table = 0; table < SIM_LUT_TABLES; table++) {
        put_table(panel, panel->logic.lut[table], table, LONGEST_PUSH_FRAMES);
        panel->logic.uc.lut_lengths[table] = 0;
    }
}
