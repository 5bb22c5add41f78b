#include "programmer/otp/verify.h"

#include <string.h>

#include "lutlib/otp/kept.h"
#include "programmer/otp/plan.h"
#include "lutlib/otp/version.h"

static void want_modes(struct otp_contents *wanted, const struct payload *payload,
                       const struct otp_image *image)
{
    if (payload->cells.found)
        memcpy(wanted->option + 1, payload->cells.option + 1, sizeof(wanted->option) - 1);
    else if (!image->modes_are_guess)
        otp_display_option_put(wanted->option, image->mode2_slots);
    otp_option_put_version(wanted->option, image->version);
}

/* A burn leaves the panel's own bytes where the image has none. */
static void want_own_if_blank(struct otp_contents *wanted, const struct otp_contents *present,
                              size_t bank, struct otp_area area, uint8_t blank)
{
    size_t at = bank + area.offset;

    if (is_blank(wanted->otp + at, area.length, blank))
        memcpy(wanted->otp + at, present->otp + at, area.length);
}

/* A waveform in bank 0 may have joined a maker's built-in settings, which no --vcom can change. */
static struct difference compare_with(const struct otp_contents *present, struct target target,
                                      const struct burn_request *request,
                                      const struct otp_image *image)
{
    const struct otp_map *map = target.controller->otp;
    struct otp_contents wanted = *present;
    size_t start = (size_t)(contents_main_bank(present, map) - present->otp);
    size_t id_length = id_capacity(target);
    uint8_t *id = wanted.id_cell;
    struct otp_image completed = *image;
    struct error ignored; /* what a burn would refuse shows as a difference */

    if (!otp_keep_own_bytes(&completed, contents_live_bank(present, map), NULL, &ignored))
        completed = *image;
    memcpy(wanted.otp + start, completed.bytes, image->length);
    keep_idle_defaults(wanted.otp + start, present->otp + start, target);
    if (present->has_cells) {
        want_modes(&wanted, request->payload, image);
    } else if (otp_spare_id(target).length > 0) {
        id = wanted.otp + map->spare_id.offset;
    } else if (id_length > 0) {
        id = wanted.otp + start + otp_layout_of(target)->user_id.offset;
        want_own_if_blank(&wanted, present, start, otp_layout_of(target)->user_id, map->blank);
    }
    if (!image->cloned) {
        want_own_if_blank(&wanted, present, start, map->version, map->blank);
        want_own_if_blank(&wanted, present, start, map->defaults, map->blank);
        want_own_if_blank(&wanted, present, start, map->reserved, map->blank);
    }
    if (start == 0 && otp_has_built_in_vcom(map, present->otp)) {
        want_own_if_blank(&wanted, present, start, map->reserved, map->blank);
        if (image->vcom == OTP_VCOM_OVERRIDE)
            wanted.otp[map->built_in_vcom] = present->otp[map->built_in_vcom];
    }
    if (request->id.length > 0) {
        memset(id, map->blank, id_length);
        memcpy(id, request->id.bytes, MIN(request->id.length, id_length));
    }
    return contents_compare(present, &wanted, target);
}

static bool compare_vcom(const struct controller *controller, const char *where, uint8_t found,
                         uint8_t wanted, struct error *error)
{
    return found == wanted ||
           FAIL(error, STATUS_INVALID, "the panel differs: its %s holds %s, not %s", where,
                value_text(SETTING_VCOM, vcom_of_code(controller, found)).text,
                value_text(SETTING_VCOM, vcom_of_code(controller, wanted)).text);
}

/* The slots' copies of VCOM are part of the image; the cell and the built-in waveform's are not. */
static bool check_other_vcoms(const struct otp_contents *present, const struct payload *payload,
                              const struct otp_image *image, struct error *error)
{
    const struct controller *controller = image->target.controller;
    const uint8_t *bank = contents_main_bank(present, controller->otp);
    uint8_t golden = image->vcom == OTP_VCOM_CLONED ? payload->cells.vcom : 0;
    uint8_t wanted;

    if (golden && present->vcom_cell == 0)
        return FAIL(error, STATUS_INVALID, "the panel differs: its VCOM cell is blank");
    if (golden)
        return compare_vcom(controller, "VCOM cell", present->vcom_cell, golden, error);
    if (image->vcom == OTP_VCOM_DEFAULT || !bank_vcom(image->target, image->bytes, &wanted))
        return true;
    if (image->vcom != OTP_VCOM_CLONED &&
        !(image->vcom == OTP_VCOM_OVERRIDE && bank == present->otp) &&
        otp_has_built_in_vcom(controller->otp, bank))
        return compare_vcom(controller, "built-in waveform", bank[controller->otp->built_in_vcom],
                            wanted, error);
    return present->vcom_cell == 0 ||
           compare_vcom(controller, "VCOM cell", present->vcom_cell, wanted, error);
}

bool verify_contents(const struct panel *panel, const struct burn_request *request,
                     const struct otp_contents *present, struct error *error)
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
        return check_other_vcoms(present, request->payload, &image, error);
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
