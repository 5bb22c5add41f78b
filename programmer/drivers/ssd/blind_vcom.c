/* The checks around an SSD1673's VCOM burn that its status pin allows, where that answers. */
#include "programmer/drivers/ssd/ssd.h"

bool ssd_shows_vcom(struct device *device, uint8_t *code)
{
    const struct status_pin_ops *pin = device->driver->status_pin;

    return pin && pin->answers(device) && pin->read_vcom(device, code);
}

/* The spare cannot be seen until it is chosen. */
void ssd_check_vcom_is_fresh(struct device *device, const struct burn_plan *plan)
{
    uint8_t wanted = plan->request.vcom == VCOM_GIVEN ? plan->vcom_code : 0;
    uint8_t held;

    if (plan->request.vcom == VCOM_NOT_REQUESTED ||
        plan->request.bank_states.of[BANK_PART_VCOM] != BANK_STATE_FRESH)
        return;
    if (ssd_shows_vcom(device, &held) && held != 0 && held != wanted)
        bus_fail(&device->bus, STATUS_REFUSED,
                 "VCOM is not fresh: the chip's status pin gives %s; state what was burned before",
                 plan_vcom_text(plan, held).text);
}

void ssd_check_sensed_vcom(struct device *device, const struct burn_plan *plan,
                           const uint8_t codes[2])
{
    int32_t readings_mv[2];

    for (size_t i = 0; i < ARRAY_SIZE(readings_mv); i++) {
        struct value vcom = vcom_of_code(plan->panel->controller, codes[i]);

        readings_mv[i] = vcom.number;
        if (vcom.kind != VALUE_PHYSICAL || !panel_trusts_reading(plan->panel, vcom.number) ||
            !range_allows(plan->panel->limits_mv[SETTING_VCOM], vcom.number))
            bus_fail(
                &device->bus, STATUS_REFUSED,
                "VCOM was sensed as %s, which is at the end of the scale or outside the panel's "
                "limits, so it was not burned",
                plan_vcom_text(plan, codes[i]).text);
    }
    if (quantity_distance(readings_mv[0], readings_mv[1]) > VCOM_SAME_READING_MV)
        bus_fail(&device->bus, STATUS_REFUSED,
                 "VCOM read %s and then %s, so it was not burned; reseat the panel",
                 plan_vcom_text(plan, codes[0]).text, plan_vcom_text(plan, codes[1]).text);
}

void ssd_read_back_vcom(struct device *device, struct burn_plan *plan, uint8_t wanted)
{
    uint8_t held;

    if (!ssd_shows_vcom(device, &held))
        bus_fail(&device->bus, STATUS_BURN_FAILED, "the chip's status pin no longer answers");
    else if (held != wanted)
        bus_fail(&device->bus, STATUS_BURN_FAILED,
                 "VCOM reads back as %s, not %s; check that VPP reaches the panel, and switch the "
                 "panel off and on",
                 plan_vcom_text(plan, held).text, plan_vcom_text(plan, wanted).text);
    else
        plan_add_evidence(plan, "VCOM was read back on the status pin as %s",
                          plan_vcom_text(plan, held).text);
}
