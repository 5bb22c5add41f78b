/*
 * A waveform without a VCOM keeps the panel's. A cell that a stuck bit or a cut left short looks
 * like any other, so the glass is asked: -0.4 V (10) is what remains of -1.2 V (30).
 */
#include "programmer/device/burn_stages.h"
#include "programmer/drivers/driver.h"

#define TOLERANCE_MV 200 /* of the VCOM that a chip puts out (UC8175c p46) */

bool burn_keeps_lone_vcom(const struct panel *panel, const struct burn *burn)
{
    const struct otp_contents *present = &burn->present;
    const struct burn_request *request = &burn->request;
    struct otp_image image;
    struct error ignored; /* planning reports it */

    if (!request->payload || request->vcom != VCOM_NOT_REQUESTED || !present->vcom_cell)
        return false;
    if (!payload_build(request->payload, (struct value){.kind = VALUE_ABSENT}, &image, NULL,
                       &ignored) ||
        image.vcom != OTP_VCOM_DEFAULT)
        return false;

    uint8_t slots;
    return !bank_vcom((struct target){panel->controller, panel}, present->otp, &slots) ||
           slots != present->vcom_cell;
}

static bool is_remains_of(const struct panel *panel, uint8_t cell, int32_t vcom_mv)
{
    for (unsigned code = 0; code <= UINT8_MAX; code++) {
        struct value whole = vcom_of_code(panel->controller, (uint8_t)code);

        if (whole.kind == VALUE_PHYSICAL && (cell & ~code) == 0 &&
            quantity_distance(whole.number, vcom_mv) <= VCOM_SAME_READING_MV)
            return true;
    }
    return false;
}

bool burn_vouch_for_vcom(struct device *device, struct burn *burn, struct error *error)
{
    struct vcom_rule rule = {1, .conditions = payload_usual_program(burn->request.payload)};
    uint8_t cell = burn->present.vcom_cell;
    struct value held = vcom_of_code(device->panel->controller, cell);

    if (!vcom_measure(device, &rule, &burn->measurement, error))
        return false;

    int32_t glass_mv = burn->measurement.vcom_mv;
    if (held.kind == VALUE_PHYSICAL && quantity_distance(held.number, glass_mv) <= TOLERANCE_MV)
        return true;
    if (is_remains_of(device->panel, cell, glass_mv))
        return FAIL(
            error, STATUS_REFUSED,
            "the VCOM cell holds %s and the glass measures %s, as after a burn that failed, "
            "so it is not kept; give the VCOM that is meant, or have it measured",
            value_text(SETTING_VCOM, held).text, quantity_text(glass_mv, UNIT_VOLT).text);
    return true;
}
