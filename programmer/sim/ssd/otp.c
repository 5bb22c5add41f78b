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
    bool spare = sim_is(panel, SIM_SSD_OLDER) && selection(panel) & SIM_SSD_SPARE_BANK;

    return &panel->kept.otp.cells[spare ? SIM_SSD_OLDER_SPARE_AT : 0];
}

/* Drivers send 0x12 and get their partial waveforms, so a chip that it clears must look at OTP. */
const uint8_t *sim_ssd_option_in_force(const struct sim_panel *panel)
{
    if (sim_has_habit(panel, SIM_CELLS_BY_RESET))
        return panel->kept.otp.option;
    return panel->logic.registers[SIM_SSD_OPTION];
}

static bool loads(const struct sim_panel *panel, enum sim_reset reset, enum sim_habit only_by_pin,
                  enum sim_habit only_by_command)
{
    if (reset == SIM_BY_READER)
        return true;
    return !sim_has_habit(panel, reset == SIM_BY_PIN ? only_by_command : only_by_pin);
}

static void keep_registers(struct sim_panel *panel, const struct sim_logic *before)
{
    static const uint8_t opcodes[] = {SIM_SSD_OPTION, SIM_SSD_USER_ID, SIM_SSD_VCOM};

    for (size_t i = 0; i < ARRAY_SIZE(opcodes); i++)
        memcpy(panel->logic.registers[opcodes[i]], before->registers[opcodes[i]],
               SIM_REGISTER_BYTES);
}

void sim_ssd_load_otp_defaults(struct sim_panel *panel, enum sim_reset reset,
                               const struct sim_logic *before)
{
    const struct sim_otp *otp = &panel->kept.otp;

    memcpy(panel->logic.registers[SIM_SSD_INITIAL_CODE], otp->initial_code,
           sizeof(otp->initial_code));
    if (sim_has_habit(panel, SIM_CELLS_AT_POWER_ON) && panel->reset_since_power_on &&
        reset != SIM_BY_READER) {
        keep_registers(panel, before);
        return;
    }
    if (loads(panel, reset, SIM_CELLS_BY_RESET, SIM_CELLS_BY_SWRESET)) {
        memcpy(panel->logic.registers[SIM_SSD_OPTION], otp->option, sizeof(otp->option));
        memcpy(panel->logic.registers[SIM_SSD_USER_ID], otp->user_id, sizeof(otp->user_id));
    }
    if (loads(panel, reset, SIM_VCOM_BY_RESET, SIM_VCOM_BY_SWRESET))
        panel->logic.registers[SIM_SSD_VCOM][0] = *sim_ssd_vcom_cell(panel);
}

static int signed_12(int bits)
{
    return bits & 0x800 ? bits - 0x1000 : bits;
}

static bool range_matches(const struct sim_panel *panel, const uint8_t *range)
{
    const uint8_t *sensed = panel->logic.registers[SIM_SSD_TEMPERATURE];
    int temperature = signed_12(sensed[0] << 4 | sensed[1] >> 4);
    int lower = signed_12(range[0] | (range[1] & 0x0f) << 8);
    int upper = signed_12(range[1] >> 4 | range[2] << 4);

    return lower < temperature && temperature <= upper;
}

/* WS0 has no range and serves when nothing matches. */
static const uint8_t *load_older_slot(struct sim_panel *panel)
{
    const uint8_t *cells = sim_ssd_bank(panel);
    const uint8_t *slot = cells;

    for (size_t n = 1; n < SIM_SSD_OLDER_SLOTS; n++) {
        if (range_matches(panel, &cells[SIM_SSD_OLDER_RANGES_AT + SIM_SSD_RANGE_BYTES * (n - 1)]))
            slot = &cells[SIM_SSD_OLDER_SLOT_BYTES * n];
    }
    memcpy(panel->logic.lut[0], slot, SIM_SSD_OLDER_SLOT_BYTES);
    panel->logic.registers[SIM_SSD_SOURCE_VOLTAGE][0] = slot[30];
    if (sim_is(panel, SIM_SSD1673)) {
        panel->logic.registers[SIM_SSD_DUMMY_LINES][0] = slot[29];
        panel->logic.registers[SIM_SSD_LINE_WIDTH][0] = slot[31];
    }
    panel->logic.ssd.lut_state = SIM_LUT_LOADED;
    return slot;
}

static const uint8_t *load_newer_slot(struct sim_panel *panel, bool mode_2)
{
    const uint8_t *modes = sim_ssd_option_in_force(panel) + SIM_SSD_OPTION_MODES_AT;
    const uint8_t *cells = sim_ssd_bank(panel);
    const uint8_t *slot = NULL;

    for (size_t n = 0; n < SIM_SSD_NEWER_SLOTS; n++) {
        if ((modes[n / 8] >> n % 8 & 1) == mode_2 &&
            range_matches(panel, &cells[SIM_SSD_NEWER_RANGES_AT + SIM_SSD_RANGE_BYTES * n]))
            slot = &cells[SIM_SSD_NEWER_SLOT_BYTES * n];
    }
    panel->logic.ssd.lut_state = slot ? SIM_LUT_LOADED : SIM_LUT_NO_MATCH;
    if (!slot)
        return NULL;
    memcpy(panel->logic.lut[0], slot, SIM_LUT_BYTES);
    panel->logic.registers[SIM_SSD_END_OPTION][0] = slot[153];
    panel->logic.registers[SIM_SSD_GATE_VOLTAGE][0] = slot[154];
    memcpy(panel->logic.registers[SIM_SSD_SOURCE_VOLTAGE], &slot[155], 3);
    panel->logic.registers[SIM_SSD_VCOM][0] = slot[SIM_SSD_NEWER_VCOM_AT];
    if (sim_has_habit(panel, SIM_VCOM_CELL_WINS) && *sim_ssd_vcom_cell(panel) != 0)
        panel->logic.registers[SIM_SSD_VCOM][0] = *sim_ssd_vcom_cell(panel);
    return slot;
}

const uint8_t *sim_ssd_load_slot(struct sim_panel *panel, bool mode_2)
{
    return sim_is(panel, SIM_SSD_OLDER) ? load_older_slot(panel) : load_newer_slot(panel, mode_2);
}
