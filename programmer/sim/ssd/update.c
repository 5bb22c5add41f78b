/* Master activation and VCOM sensing: IL3895 p27-29, SSD1608 p31-33, SSD1681 p25-28. */
#include "programmer/sim/ssd/ssd.h"

/* Register 0x22, in the order in which the stages run. */
enum {
    CLOCK_ON = 0x80,
    ANALOG_ON = 0x40,
    LOAD_TEMPERATURE = 0x20,
    LOAD_LUT = 0x10,
    MODE_2 = 0x08,
    INITIAL_DISPLAY = 0x08, /* the same bit, on the older chips */
    DISPLAY = 0x04,
    ANALOG_OFF = 0x02,
    CLOCK_OFF = 0x01,
    ALL_STAGES = 0xff,
};

enum {
    INTERNAL_SENSOR = 0x80,
    SENSE_FIXED_BIT = 0x40,
};

static void display(struct sim_panel *panel, bool initial)
{
    enum sim_lut_state lut = panel->logic.ssd.lut_state;

    if (!sim_ssd_require_clock(panel) ||
        !sim_require(panel, panel->logic.analog_on, "displays with the booster off") ||
        !sim_require(panel, lut != SIM_LUT_UNDEFINED, "displays before any LUT is loaded") ||
        lut == SIM_LUT_NO_MATCH)
        return;
    sim_ssd_display(panel, initial);
}

static bool swaps_planes(const struct sim_panel *panel, uint8_t stages)
{
    uint8_t option = sim_ssd_option_in_force(panel)[sim_ssd(panel)->ping_pong_at];

    return !sim_ssd(panel)->has_old_ram || (stages & MODE_2 && option & SIM_SSD_PING_PONG);
}

/* Twelve bits in sixteenths of a degree, at the top of two bytes. */
void sim_ssd_load_temperature(struct sim_panel *panel)
{
    panel->logic.registers[SIM_SSD_TEMPERATURE][0] = (uint8_t)panel->kept.options.temperature_c;
    panel->logic.registers[SIM_SSD_TEMPERATURE][1] = 0;
}

bool sim_ssd_require_clock(struct sim_panel *panel)
{
    return sim_require(panel, panel->logic.ssd.clock_on, "needs the clock on");
}

static bool skips_load(const struct sim_panel *panel, uint8_t stages)
{
    if (sim_has_habit(panel, SIM_LOAD_NEEDS_DISPLAY))
        return (stages | INITIAL_DISPLAY) != ALL_STAGES;
    return sim_has_habit(panel, SIM_LOAD_NEEDS_90) && stages & CLOCK_OFF && !(stages & DISPLAY);
}

/* A host cannot know that a load was skipped, so what the register held counts as loaded. */
static void load_lut(struct sim_panel *panel, uint8_t stages)
{
    if (skips_load(panel, stages))
        panel->logic.ssd.lut_state = SIM_LUT_LOADED;
    else
        sim_ssd_load_slot(panel, stages & MODE_2);
    panel->work = SIM_LOADING;
}

void sim_ssd_activate(struct sim_panel *panel)
{
    uint8_t stages = panel->logic.registers[SIM_SSD_SEQUENCE][0];

    sim_panel_work_for(panel, SIM_BRIEFLY);
    panel->logic.ssd.mode_2 = stages & MODE_2;
    if (stages & CLOCK_ON)
        panel->logic.ssd.clock_on = true;
    if (stages & ANALOG_ON && sim_ssd_require_clock(panel))
        sim_panel_switch_analog(panel, true);
    if (stages & ANALOG_ON && sim_has_habit(panel, SIM_VCOM_WITH_BOOSTER) &&
        panel->logic.registers[SIM_SSD_VCOM][0] == 0)
        sim_ssd_load_vcom(panel);
    /* No external sensor is wired up, and the older chips have no other. */
    if (stages & LOAD_TEMPERATURE && panel->logic.registers[SIM_SSD_SENSOR][0] == INTERNAL_SENSOR)
        sim_ssd_load_temperature(panel);
    if (stages & LOAD_LUT && sim_ssd_require_clock(panel))
        load_lut(panel, stages);
    if (stages & INITIAL_DISPLAY && !sim_ssd(panel)->has_old_ram)
        display(panel, true);
    if (stages & DISPLAY)
        display(panel, false);
    if (stages & DISPLAY && swaps_planes(panel, stages))
        sim_ssd_swap_planes(panel);
    if (stages & ANALOG_OFF)
        sim_panel_switch_analog(panel, false);
    if (stages & CLOCK_OFF)
        panel->logic.ssd.clock_on = false;
}

/* The nearest listed code: IL3895 p29 and SSD1681 p28 go from -0.2 V to -3 V in tenths. */
uint8_t sim_ssd_vcom_code(const struct sim_panel *panel, int32_t vcom_mv)
{
    int32_t tenths = MIN(MAX((50 - vcom_mv) / 100, 2), 30);

    return (uint8_t)(sim_ssd(panel)->has_old_ram ? 4 * tenths : 5 + 5 * tenths);
}

/* IL3895 p39 and SSD1619A p41 sense with a whole LUT loaded and VPP off. */
void sim_ssd_sense_vcom(struct sim_panel *panel)
{
    uint8_t duration = panel->logic.registers[SIM_SSD_SENSE_DURATION][0];

    if (!sim_ssd_require_clock(panel) ||
        !sim_require(panel, panel->logic.analog_on, "senses VCOM with the booster off") ||
        !sim_require(panel, !panel->bench->vpp_on, "senses VCOM with VPP on") ||
        !sim_require(panel, panel->logic.ssd.lut_state == SIM_LUT_LOADED,
                     "senses VCOM without a LUT") ||
        !sim_require(panel, !sim_ssd(panel)->has_old_ram || duration & SENSE_FIXED_BIT,
                     "needs bit 6 of register 0x29 set"))
        return;

    unsigned seconds = (duration & 0x0fU) + 1;
    int32_t vcom_mv;
    if (sim_panel_sense_vcom(panel, seconds, &vcom_mv))
        panel->logic.registers[SIM_SSD_VCOM][0] = sim_ssd_vcom_code(panel, vcom_mv);
    sim_panel_work_for(panel, seconds * SIM_SECOND);
}
