/* Plans for an SSD1680 or SSD1681. The waveform goes last, for it is what makes the panel run. */
#include <string.h>

#include "programmer/drivers/ssd/ssd.h"
#include "programmer/otp/plan.h"
#include "programmer/otp/versions.h"

#define BLANK 0x00

static bool spare_is_selected(const struct otp_contents *contents)
{
    return contents->option[0] & OPTION_SPARE_VCOM;
}

static uint64_t slots_in_use(const struct burn_plan *plan, const uint8_t *bank)
{
    const struct otp_map *map = plan->panel->controller->otp;
    uint64_t slots = 0;

    for (size_t i = 0; i < map->slot_count; i++)
        if (!is_blank(bank + i * map->layout.stride, map->layout.stride, BLANK))
            slots |= UINT64_C(1) << i;
    return slots;
}

static bool check_waveform(struct burn_plan *plan, struct error *error)
{
    const struct otp_image *image = &plan->image;
    size_t at = first_unreachable(plan->before.otp, image->bytes, image->length, BLANK);

    if (at < image->length)
        return FAIL(error, STATUS_REFUSED,
                    "the OTP is already programmed with something else: byte 0x%03zx is %02x and "
                    "would have to become %02x. %s has no spare bank; use a blank panel, or have "
                    "the driver send the waveform",
                    at, plan->before.otp[at], image->bytes[at], plan->panel->controller->name);
    return true;
}

/* A finished waveform is left as it is, so that running its burn again stays harmless. */
static void want_ping_pong(struct burn_plan *plan, uint8_t *option)
{
    if (otp_display_option_has_ping_pong(option))
        return;
    if (memcmp(plan->before.otp, plan->image.bytes, plan->image.length) == 0) {
        plan_note(plan, "RAM ping-pong is off in the display option, so the driver must switch it "
                        "on with command 0x37, or send the old image before each partial update");
        return;
    }
    otp_display_option_set_ping_pong(option);
    plan_note(plan,
              "the display option switches RAM ping-pong on, as factory panels' does: partial "
              "updates rely on it");
}

/* The present bits stay; a golden panel's are added, but not its choice of VCOM cell. */
static bool want_option(struct burn_plan *plan, uint8_t *option, struct error *error)
{
    const struct payload *payload = plan->request.payload;
    const struct otp_image *image = &plan->image;
    uint64_t present = otp_display_option_slots(option);
    uint64_t wanted = image->mode2_slots;

    if (payload->cells.found) {
        wanted = otp_display_option_slots(payload->cells.option);
        for (size_t i = 1; i < OTP_DISPLAY_OPTION_BYTES; i++)
            option[i] |= payload->cells.option[i];
    } else if (image->modes_are_guess) {
        if (memcmp(plan->before.otp, image->bytes, image->length) == 0)
            return true;
        plan_note(plan, "an image does not hold display modes; mode 2 is inferred for slots: %s",
                  otp_slots_text(wanted).text);
    }

    uint64_t wrong = present & ~wanted & slots_in_use(plan, image->bytes);
    otp_display_option_put(option, present | wanted);
    if (wanted && !payload->cells.found)
        want_ping_pong(plan, option);
    if (wrong)
        return FAIL(error, STATUS_REFUSED,
                    "the display option already gives slots %s to mode 2, where this "
                    "waveform needs mode 1; use a blank panel",
                    otp_slots_text(wrong).text);
    return true;
}

static bool want_vcom_cell(struct burn_plan *plan, uint8_t code, uint8_t *option,
                           struct error *error)
{
    uint8_t present = plan->before.vcom_cell;

    if (present == code || present == BLANK)
        return true;
    if (!spare_is_selected(&plan->before)) {
        option[0] |= OPTION_SPARE_VCOM;
        plan_note(plan,
                  "the default VCOM cell holds %s, so this uses up the spare one. The chip selects "
                  "it before it is burned: if the burn is cut short, run it again",
                  plan_vcom_text(plan, present).text);
        return true;
    }
    if (first_unreachable(&present, &code, 1, BLANK) == 0)
        return FAIL(error, STATUS_REFUSED,
                    "both VCOM cells are used, and %s cannot become %s; have the driver send VCOM",
                    plan_vcom_text(plan, present).text, plan_vcom_text(plan, code).text);

    uint8_t slots;
    if (bank_vcom(plan_target(plan), plan->before.otp, &slots) && slots == present)
        return FAIL(
            error, STATUS_REFUSED,
            "the spare VCOM cell is selected and reads %s, as the waveform's slots do, so it "
            "may hold anything and is not added to; have the driver send VCOM",
            plan_vcom_text(plan, present).text);
    plan_note(plan,
              "the spare VCOM cell is not blank; this adds the missing bits, as after a burn that "
              "was cut "
              "short. If its last burn was of another value, the two may merge into a wrong one");
    return true;
}

static void add_option_step(struct burn_plan *plan, const uint8_t *option, const uint8_t *id)
{
    struct otp_contents *after = &plan->after;
    bool new_id = memcmp(id, after->id_cell, ID_CELL_BYTES) != 0;
    bool selects = option[0] != after->option[0];
    bool new_modes = memcmp(option + 1, after->option + 1, OTP_DISPLAY_OPTION_BYTES - 1) != 0;
    struct buffer what = {0};

    if (!new_id && !selects && !new_modes)
        return;
    if (!is_blank(after->option, sizeof(after->option), BLANK) ||
        !is_blank(after->id_cell, ID_CELL_BYTES, BLANK))
        plan_note(plan, "one command burns the display option and the user ID together, so what "
                        "they hold is sent again; the datasheet does not cover a second such burn");
    memcpy(after->option, option, sizeof(after->option));
    memcpy(after->id_cell, id, ID_CELL_BYTES);
    if (selects)
        after->vcom_cell = BLANK;

    if (new_id)
        buffer_printf(&what, "; burn the user ID %s", id_text(id, ID_CELL_BYTES).text);
    if (selects)
        buffer_puts(&what, "; select the spare VCOM cell");
    if (new_modes)
        buffer_printf(&what, "; burn the display option %s",
                      id_hex(option, OTP_DISPLAY_OPTION_BYTES).text);
    if (new_modes)
        plan_put_version(&what, plan->image.version);
    plan_add_step(plan, new_id ? STEP_ID : (selects ? STEP_SELECT_BANK : STEP_OPTION), "%s",
                  buffer_text(&what) + MIN(what.length, strlen("; ")));
    buffer_free(&what);
}

