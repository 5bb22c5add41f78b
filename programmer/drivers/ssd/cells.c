/* Burning an SSD1680 or SSD1681: one bank, and cells for the option, ID and VCOM. */
#include "programmer/drivers/ssd/ssd.h"

/* Each burn may reload the registers, so they are sent just before it. */
static void burn_cells(struct device *device, const struct burn_plan *plan,
                       const struct burn_step *step, uint8_t opcode)
{
    ssd_stage_cells(device, plan_before_step(plan, step), &step->after);
    bus_burn(&device->bus, opcode);
}

/*
 * The waveform: SSD1619A p42, steps 5 to 14. VCOM: p41, with a known value in place of the sensed
 * one. That flow selects the cell with no reset before it is burned, so the spare is selected
 * again. One command burns the option and the ID together (SSD1681 p30).
 */
static void burn(struct device *device, struct burn_plan *plan, const struct burn_step *step)
{
    bus_set_vpp(&device->bus, true);
    ssd_wake(device);
    ssd_run(device, SSD_CLOCK_ON);
    if (step->kind == STEP_WAVEFORM) {
        /* SSD1681 p29 does not say which RAM is burned. */
        ssd_open_window(device, ssd_traits(device)->staging);
        bus_send(&device->bus, SSD_WRITE_OLD_RAM, step->after.otp, step->after.otp_length);
        ssd_stage_image(device, step->after.otp, step->after.otp_length);
        ssd_rewind(device);
        bus_burn(&device->bus, SSD_BURN_WAVEFORM);
    } else {
        if (step->kind != STEP_VCOM || step->after.option[0] & OPTION_SPARE_VCOM)
            burn_cells(device, plan, step, SSD_BURN_OPTION);
        if (step->kind == STEP_VCOM)
            burn_cells(device, plan, step, SSD_BURN_VCOM);
    }
    ssd_run(device, SSD_CLOCK_OFF);
    bus_set_vpp(&device->bus, false);
}

const struct otp_ops ssd_cells_ops = {
    .read_otp = ssd_read_otp,
    .read_cells = ssd_read_cells,
    .prove_cells = ssd_prove_cells,
    .plan = ssd_plan_cells,
    .fits_reset_window = ssd_fits_reset_window,
    .burn = burn,
};
