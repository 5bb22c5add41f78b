/* Reading and burning the OTP: IL3895 p21-23 and p39-40, SSD1608 p42-44, SSD1681 p17-18. */
#include <string.h>

#include "programmer/sim/ssd/ssd.h"

_Static_assert(offsetof(struct sim_otp, user_id) == offsetof(struct sim_otp, option) + 10,
               "command 0x36 burns the two as one run of cells");

/* The burned selection counts, not the register: "IC: check the OTP selection" (SSD1608 p44). */
static uint8_t *vcom_cell(struct sim_panel *panel)
{
    return &panel->kept.otp.vcom[panel->kept.otp.option[0] & SIM_SSD_SPARE_VCOM ? 1 : 0];
}

static uint8_t *bank(struct sim_panel *panel)
{
    bool spare = sim_is(panel, SIM_SSD_OLDER) && panel->kept.otp.option[0] & SIM_SSD_SPARE_BANK;

    return &panel->kept.otp.cells[spare ? SIM_SSD_OLDER_SPARE_AT : 0];
}

void sim_ssd_load_otp_defaults(struct sim_panel *panel)
{
    const struct sim_otp *otp = &panel->kept.otp;

    memcpy(panel->logic.registers[SIM_SSD_OPTION], otp->option, sizeof(otp->option));
    memcpy(panel->logic.registers[SIM_SSD_USER_ID], otp->user_id, sizeof(otp->user_id));
    memcpy(panel->logic.registers[SIM_SSD_INITIAL_CODE], otp->initial_code,
           sizeof(otp->initial_code));
    panel->logic.registers[SIM_SSD_VCOM][0] = *vcom_cell(panel);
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
static void load_older_slot(struct sim_panel *panel)
{
    const uint8_t *cells = bank(panel);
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
}

static void load_newer_slot(struct sim_panel *panel, bool mode_2)
{
    const uint8_t *modes = &panel->logic.registers[SIM_SSD_OPTION][SIM_SSD_OPTION_MODES_AT];
    const uint8_t *cells = bank(panel);
    const uint8_t *slot = NULL;

    for (size_t n = 0; n < SIM_SSD_NEWER_SLOTS; n++) {
        if ((modes[n / 8] >> n % 8 & 1) == mode_2 &&
            range_matches(panel, &cells[SIM_SSD_NEWER_RANGES_AT + SIM_SSD_RANGE_BYTES * n]))
            slot = &cells[SIM_SSD_NEWER_SLOT_BYTES * n];
    }
    panel->logic.ssd.lut_state = slot ? SIM_LUT_LOADED : SIM_LUT_NO_MATCH;
    if (!slot)
        return;
    memcpy(panel->logic.lut[0], slot, SIM_LUT_BYTES);
    panel->logic.registers[SIM_SSD_END_OPTION][0] = slot[153];
    panel->logic.registers[SIM_SSD_GATE_VOLTAGE][0] = slot[154];
    memcpy(panel->logic.registers[SIM_SSD_SOURCE_VOLTAGE], &slot[155], 3);
    panel->logic.registers[SIM_SSD_VCOM][0] = slot[158];
}

void sim_ssd_load_slot(struct sim_panel *panel, bool mode_2)
{
    if (sim_is(panel, SIM_SSD_OLDER))
        load_older_slot(panel);
    else
        load_newer_slot(panel, mode_2);
}

void sim_ssd_copy_otp_to_ram(struct sim_panel *panel)
{
    if (!sim_ssd_require_clock(panel))
        return;
    for (size_t i = 0; i < SIM_SSD_NEWER_IMAGE_BYTES; i++)
        sim_ssd_ram_put(panel, SIM_NEW_PLANE, panel->kept.otp.cells[i]);
    sim_panel_work_for(panel, SIM_BRIEFLY);
}

/* SSD1608 p42: the state bits go from 00 to 01 before the first burn. */
static bool require_marked(struct sim_panel *panel, uint8_t used_bit)
{
    return sim_require(
        panel, sim_is(panel, SIM_SSD_NEWER) || panel->logic.registers[SIM_SSD_OPTION][0] & used_bit,
        "burns before register 0x37 has marked the bank as used");
}

/* The older chips take rows of their full width, whatever window the host has set. */
void sim_ssd_burn_waveform(struct sim_panel *panel)
{
    uint8_t image[SIM_SSD_NEWER_IMAGE_BYTES];
    bool older = sim_is(panel, SIM_SSD_OLDER);
    size_t length = older ? SIM_SSD_OLDER_IMAGE_BYTES : SIM_SSD_NEWER_IMAGE_BYTES;
    size_t row_bytes = (panel->chip->sources + 7U) / 8;

    if (!sim_ssd_require_clock(panel) || !require_marked(panel, SIM_SSD_BANK_USED) ||
        !sim_require(panel, sim_ssd_ram_is_at_origin(panel), "needs the address counter at zero"))
        return;
    for (size_t i = 0; i < length; i++) {
        image[i] = older ? panel->ram[SIM_NEW_PLANE][i / row_bytes][i % row_bytes]
                         : sim_ssd_ram_get(panel, SIM_NEW_PLANE);
    }
    sim_fuses_burn(panel, bank(panel), image, length);
}

void sim_ssd_burn_vcom(struct sim_panel *panel)
{
    if (sim_ssd_require_clock(panel) && require_marked(panel, SIM_SSD_VCOM_USED))
        sim_fuses_burn(panel, vcom_cell(panel), panel->logic.registers[SIM_SSD_VCOM], 1);
}

void sim_ssd_burn_option(struct sim_panel *panel)
{
    uint8_t *cells = (uint8_t *)&panel->kept.otp + offsetof(struct sim_otp, option);
    uint8_t both[2 * SIM_REGISTER_BYTES];

    memcpy(both, panel->logic.registers[SIM_SSD_OPTION], SIM_REGISTER_BYTES);
    memcpy(both + SIM_REGISTER_BYTES, panel->logic.registers[SIM_SSD_USER_ID], SIM_REGISTER_BYTES);
    if (sim_ssd_require_clock(panel))
        sim_fuses_burn(panel, cells, both, sim_is(panel, SIM_SSD_OLDER) ? 1 : sizeof(both));
}

void sim_ssd_burn_initial_code(struct sim_panel *panel)
{
    struct sim_otp *otp = &panel->kept.otp;

    if (sim_ssd_require_clock(panel))
        sim_fuses_burn(panel, otp->initial_code, panel->logic.registers[SIM_SSD_INITIAL_CODE],
                       sizeof(otp->initial_code));
}
