/* Reading and burning the OTP: IL3895 p39-40, SSD1608 p42-44, SSD1681 p27-30. */
#include <string.h>

#include "programmer/sim/ssd/ssd.h"

_Static_assert(offsetof(struct sim_otp, user_id) == offsetof(struct sim_otp, option) + 10,
               "command 0x36 burns the two as one run of cells");

/* SSD1608 p22, against the 30 of its window on p21. */
#define MAP_ROW_BYTES 25

/* The older chips take rows of their full width, whatever window the host has set. */
static bool follows_window(const struct sim_panel *panel)
{
    return !sim_ssd(panel)->has_banks && !sim_has_habit(panel, SIM_OTP_IGNORES_WINDOW);
}

static uint8_t *fixed_place(struct sim_panel *panel, size_t index)
{
    bool narrow = sim_has_habit(panel, SIM_ROWS_OF_25);

    return sim_ssd_ram_at(panel, narrow ? MAP_ROW_BYTES : sim_row_bytes(panel), index);
}

static void put_image_byte(struct sim_panel *panel, size_t index, uint8_t byte)
{
    uint8_t *place = fixed_place(panel, index);

    if (follows_window(panel))
        sim_ssd_ram_put(panel, SIM_NEW_PLANE, byte);
    else if (place)
        *place = byte;
}

static uint8_t get_image_byte(struct sim_panel *panel, size_t index)
{
    const uint8_t *place = fixed_place(panel, index);

    if (follows_window(panel))
        return sim_ssd_ram_get(panel, sim_has_habit(panel, SIM_BURN_FROM_RED) ? SIM_OLD_PLANE
                                                                              : SIM_NEW_PLANE);
    return place ? *place : 0;
}

void sim_ssd_copy_otp_to_ram(struct sim_panel *panel)
{
    bool hidden = sim_has_habit(panel, SIM_OTP_LOADS_ZEROS);

    if (!sim_ssd_require_clock(panel))
        return;
    for (size_t i = 0; i < sim_ssd_image_bytes(panel); i++)
        put_image_byte(panel, i, hidden ? 0 : panel->kept.otp.cells[i]);
    if (sim_has_habit(panel, SIM_CELLS_WITH_31))
        sim_ssd_load_option_and_id(panel);
    sim_panel_work_for(panel, SIM_BRIEFLY);
}

/* A burn that is ignored still takes its time. */
static void burn_area(struct sim_panel *panel, uint8_t *cells, const uint8_t *wanted, size_t length)
{
    bool ignored =
        sim_has_habit(panel, SIM_SECOND_BURN_IGNORED) && !sim_fuses_are_blank(panel, cells, length);

    sim_fuses_burn(panel, cells, ignored ? cells : wanted, length);
}

/* SSD1608 p42: the state bits go from 00 to 01 or 11, and are burned, before the data. */
static bool require_marked(struct sim_panel *panel, uint8_t used_bit, uint8_t spare_bit)
{
    unsigned state = panel->logic.registers[SIM_SSD_OPTION][0] & (used_bit | spare_bit);
    unsigned burned = panel->kept.otp.option[0] | panel->selection_asked;

    if (!sim_ssd(panel)->has_banks)
        return true;
    return sim_require(panel, state & used_bit,
                       "burns before register 0x37 has marked the bank as used") &&
           sim_require(panel, (state & ~burned) == 0, "burns before 0x36 has burned the selection");
}

void sim_ssd_burn_waveform(struct sim_panel *panel)
{
    uint8_t image[SIM_OTP_MAX_BYTES];
    size_t length = sim_ssd_image_bytes(panel);

    if (!sim_ssd_require_clock(panel) ||
        !require_marked(panel, SIM_SSD_BANK_USED, SIM_SSD_SPARE_BANK) ||
        !sim_require(panel, sim_ssd_ram_is_at_origin(panel), "needs the address counter at zero"))
        return;
    for (size_t i = 0; i < length; i++)
        image[i] = get_image_byte(panel, i);
    burn_area(panel, sim_ssd_bank(panel), image, length);
}

void sim_ssd_burn_vcom(struct sim_panel *panel)
{
    bool is_aimed = panel->logic.ssd.burned_option || !sim_has_habit(panel, SIM_VCOM_NEEDS_36);
    uint8_t *cell = is_aimed ? sim_ssd_vcom_cell(panel) : panel->kept.otp.vcom;

    if (sim_ssd_require_clock(panel) &&
        require_marked(panel, SIM_SSD_VCOM_USED, SIM_SSD_SPARE_VCOM))
        burn_area(panel, cell, panel->logic.registers[SIM_SSD_VCOM], 1);
}

/* The older chips' state byte is documented to take a second burn. */
void sim_ssd_burn_option(struct sim_panel *panel)
{
    uint8_t *cells = (uint8_t *)&panel->kept.otp + offsetof(struct sim_otp, option);
    uint8_t both[2 * SIM_REGISTER_BYTES];

    if (!sim_ssd_require_clock(panel))
        return;
    memcpy(both, panel->logic.registers[SIM_SSD_OPTION], SIM_REGISTER_BYTES);
    memcpy(both + SIM_REGISTER_BYTES, panel->logic.registers[SIM_SSD_USER_ID], SIM_REGISTER_BYTES);
    panel->selection_asked |= both[0];
    panel->logic.ssd.burned_option = true;
    if (sim_ssd(panel)->has_banks)
        sim_fuses_burn(panel, cells, both, 1);
    else
        burn_area(panel, cells, both, sizeof(both));
    if (sim_has_habit(panel, SIM_VCOM_RELOADS))
        panel->logic.registers[SIM_SSD_VCOM][0] = *sim_ssd_vcom_cell(panel);
}

void sim_ssd_burn_initial_code(struct sim_panel *panel)
{
    struct sim_otp *otp = &panel->kept.otp;

    if (sim_ssd_require_clock(panel))
        burn_area(panel, otp->initial_code, panel->logic.registers[SIM_SSD_INITIAL_CODE],
                  sizeof(otp->initial_code));
}
