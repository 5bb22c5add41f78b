/*
 * One-time cells. A burn takes effect whole when it begins and is partly undone if it is cut short,
 * so the panel's file always holds what the chip would end up with if the host died now.
 */
#include <string.h>

#include "programmer/sim/panel.h"

/* No datasheet times a burn. */
#define BURN_SETUP SIM_MS(10)
#define BURN_PER_BYTE SIM_US(50)
#define SLOW_BURN_FACTOR 20

static uint8_t *burning_cells(struct sim_panel *panel)
{
    return (uint8_t *)&panel->kept.otp + panel->burn.offset;
}

static bool has_taken(struct sim_panel *panel, size_t bit)
{
    return (burning_cells(panel)[bit / 8] ^ panel->burn.before[bit / 8]) >> bit % 8 & 1;
}

static void undo_bit(struct sim_panel *panel, size_t bit)
{
    if (has_taken(panel, bit))
        burning_cells(panel)[bit / 8] ^= (uint8_t)(1 << bit % 8);
}

/* Of the bits that this burn changes, the one that lies `part` in `whole` along. */
static size_t changed_bit_at(struct sim_panel *panel, uint64_t part, uint64_t whole)
{
    size_t end = panel->burn.length * 8;
    uint64_t count = 0;

    for (size_t bit = 0; bit < end; bit++)
        count += has_taken(panel, bit);
    count = count * part / whole;
    for (size_t bit = 0; bit < end; bit++) {
        if (has_taken(panel, bit) && count-- == 0)
            return bit;
    }
    return end;
}

static void keep_only(struct sim_panel *panel, uint64_t part, uint64_t whole)
{
    bool any_order = sim_has_habit(panel, SIM_CUT_ANY_ORDER);
    size_t first = any_order ? 0 : changed_bit_at(panel, part, whole);

    for (size_t bit = first; bit < panel->burn.length * 8; bit++) {
        if (!any_order || sim_panel_random(panel) % whole >= part)
            undo_bit(panel, bit);
    }
    panel->changed = true;
}

static void hold_stuck_bit(struct sim_panel *panel)
{
    struct sim_kept *kept = &panel->kept;
    size_t first = panel->burn.offset * 8;
    size_t count = panel->burn.length * 8;

    if (kept->stuck_bit == SIM_NO_BIT && kept->burns >= sim_fault_number(panel, SIM_STUCK_BIT)) {
        size_t middle = changed_bit_at(panel, 1, 2);

        if (middle < count)
            kept->stuck_bit = (uint32_t)(first + middle);
    }
    if (kept->stuck_bit >= first && kept->stuck_bit < first + count)
        undo_bit(panel, kept->stuck_bit - first);
}

static bool vpp_can_burn(struct sim_panel *panel)
{
    const struct sim_bench *bench = panel->bench;
    const struct sim_chip *chip = panel->chip;
    int32_t vpp_mv = bench->wiring.vpp_mv;

    return sim_require(panel, bench->vpp_on, "burns with VPP off") &&
           sim_require(panel, bench->now - bench->vpp_switched_at >= SIM_US(chip->vpp_settle_us),
                       "burns before VPP has settled") &&
           sim_require(panel, !panel->logic.analog_on, "burns with the booster on") &&
           sim_require(panel,
                       !vpp_mv || (vpp_mv >= chip->vpp_least_mv && vpp_mv <= chip->vpp_most_mv),
                       "burns with VPP outside the chip's range") &&
           !sim_has_fault(panel, SIM_NO_VPP);
}

bool sim_fuses_are_blank(const struct sim_panel *panel, const uint8_t *cells, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (cells[i] != panel->chip->family->blank_otp)
            return false;
    }
    return true;
}

void sim_fuses_burn(struct sim_panel *panel, uint8_t *cells, const uint8_t *wanted, size_t length)
{
    struct sim_burn *burn = &panel->burn;
    uint64_t duration = BURN_SETUP + length * BURN_PER_BYTE;

    if (sim_has_habit(panel, SIM_SLOW_BURN))
        duration *= SLOW_BURN_FACTOR;
    burn->offset = (size_t)(cells - (uint8_t *)&panel->kept.otp);
    burn->length = length;
    burn->began_at = panel->bench->now;
    burn->ends_at = burn->began_at + duration;
    memcpy(burn->before, cells, length);
    panel->kept.burns++;
    panel->bench->counters.burns++;
    panel->changed = true;

    if (vpp_can_burn(panel)) {
        for (size_t i = 0; i < length; i++)
            cells[i] = panel->chip->family->blank_otp ? cells[i] & wanted[i] : cells[i] | wanted[i];
    }
    if (sim_has_fault(panel, SIM_STUCK_BIT))
        hold_stuck_bit(panel);
    if (sim_fault_strikes(panel, SIM_POWER_LOSS, panel->kept.burns)) {
        keep_only(panel, 1, 2);
        sim_panel_power_up(panel, SIM_UPSET);
        duration /= 2;
    }
    sim_panel_work_for(panel, duration);
}

bool sim_fuses_interrupt(struct sim_panel *panel)
{
    struct sim_burn *burn = &panel->burn;

    if (panel->bench->now >= burn->ends_at)
        return false;
    keep_only(panel, panel->bench->now - burn->began_at, burn->ends_at - burn->began_at);
    burn->ends_at = 0;
    return true;
}
