/* What the chip takes from its OTP: IL3895 p21-23, SSD1608 p21-23 and p42-44, SSD1681 p17-18. */
#include <string.h>

#include "programmer/sim/ssd/ssd.h"

/* The burned selection counts, not the register: "IC: check the OTP selection" (SSD1608 p44). */
static uint8_t selection(const struct sim_panel *panel)
{
    if (sim_has_habit(panel, SIM_SELECT_BY_REGISTER))
        return panel->logic.registers[SIM_SSD_OPTION][0];
    return panel->kept.otp.option[0];
}

uint8_t *sim_ssd_vcom_cell(struct sim_panel *panel)
{
    return &panel->kept.otp.vcom[selection(panel) & SIM_SSD_SPARE_VCOM ? 1 : 0];
}

uint8_t *sim_ssd_bank(struct sim_panel *panel)
{
    bool spare = sim_ssd(panel)->has_banks && selection(panel) & SIM_SSD_SPARE_BANK;

    return &panel->kept.otp.cells[spare ? SIM_SSD_SPARE_BANK_AT : 0];
}

/* Drivers send 0x12 and get their partial waveforms, so a chip that it clears must look at OTP. */
const uint8_t *sim_ssd_option_in_force(const struct sim_panel *panel)
{
    if (sim_has_habit(panel, SIM_CELLS_BY_RESET))
        return panel->kept.otp.option;
    return panel->logic.registers[SIM_SSD_OPTION];
}

static bool waits(const struct sim_panel *panel, enum sim_reset reset, enum sim_habit loads_later)
{
    return reset != SIM_BY_READER && sim_has_habit(panel, loads_later);
}

static bool loads(const struct sim_panel *panel, enum sim_reset reset, enum sim_habit only_by_pin,
                  enum sim_habit only_by_command)
{
    if (reset == SIM_BY_READER)
        return true;
    return !sim_has_habit(panel, reset == SIM_BY_PIN ? only_by_command : only_by_pin);
}

static void keep_registers(struct sim_panel *panel, const struct sim_logic *before,
                           const uint8_t *opcodes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        memcpy(panel->logic.registers[opcodes[i]], before->registers[opcodes[i]],
               SIM_REGISTER_BYTES);
}

/* Waveshare's partial updates pulse RES#, and then send a picture into the window that they had. */
static const uint8_t window_registers[] = {SIM_SSD_GATES,    SIM_SSD_DATA_ENTRY, SIM_SSD_X_WINDOW,
                                           SIM_SSD_Y_WINDOW, SIM_SSD_X_COUNTER,  SIM_SSD_Y_COUNTER};
static const uint8_t cell_registers[] = {SIM_SSD_OPTION, SIM_SSD_USER_ID, SIM_SSD_VCOM};

void sim_ssd_load_option_and_id(struct sim_panel *panel)
{
    const struct sim_otp *otp = &panel->kept.otp;

    memcpy(panel->logic.registers[SIM_SSD_OPTION], otp->option, sizeof(otp->option));
    memcpy(panel->logic.registers[SIM_SSD_USER_ID], otp->user_id, sizeof(otp->user_id));
}

#define FIRST_SLOT_VCOM_AT 158 /* SSD1681 p15 */

void sim_ssd_load_vcom(struct sim_panel *panel)
{
    uint8_t cell = *sim_ssd_vcom_cell(panel);

    if (cell == 0 && sim_has_habit(panel, SIM_VCOM_FALLS_BACK))
        cell = panel->kept.otp.vcom[0];
    if (cell == 0 && sim_has_habit(panel, SIM_VCOM_FROM_SLOT))
        cell = panel->kept.otp.cells[FIRST_SLOT_VCOM_AT];
    panel->logic.registers[SIM_SSD_VCOM][0] = cell;
}

