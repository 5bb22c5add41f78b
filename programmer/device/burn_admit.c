/* The part of the burn route that needs no device: every refusal that the files and bits decide. */
#include <string.h>

#include "lutlib/checks/check.h"
#include "programmer/device/adapter.h"
#include "programmer/device/burn.h"
#include "programmer/drivers/driver.h"
#include "programmer/otp/plan.h"

/* Returns false. */
static bool refuse(struct error *error)
{
    error->status = STATUS_REFUSED;
    return false;
}

static bool encode_vcom(const struct panel *panel, int32_t vcom_mv, uint8_t *code,
                        struct findings *notes, struct error *error)
{
    const struct range *limits = &panel->limits_mv[SETTING_VCOM];
    struct value vcom = {.kind = VALUE_PHYSICAL, .number = vcom_mv};

    if (!setting_encode(panel->controller, SETTING_VCOM, vcom, UINT8_MAX, code, notes, error))
        return refuse(error);
    return range_allows(*limits, vcom_mv) ||
           FAIL(error, STATUS_REFUSED, "VCOM %s is outside %s's limits of %s to %s",
                quantity_text(vcom_mv, UNIT_VOLT).text, panel->name,
                quantity_text(limits->least, UNIT_VOLT).text,
                quantity_text(limits->most, UNIT_VOLT).text);
}

static bool admit_id(struct target target, const struct user_id *id, struct error *error)
{
    if (!panel_supports(target.panel, OPERATION_ID_BURN, error))
        return false;
    if (id->length > id_capacity(target))
        return FAIL(error, STATUS_REFUSED, "the ID takes %zu bytes, but %s has room for %zu",
                    id->length, target.panel->name, id_capacity(target));
    return !is_blank(id->bytes, id->length, id_blank_byte(target)) ||
           FAIL(error, STATUS_REFUSED, "this ID is all %02x, like a blank panel's; give another",
                id_blank_byte(target));
}

static bool admit_findings(const struct payload *payload, struct error *error)
{
    for (const struct payload_file *file = payload->files; file < payload->files + payload->count;
         file++) {
        size_t errors = findings_count(&file->findings, SEVERITY_ERROR);
        size_t warnings = findings_count(&file->findings, SEVERITY_WARNING);

        if (check_passes(&file->findings, true))
            continue;
        error_set(error, STATUS_REFUSED, NO_PLACE,
                  "a burn refuses %zu error%s and %zu warning%s; mend them, or waive them with "
                  "--allow or the file's 'allow:'",
                  errors, PLURAL(errors), warnings, PLURAL(warnings));
        error_name_file(error, file->path);
        return false;
    }
    return true;
}

static bool admit_spare(const struct bank_states *states, enum bank_part part, struct error *error)
{
    return states->of[part] != BANK_STATE_SPARE_USED ||
           FAIL(error, STATUS_REFUSED,
                "the default and the spare %s are both used; use another panel",
                part == BANK_PART_VCOM ? "VCOM" : "waveform");
}

static bool admit_blind(const struct chip_driver *driver, const struct burn_request *request,
                        struct error *error)
{
    const struct bank_states *states = &request->bank_states;
    bool burns_vcom = request->vcom != VCOM_NOT_REQUESTED;
    const char *options = request->payload && burns_vcom
                              ? "--bank-state waveform=STATE --bank-state vcom=STATE"
                              : "--bank-state STATE";

    if (!request->no_readback || !bank_states_given(states))
        return FAIL(error, STATUS_REFUSED,
                    "%s cannot be read, so a burn can be neither planned from its contents nor "
                    "verified; to accept that, give --no-readback and %s, where STATE is fresh or "
                    "default-used",
                    driver->name, options);
    if (!bank_states_cover(states, request->payload, burns_vcom))
        return FAIL(error, STATUS_REFUSED,
                    "the waveform and VCOM are used up separately, so the state of each one that "
                    "is burned is needed; give %s",
                    options);
    return (!request->payload || admit_spare(states, BANK_PART_WAVEFORM, error)) &&
           (!burns_vcom || admit_spare(states, BANK_PART_VCOM, error));
}

static bool admit_readback(const struct chip_driver *driver, const struct burn_request *request,
                           struct error *error)
{
    if (!driver_reads_otp(driver))
        return admit_blind(driver, request, error);
    return (!request->no_readback && !bank_states_given(&request->bank_states) &&
            request->vcom != VCOM_SENSED_BY_CHIP) ||
           FAIL(error, STATUS_REFUSED,
                "%s can be read, so its burns are always read back; leave out --no-readback and "
                "--bank-state",
                driver->name);
}

static bool admit_request(const struct panel *panel, const struct burn_request *request,
                          struct error *error)
{
    struct target target = {panel->controller, panel};
    uint8_t code;

