/* What an SSD chip would take from its OTP, and what it has left to burn. */
#include <string.h>

#include "programmer/sim/ssd/ssd.h"

/* IL3895 p29, SSD1681 p28. A blank code stands for no VCOM. */
static int32_t vcom_mv(const struct sim_panel *panel, uint8_t code)
{
    if (code == 0)
        return 0;
    return sim_ssd(panel)->has_old_ram ? -25 * code : -20 * (code - 5);
}

/* SSD1608 p42: a state of 00 leaves two, 01 one and 11 none. */
static unsigned left_by_state(uint8_t state, uint8_t used, uint8_t spare)
{
    return state & spare ? 0 : state & used ? 1 : 2;
}

static void count_spares(const struct sim_panel *panel, struct sim_holdings *held)
{
    const struct sim_otp *otp = &panel->kept.otp;
    bool on_spare = otp->option[0] & SIM_SSD_SPARE_VCOM;

    if (sim_ssd(panel)->has_banks) {
        held->banks_left = left_by_state(otp->option[0], SIM_SSD_BANK_USED, SIM_SSD_SPARE_BANK);
        held->vcom_cells_left =
            left_by_state(otp->option[0], SIM_SSD_VCOM_USED, SIM_SSD_SPARE_VCOM);
        return;
    }
    held->banks_left = sim_fuses_are_blank(panel, otp->cells, sim_ssd_image_bytes(panel));
    if (otp->vcom[1] == 0)
        held->vcom_cells_left = on_spare || otp->vcom[0] != 0 ? 1 : 2;
}

static void read_newer_cells(const struct sim_panel *panel, struct sim_holdings *held)
{
    const struct sim_otp *otp = &panel->kept.otp;

    held->id_size = sizeof(otp->user_id);
    memcpy(held->id, otp->user_id, held->id_size);
    held->has_id = !sim_fuses_are_blank(panel, held->id, held->id_size);
    held->ping_pong = otp->option[sim_ssd(panel)->ping_pong_at] & SIM_SSD_PING_PONG;
}

static void read_slot(const struct sim_panel *panel, const uint8_t *slot, struct sim_holdings *held)
{
    const struct sim_ssd_model *model = sim_ssd(panel);
    size_t gates_on_at = model->format->gates_on_at;
    size_t at = model->lut_bytes;

    held->has_waveform = !sim_fuses_are_blank(panel, slot, model->slot_bytes);
    held->lut_length = model->lut_bytes;
    held->settings_length = model->slot_bytes - held->lut_length;
    memcpy(held->lut, slot, held->lut_length);
    memcpy(held->settings, &slot[held->lut_length], held->settings_length);
    held->high_mv = model->format->level_mv(panel, SIM_SSD_HIGH);
    held->low_mv = model->format->level_mv(panel, SIM_SSD_LOW);
    held->all_gates_on = gates_on_at && !sim_fuses_are_blank(panel, &slot[gates_on_at],
                                                             model->lut_bytes - gates_on_at);
    for (const struct sim_ssd_stored *stored = model->tail; stored->length; stored++) {
        if (stored->opcode == SIM_SSD_VCOM)
            held->slot_vcom_mv = vcom_mv(panel, slot[at]);
        at += stored->length;
    }
}

void sim_ssd_read_holdings(struct sim_panel *panel, bool mode_2, struct sim_holdings *held,
                           struct sim_stroke strokes[SIM_STROKES])
{
    held->cell_vcom_mv = vcom_mv(panel, panel->logic.registers[SIM_SSD_VCOM][0]);
    count_spares(panel, held);
    if (!sim_ssd(panel)->has_banks)
        read_newer_cells(panel, held);
    sim_ssd_load_temperature(panel);
    panel->logic.ssd.mode_2 = mode_2;

    const uint8_t *slot = sim_ssd_load_slot(panel, mode_2);
    held->vcom_mv = vcom_mv(panel, panel->logic.registers[SIM_SSD_VCOM][0]);
    if (!slot)
        return;
    read_slot(panel, slot, held);
    sim_ssd_read_lut(panel, strokes);
}