void sim_ssd_load_otp_defaults(struct sim_panel *panel, enum sim_reset reset,
                               const struct sim_logic *before)
{
    const struct sim_otp *otp = &panel->kept.otp;

    if (reset == SIM_BY_PIN && panel->reset_while_awake &&
        !sim_has_habit(panel, SIM_RESET_CLEARS_WINDOW))
        keep_registers(panel, before, window_registers, ARRAY_SIZE(window_registers));
    memcpy(panel->logic.registers[SIM_SSD_INITIAL_CODE], otp->initial_code,
           sizeof(otp->initial_code));
    if (sim_has_habit(panel, SIM_CELLS_AT_POWER_ON) && panel->reset_since_power_on &&
        reset != SIM_BY_READER) {
        keep_registers(panel, before, cell_registers, ARRAY_SIZE(cell_registers));
        return;
    }
    if (waits(panel, reset, SIM_CELLS_WITH_LUT))
        return;
    if (loads(panel, reset, SIM_CELLS_BY_RESET, SIM_CELLS_BY_SWRESET) &&
        !waits(panel, reset, SIM_CELLS_WITH_31))
        sim_ssd_load_option_and_id(panel);
    if (loads(panel, reset, SIM_VCOM_BY_RESET, SIM_VCOM_BY_SWRESET) &&
        !waits(panel, reset, SIM_VCOM_WITH_BOOSTER))
        sim_ssd_load_vcom(panel);
}

static int signed_12(int bits)
{
    return bits & 0x800 ? bits - 0x1000 : bits;
}

static bool range_matches(const struct sim_panel *panel, const uint8_t *range)
{
    const uint8_t *sensed = panel->logic.registers[SIM_SSD_TEMPERATURE];

    if (sim_ssd(panel)->range_bytes == 2)
        return (int8_t)range[0] < (int8_t)sensed[0] && (int8_t)sensed[0] <= (int8_t)range[1];

    int temperature = signed_12(sensed[0] << 4 | sensed[1] >> 4);
    int lower = signed_12(range[0] | (range[1] & 0x0f) << 8);
    int upper = signed_12(range[1] >> 4 | range[2] << 4);
    return lower < temperature && temperature <= upper;
}

/* The last match wins. */
static const uint8_t *find_slot(struct sim_panel *panel, bool mode_2)
{
    const struct sim_ssd_model *model = sim_ssd(panel);
    const uint8_t *modes = sim_ssd_option_in_force(panel) + SIM_SSD_OPTION_MODES_AT;
    const uint8_t *cells = sim_ssd_bank(panel);
    const uint8_t *slot = model->has_banks ? cells : NULL;

    for (size_t n = model->has_banks; n < model->slots; n++) {
        bool in_mode = !model->has_old_ram || (modes[n / 8] >> n % 8 & 1) == mode_2;

        if (in_mode && range_matches(panel, &cells[sim_ssd_range_at(model, n)]))
            slot = &cells[model->slot_bytes * n];
    }
    return slot;
}

const uint8_t *sim_ssd_load_slot(struct sim_panel *panel, bool mode_2)
{
    const struct sim_ssd_model *model = sim_ssd(panel);

    if (sim_has_habit(panel, SIM_CELLS_WITH_LUT)) {
        sim_ssd_load_option_and_id(panel);
        sim_ssd_load_vcom(panel);
    }

    const uint8_t *slot = find_slot(panel, mode_2);
    panel->logic.ssd.lut_state = slot ? SIM_LUT_LOADED : SIM_LUT_NO_MATCH;
    if (!slot)
        return NULL;
    memcpy(panel->logic.lut[0], slot, model->lut_bytes);

    const uint8_t *bytes = &slot[model->lut_bytes];
    for (const struct sim_ssd_stored *stored = model->tail; stored->length; stored++) {
        memcpy(panel->logic.registers[stored->opcode], bytes, stored->length);
        bytes += stored->length;
    }
    if (sim_has_habit(panel, SIM_VCOM_CELL_WINS) && *sim_ssd_vcom_cell(panel) != 0)
        panel->logic.registers[SIM_SSD_VCOM][0] = *sim_ssd_vcom_cell(panel);
    return slot;
}
