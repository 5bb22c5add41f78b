/* What a UC chip would take from its OTP, and what it has left to burn. */
#include <string.h>

#include "programmer/sim/uc/uc.h"

/* UC8175 p25. */
static int32_t vcom_mv(const struct sim_panel *panel, uint8_t code)
{
    return -100 - sim_uc(panel)->vcom_step_mv * (code & (sim_uc(panel)->highest_vcom_code | 0x3f));
}

/* An ID or the built-in waveform's settings do not keep a bank from taking a waveform. */
static bool is_unspent(const struct sim_panel *panel, const uint8_t *bank)
{
    const struct sim_uc_map map = sim_uc_map(panel);
    size_t end = map.ranges_at + map.range_bytes * map.ranges;

    if (map.id_at > map.ranges_at)
        end = map.id_at;
    return sim_fuses_are_blank(panel, bank, map.boundaries_at + SIM_UC_RANGES - 1) &&
           sim_fuses_are_blank(panel, &bank[map.ranges_at], end - map.ranges_at);
}

/* On the UC8175 a live bank 1 hides bank 0. */
static unsigned banks_left(const struct sim_panel *panel)
{
    const uint8_t *low = panel->kept.otp.cells;
    const uint8_t *high = low + panel->chip->otp_bytes / 2;

    if (sim_uc(panel)->first_bank == 1 && high[0] == SIM_UC_CHECK_CODE)
        return 0;
    if (sim_uc(panel)->banks == 1)
        return is_unspent(panel, low);
    return (is_unspent(panel, low) ? 1U : 0U) + (is_unspent(panel, high) ? 1U : 0U);
}

static void read_id(const struct sim_panel *panel, struct sim_holdings *held)
{
    const struct sim_uc_map map = sim_uc_map(panel);
    const uint8_t *bank = sim_uc_live_bank(panel);

    held->id_size = map.id_bytes;
    memcpy(held->id, (bank ? bank : panel->kept.otp.cells) + map.id_at, held->id_size);
    held->has_id = !sim_fuses_are_blank(panel, held->id, held->id_size);
    if (sim_uc(panel)->spare_id_at)
        memcpy(held->spare_id, &panel->kept.otp.cells[sim_uc(panel)->spare_id_at],
               sizeof(held->spare_id));
}

static void read_range(struct sim_panel *panel, const uint8_t *range, struct sim_holdings *held)
{
    const struct sim_uc_map map = sim_uc_map(panel);

    for (enum sim_uc_table table = 0; table < SIM_LUT_TABLES; table++) {
        size_t length = sim_uc_stored_table_bytes(panel, table);

        memcpy(&held->lut[held->lut_length], panel->logic.lut[table], length);
        held->lut_length += length;
    }
    for (enum sim_uc_setting setting = 0; setting < SIM_UC_SETTINGS; setting++)
        if (map.settings[setting].width > 0)
            held->settings[held->settings_length++] = sim_uc_stored_setting(&map, range, setting);
    sim_uc_read_rails(panel, &held->high_mv, &held->low_mv);
    held->all_gates_on = sim_uc_gates_on(panel) != 0;
    held->slot_vcom_mv = vcom_mv(panel, sim_uc_stored_setting(&map, range, SIM_UC_VCOM));
    held->vcom_mv = held->slot_vcom_mv;
}

void sim_uc_read_holdings(struct sim_panel *panel, bool mode_2, struct sim_holdings *held,
                          struct sim_stroke strokes[SIM_STROKES])
{
    const uint8_t *built_in = sim_uc_built_in_settings(panel);

    (void)mode_2;
    held->cell_vcom_mv = built_in ? vcom_mv(panel, built_in[0]) : 0;
    held->vcom_mv = held->cell_vcom_mv;
    held->banks_left = banks_left(panel);
    read_id(panel, held);

    /* As a host would set them, whatever defaults are burned. */
    panel->logic.registers[SIM_UC_PSR][0] |= SIM_UC_PSR_BLACK_WHITE;
    panel->logic.registers[SIM_UC_CDI][0] = sim_uc(panel)->cdi.one_is_white;

    const uint8_t *range = sim_uc_load_range(panel);
    held->has_waveform = range != NULL;
    if (!range)
        return;
    read_range(panel, range, held);
    sim_uc_read_luts(panel, strokes);
}