    if (!request->payload && request->vcom == VCOM_NOT_REQUESTED && request->id.length == 0)
        return FAIL(error, STATUS_REFUSED, "there is nothing to burn");
    return (!request->payload || (panel_supports(panel, OPERATION_OTP_BURN, error) &&
                                  admit_findings(request->payload, error))) &&
           (request->vcom == VCOM_NOT_REQUESTED ||
            panel_supports(panel, OPERATION_VCOM_BURN, error)) &&
           (request->vcom != VCOM_GIVEN ||
            encode_vcom(panel, request->vcom_mv, &code, NULL, error)) &&
           (request->id.length == 0 || admit_id(target, &request->id, error)) &&
           admit_readback(driver_of(panel->controller), request, error);
}

/* The slots of a chip that cannot be read hold no VCOM. */
static struct value requested_vcom(const struct panel *panel, const struct burn_request *request)
{
    if (request->vcom != VCOM_GIVEN || !driver_reads_otp(driver_of(panel->controller)))
        return (struct value){.kind = VALUE_ABSENT};
    return (struct value){.kind = VALUE_PHYSICAL, .number = request->vcom_mv};
}

static bool build_image(const struct payload *payload, struct value vcom, struct otp_image *image,
                        struct findings *notes, struct error *error)
{
    const struct otp_map *map = payload->target.controller->otp;

    if (!payload_build(payload, vcom, image, notes, error))
        return refuse(error);
    return (!is_blank(image->bytes, image->length, map->blank) &&
            otp_live_bank(map, image->bytes, image->length) >= 0) ||
           FAIL(error, STATUS_REFUSED,
                "the image is blank or lacks its check code; dump a panel "
                "that works, or compile one with 'epdwave compile --otp'");
}

static bool admit_fixture(const struct device_options *options, bool dry_run, struct error *error)
{
    const struct chip_driver *driver = driver_of(options->panel->controller);
    struct fixture fixture = options->fixture ? *options->fixture : fixture_default();
    bool has_switch = adapter_sim_path(options->adapter) && fixture.pins[SIGNAL_VPP] != PIN_NONE;

    if (fixture.vpp_mv == 0)
        return dry_run || has_switch ||
               FAIL(error, STATUS_REFUSED,
                    "a burn needs --fixture with a file that declares the VPP switch and its "
                    "voltage, such as 'vpp: {pin: AD7, voltage: 7.7V}'; see docs/wiring.md");
    return (fixture.vpp_mv >= driver->least_vpp_mv && fixture.vpp_mv <= driver->most_vpp_mv) ||
           FAIL(error, STATUS_REFUSED, "the fixture's VPP is %s, but %s needs %s to %s",
                quantity_text(fixture.vpp_mv, UNIT_VOLT).text, driver->name,
                quantity_text(driver->least_vpp_mv, UNIT_VOLT).text,
                quantity_text(driver->most_vpp_mv, UNIT_VOLT).text);
}

bool burn_admit(const struct device_options *options, const struct burn_request *request,
                bool dry_run, struct error *error)
{
    struct otp_image image;

    return admit_request(options->panel, request, error) &&
           (!request->payload ||
            build_image(request->payload, requested_vcom(options->panel, request), &image, NULL,
                        error)) &&
           admit_fixture(options, dry_run, error);
}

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

/* A waveform without a VCOM takes the one that the panel holds, which is no default. */
static bool settle_vcom(struct burn_plan *plan, struct value *vcom, struct error *error)
{
    struct otp_summary summary;

    *vcom = requested_vcom(plan->panel, &plan->request);
    if (!build_image(plan->request.payload, *vcom, &plan->image, NULL, error))
        return false;
    if (plan->image.vcom == OTP_VCOM_CLONED)
        note_cloned_vcom(plan);
    if (plan->image.vcom != OTP_VCOM_DEFAULT)
        return true;

    contents_summarise(&plan->before, plan_target(plan), &summary);
    if (!summary.has_vcom || summary.vcom_varies || summary.vcom.kind != VALUE_PHYSICAL ||
        !(summary.has_waveform || plan->before.vcom_cell))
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

bool burn_plan_make(const struct panel *panel, const struct burn_request *request,
                    const struct otp_contents *present, struct burn_plan *plan, struct error *error)
{
    struct findings notes = {0};
    struct value vcom;

    memset(plan, 0, sizeof(*plan));
    plan->request = *request;
    plan->panel = panel;
    plan->before = plan->after = *present;
    if (!admit_request(panel, request, error))
        return false;
    note_other_panels(plan, request->payload);

    const struct chip_driver *driver = driver_of(panel->controller);
    bool ok =
        (request->vcom != VCOM_GIVEN ||
         encode_vcom(panel, request->vcom_mv, &plan->vcom_code, &notes, error)) &&
        (!request->payload || (settle_vcom(plan, &vcom, error) &&
                               build_image(request->payload, vcom, &plan->image, &notes, error))) &&
        driver->otp->plan(plan, error);

    for (size_t i = 0; i < notes.count && plan->step_count > 0; i++)
        plan_note(plan, "%s", notes.items[i].message);
    findings_free(&notes);
    plan->documentation = driver->documentation;
    return ok;
}

void burn_describe_sequence(struct buffer *out, const struct controller *controller)
{
    buffer_printf(out, "The sequence is %s. It has not been run on real silicon.\n",
                  driver_of(controller)->documentation);
}