static void add_vcom_step(struct burn_plan *plan, uint8_t code)
{
    if (plan->after.vcom_cell == code)
        return;
    plan->after.vcom_cell = code;
    plan_add_step(plan, STEP_VCOM, "burn VCOM %s into the %s cell", plan_vcom_text(plan, code).text,
                  spare_is_selected(&plan->after) ? "spare" : "default");
}

/*
 * Without a VCOM in the request, the cell must be able to agree with the files. One that was cut
 * short looks like one with another VCOM, so it is never kept unasked.
 */
static bool check_own_cell(struct burn_plan *plan, uint8_t golden, struct error *error)
{
    uint8_t present = plan->before.vcom_cell;
    uint8_t wanted = golden;

    if (present == BLANK ||
        (golden == BLANK && !bank_vcom(plan_target(plan), plan->image.bytes, &wanted)) ||
        present == wanted)
        return true;
    if (golden == BLANK || first_unreachable(&present, &wanted, 1, BLANK) == 0)
        return FAIL(error, STATUS_REFUSED,
                    "this panel's VCOM cell holds %s, and the file has %s; give the VCOM that is "
                    "meant, or have it measured",
                    plan_vcom_text(plan, present).text, plan_vcom_text(plan, wanted).text);
    plan_note(plan,
              "the VCOM cell holds %s, which is taken for a burn that was cut short; if it is this "
              "panel's own, it is LOST, so give it as the VCOM",
              plan_vcom_text(plan, present).text);
    return true;
}

static void add_waveform_step(struct burn_plan *plan)
{
    const struct otp_image *image = &plan->image;
    struct buffer with = {0};

    if (memcmp(plan->after.otp, image->bytes, image->length) == 0)
        return;
    if (!is_blank(plan->after.otp, image->length, BLANK))
        plan_note_second_burn(plan, "the waveform OTP");
    if (plan->after.vcom_cell == BLANK)
        plan_note(plan, "VCOM goes into the waveform's slots alone, and its own cell stays blank; "
                        "a fixed or measured VCOM goes into both");
    if (payload_is_partial_only(plan->request.payload))
        plan_note(plan, "the image has NO FULL WAVEFORM (display mode 1), and none can be added "
                        "later; to have both, burn both files at once");
    memcpy(plan->after.otp, image->bytes, image->length);
    plan_put_vcom(&with, plan, image->bytes);
    plan_add_step(plan, STEP_WAVEFORM, "burn the waveform image, %zu bytes, into the only bank%s",
                  image->length, buffer_text(&with));
    buffer_free(&with);
}

static void note_two_vcoms(struct burn_plan *plan)
{
    uint8_t cell = plan->after.vcom_cell;
    uint8_t slots;

    if (cell != BLANK && bank_vcom(plan_target(plan), plan->after.otp, &slots) && slots != cell)
        plan_note(plan,
                  "the VCOM cell holds %s and the waveform's slots %s; the datasheet does not say "
                  "which a refresh from OTP uses, so have the driver send VCOM after loading the "
                  "LUT",
                  plan_vcom_text(plan, cell).text, plan_vcom_text(plan, slots).text);
}

bool ssd_plan_cells(struct burn_plan *plan, struct error *error)
{
    const struct burn_request *request = &plan->request;
    bool has_vcom = request->vcom == VCOM_GIVEN;
    uint8_t golden = request->payload && !has_vcom ? request->payload->cells.vcom : BLANK;
    uint8_t option[OTP_DISPLAY_OPTION_BYTES];
    uint8_t id[ID_CELL_BYTES];

    memcpy(option, plan->before.option, sizeof(option));
    memcpy(id, plan->before.id_cell, sizeof(id));
    if (!request->payload && contents_lack_option(&plan->before, plan->panel->controller->otp))
        return FAIL(
            error, STATUS_REFUSED,
            "the display option reads blank beside two waveforms that need it, so the chip may "
            "not show its used cells; 'epdprog qualify' writes a report to send back");
    if (request->payload && !check_waveform(plan, error))
        return false;
    if (request->payload && !want_option(plan, option, error))
        return false;
    if (!plan_version_in_option(plan, option, error))
        return false;
    if (has_vcom && !want_vcom_cell(plan, plan->vcom_code, option, error))
        return false;
    if (request->payload && !has_vcom && !check_own_cell(plan, golden, error))
        return false;
    if (!plan_id_in_place(plan, id, error))
        return false;

    add_option_step(plan, option, id);
    if (has_vcom)
        add_vcom_step(plan, plan->vcom_code);
    if (golden != BLANK)
        add_vcom_step(plan, golden);
    if (request->payload)
        add_waveform_step(plan);
    if (plan->before.otp_length == 0)
        plan_note(plan, "this chip's RAM is too small to read its waveform through, so only the "
                        "cells are saved and compared");
    else if (has_vcom || request->payload)
        note_two_vcoms(plan);
    return true;
}
