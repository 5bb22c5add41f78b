/* From a request and what the panel holds to a plan. Each family's planner adds the steps. */
#include <string.h>

#include "lutlib/otp/clones.h"
#include "lutlib/otp/kept.h"
#include "programmer/device/burn_stages.h"
#include "programmer/drivers/driver.h"

/* An image does not say where its VCOM came from, and 'epdwave compile' may have used a default. */
static void note_cloned_vcom(struct burn_plan *plan)
{
    struct value usual = plan->panel->defaults[SETTING_VCOM];
    uint8_t code;

    if (bank_vcom(plan_target(plan), plan->image.bytes, &code) && usual.kind == VALUE_PHYSICAL &&
        vcom_of_code(plan->panel->controller, code).number == usual.number)
        plan_note(plan,
                  "the image's VCOM, %s, equals the panel file's DEFAULT; unless it was measured, "
                  "give --vcom or --measured",
                  plan_vcom_text(plan, code).text);
    else
        plan_note(plan, "VCOM is copied from the image, though each panel has its own");
}

/* The image patches the panel's own bank, so each band keeps its VCOM, wherever that is. */
static bool keep_patched_vcom(struct burn_plan *plan, struct error *error)
{
    if (!contents_live_bank(&plan->before, plan->panel->controller->otp))
        return FAIL(error, STATUS_REFUSED,
                    "this panel has no VCOM to keep, and VCOM is never burned from a default; %s",
                    otp_is_proved(plan_target(plan), SETTING_VCOM)
                        ? "give --vcom=VOLTS or --measured"
                        : "prove the place of 'vcom' with 'epdprog otp learn --meter=VOLTS', or "
                          "take the learned panel's by burning an image from 'epdwave compile "
                          "--otp'");
    plan_note(plan, "the waveform gives no VCOM, so the panel's own is kept");
    return true;
}

static bool copies_vcom(const struct burn_plan *plan)
{
    struct target target = plan_target(plan);

    if (!plan->image.cloned || !otp_is_learned(target) || otp_is_proved(target, SETTING_VCOM))
        return plan->image.vcom == OTP_VCOM_CLONED;
    return !contents_live_bank(&plan->before, target.controller->otp);
}

/* A waveform without a VCOM takes the one that the panel holds, which is no default. */
static bool settle_vcom(struct burn_plan *plan, struct value *vcom, struct error *error)
{
    struct otp_summary summary;

    *vcom = burn_image_vcom(plan->panel, &plan->request);
    if (!burn_build_image(plan->request.payload, *vcom, &plan->image, NULL, error))
        return false;
    if (copies_vcom(plan))
        note_cloned_vcom(plan);
    if (plan->image.vcom != OTP_VCOM_DEFAULT)
        return true;
    if (otp_is_learned(plan_target(plan)))
        return keep_patched_vcom(plan, error);

    contents_summarise(&plan->before, plan_target(plan), &summary);
    if (!summary.has_vcom || summary.vcom_varies || summary.vcom.kind != VALUE_PHYSICAL ||
        !(summary.has_waveform || summary.vcom_is_built_in || plan->before.vcom_cell))
        return FAIL(error, STATUS_REFUSED,
                    "VCOM is never burned from a default; give --vcom=VOLTS or --measured, or put "
                    "it under the waveform's 'voltages'");
    *vcom = (struct value){.kind = VALUE_CODE, .number = summary.vcom_code};
    plan_note(plan, "the waveform gives no VCOM, so the panel's own %s is kept",
              value_text(SETTING_VCOM, summary.vcom).text);
    return true;
}

static void note_other_panels(struct burn_plan *plan, const struct payload *payload)
{
    for (size_t i = 0; payload && i < payload->count; i++)
        if (payload->files[i].document.other_panel)
            plan_note(plan, "%s was written for ANOTHER PANEL, %s", payload->files[i].path,
                      payload->files[i].document.other_panel->name);
}

static bool believe_blank(struct burn_plan *plan, struct error *error)
{
    if (!plan->request.assume_blank)
        return FAIL(error, STATUS_REFUSED,
                    "the OTP reads as having no waveform, as it would if the chip did not answer "
                    "as documented, so a burn "
                    "might never verify. If 'epdprog otp dump' reads a programmed panel of this "
                    "kind, give --assume-blank, or 'assume_blank: true' in a job");
    plan_note(plan,
              "that the OTP is blank and can be read is taken on your word; if it cannot, the "
              "first step will not verify, and the panel may be lost");
    return true;
}

static enum otp_form payload_form(const struct burn_plan *plan)
{
    return otp_form_of(plan->panel->controller,
                       plan->request.payload->files[0].document.otp_length);
}

static bool plan_image(struct burn_plan *plan, struct findings *notes, struct error *error)
{
    const uint8_t *own = contents_live_bank(&plan->before, plan->panel->controller->otp);
    struct value vcom;

    if (own && !otp_require_fit(plan_target(plan), own, error))
        return false;
    if (!settle_vcom(plan, &vcom, error))
        return false;
    if (!burn_build_image(plan->request.payload, vcom, &plan->image, notes, error))
        return false;
    if (!otp_admit_clone(&plan->image, payload_form(plan), own, notes, error))
        return false;
    if (!own && !plan->panel->controller->otp->layout.given)
        findings_note(notes, NO_PLACE,
                      "a blank panel cannot show its layout, so one of another lot fails only "
                      "after the burn, and is lost");
    return otp_keep_own_bytes(&plan->image, own, notes, error);
}

static bool plan_steps(struct burn_plan *plan, struct findings *notes, struct error *error)
{
    const struct burn_request *request = &plan->request;

    if (plan->before.is_unproved && !believe_blank(plan, error))
        return false;
    if (request->vcom == VCOM_GIVEN &&
        !burn_encode_vcom(plan->panel, request->vcom_mv, &plan->vcom_code, notes, error))
        return false;
    if (request->payload && !plan_image(plan, notes, error))
        return false;
    return driver_of(plan->panel->controller)->otp->plan(plan, error);
}

bool burn_plan_make(const struct panel *panel, const struct burn_request *request,
                    const struct otp_contents *present, struct burn_plan *plan, struct error *error)
{
    struct findings notes = {0};

    memset(plan, 0, sizeof(*plan));
    plan->request = *request;
    plan->panel = panel;
    plan->before = plan->after = *present;
    if (!burn_admit_request(panel, request, error))
        return false;
    note_other_panels(plan, request->payload);

    bool ok = plan_steps(plan, &notes, error);
    for (size_t i = 0; i < notes.count && plan->step_count > 0; i++)
        plan_note(plan, "%s", notes.items[i].message);
    findings_free(&notes);
    plan->documentation = driver_of(panel->controller)->documentation;
    return ok;
}

void burn_describe_sequence(struct buffer *out, const struct controller *controller)
{
    buffer_printf(out, "The sequence is %s. It has not been run on real silicon.\n",
                  driver_of(controller)->documentation);
}
