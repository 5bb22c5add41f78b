#include "programmer/verify.h"

#include <string.h>

#include "programmer/plan.h"

static void want_cells(struct contents *wanted, const struct payload *payload,
                       const struct otp_image *image)
{
    if (wanted->vcom_cell == 0)
        wanted->vcom_cell = payload->cells.vcom;
    if (payload->cells.found)
        memcpy(wanted->option + 1, payload->cells.option + 1, sizeof(wanted->option) - 1);
    else if (!image->modes_are_guess)
        otp_display_option_put(wanted->option, image->mode2_slots);
}

/* A burn leaves the panel's own bytes where the image has none. */
static void want_own_if_blank(struct contents *wanted, const struct contents *present, size_t bank,
                              struct otp_area area, uint8_t blank)
{
    size_t at = bank + area.offset;

    if (is_blank(wanted->otp + at, area.length, blank))
        memcpy(wanted->otp + at, present->otp + at, area.length);
}

static struct difference compare_with(const struct contents *present, struct target target,
                                      const struct burn_request *request,
                                      const struct otp_image *image)
{
    const struct otp_map *map = target.controller->otp;
    struct contents wanted = *present;
    size_t start = (size_t)(contents_main_bank(present, map) - present->otp);
    size_t id_length = id_capacity(target);
    uint8_t *id = wanted.id_cell;

    memcpy(wanted.otp + start, image->bytes, image->length);
    if (present->has_cells) {
        want_cells(&wanted, request->payload, image);
    } else if (id_length > 0) {
        id = wanted.otp + start + otp_layout_of(target)->user_id.offset;
        want_own_if_blank(&wanted, present, start, otp_layout_of(target)->user_id, map->blank);
    }
    if (!image->cloned) {
        want_own_if_blank(&wanted, present, start, map->defaults, map->blank);
        want_own_if_blank(&wanted, present, start, map->reserved, map->blank);
    }
    if (request->id.length > 0) {
        memset(id, map->blank, id_length);
        memcpy(id, request->id.bytes, MIN(request->id.length, id_length));
    }
    return contents_compare(present, &wanted, target);
}

/* The slots' copies are part of the image, but 'vcom burn' changes the cell alone. */
static bool check_vcom_cell(const struct controller *controller, const struct contents *present,
                            int32_t vcom_mv, struct error *error)
{
    struct value cell = vcom_of_code(controller, present->vcom_cell);

    return present->vcom_cell == 0 || (cell.kind == VALUE_PHYSICAL && cell.number == vcom_mv) ||
           FAIL(error, STATUS_INVALID, "the panel differs: its VCOM cell holds %s, not %s",
                value_text(SETTING_VCOM, cell).text, quantity_text(vcom_mv, UNIT_VOLT).text);
}

bool verify_contents(const struct panel *panel, const struct burn_request *request,
                     const struct contents *present, struct error *error)
{
    struct target target = {panel->controller, panel};
    struct value given = {request->vcom == VCOM_GIVEN ? VALUE_PHYSICAL : VALUE_ABSENT,
                          request->vcom_mv, NO_PLACE};
    struct otp_image image;
    struct error ignored;
    uint8_t code;

    if (request->id.length > id_capacity(target))
        return FAIL(error, STATUS_INVALID, "the ID takes %zu bytes, but %s has room for %zu",
                    request->id.length, panel->name, id_capacity(target));
    if (!payload_build(request->payload, given, &image, NULL, error))
        return false;

    struct difference difference = compare_with(present, target, request, &image);
    bool lacks_vcom = image.vcom == OTP_VCOM_DEFAULT;
    if (difference.count == 0)
        return request->vcom != VCOM_GIVEN ||
               check_vcom_cell(panel->controller, present, request->vcom_mv, error);
    if (!bank_vcom(target, contents_main_bank(present, panel->controller->otp), &code) ||
        !payload_build(request->payload, (struct value){VALUE_CODE, code, NO_PLACE}, &image, NULL,
                       &ignored) ||
        compare_with(present, target, request, &image).count > 0)
        return FAIL(error, STATUS_INVALID, "the panel differs: %s", difference.text);
    return lacks_vcom ||
           FAIL(error, STATUS_INVALID,
                "the panel differs only in VCOM, which is %s; give that as --vcom if it is meant",
                value_text(SETTING_VCOM, vcom_of_code(panel->controller, code)).text);
}
