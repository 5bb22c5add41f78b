#include "programmer/device/burn_admit.h"

#include "lutlib/checks/check.h"
#include "programmer/device/adapter.h"
#include "programmer/device/burn_stages.h"
#include "programmer/drivers/driver.h"
#include "programmer/link/linux_link.h"

/* Returns false. */
static bool refuse(struct error *error)
{
    error->status = STATUS_REFUSED;
    return false;
}

bool burn_encode_vcom(const struct panel *panel, int32_t vcom_mv, uint8_t *code,
                      struct findings *notes, struct error *error)
{
    const struct range *limits = &panel->limits_mv[SETTING_VCOM];
    struct value vcom = {.kind = VALUE_PHYSICAL, .number = vcom_mv};

    if (!setting_encode(panel->controller, SETTING_VCOM, vcom, UINT8_MAX, code, notes, error))
        return refuse(error);
    if (!range_allows(*limits, vcom_mv))
        return FAIL(error, STATUS_REFUSED, "VCOM %s is outside %s's limits of %s to %s",
                    quantity_text(vcom_mv, UNIT_VOLT).text, panel->name,
                    quantity_text(limits->least, UNIT_VOLT).text,
                    quantity_text(limits->most, UNIT_VOLT).text);
    return true;
}

static bool admit_id(struct target target, const struct user_id *id, struct error *error)
{
    if (!panel_supports(target.panel, OPERATION_ID_BURN, error))
        return false;
    if (id->length > id_capacity(target))
        return FAIL(error, STATUS_REFUSED, "the ID takes %zu bytes, but %s has room for %zu",
                    id->length, target.panel->name, id_capacity(target));
    if (is_blank(id->bytes, id->length, id_blank_byte(target)))
        return FAIL(error, STATUS_REFUSED,
                    "this ID is all %02x, like a blank panel's; give another",
                    id_blank_byte(target));
    return true;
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

enum readback_fault burn_readback_fault(const struct controller *controller,
                                        const struct burn_request *request)
{
    const struct bank_states *states = &request->bank_states;

    if (driver_reads_otp(driver_of(controller))) {
        if (request->vcom == VCOM_SENSED_BY_CHIP)
            return READBACK_NEEDLESS_SENSING;
        if (request->no_readback || bank_states_given(states))
            return READBACK_NEEDLESS_CONSENT;
        return READBACK_FINE;
    }
    if (!request->no_readback || !bank_states_given(states))
        return READBACK_LACKS_CONSENT;
    if (!bank_states_cover(states, request->payload, request->vcom != VCOM_NOT_REQUESTED))
        return READBACK_LACKS_STATE;
    return READBACK_FINE;
}

static bool admit_readback(const struct controller *controller, const struct burn_request *request,
                           struct error *error)
{
    const char *options = request->payload && request->vcom != VCOM_NOT_REQUESTED
                              ? "--bank-state waveform=STATE --bank-state vcom=STATE"
                              : "--bank-state STATE";

    switch (burn_readback_fault(controller, request)) {
    case READBACK_FINE:
        return true;
    case READBACK_LACKS_CONSENT:
        return FAIL(error, STATUS_REFUSED,
                    "%s cannot be read, so a burn can be neither planned from its contents nor "
                    "verified; to accept that, give --no-readback and %s, where STATE is fresh or "
                    "default-used",
                    controller->name, options);
    case READBACK_LACKS_STATE:
        return FAIL(error, STATUS_REFUSED,
                    "the waveform and VCOM are used up separately, so the state of each one that "
                    "is burned is needed; give %s",
                    options);
    default:
        return FAIL(
            error, STATUS_REFUSED,
            "%s can be read, so its burns are always read back; leave out --no-readback and "
            "--bank-state",
            controller->name);
    }
}

static bool admit_spares(const struct burn_request *request, struct error *error)
{
    const enum bank_state *states = request->bank_states.of;
    const char *used = NULL;

    if (request->payload && states[BANK_PART_WAVEFORM] == BANK_STATE_SPARE_USED)
        used = "waveform";
    else if (request->vcom != VCOM_NOT_REQUESTED && states[BANK_PART_VCOM] == BANK_STATE_SPARE_USED)
        used = "VCOM";
    if (used)
        return FAIL(error, STATUS_REFUSED,
                    "the default and the spare %s are both used; use another panel", used);
    return true;
}

static bool admit_payload(const struct panel *panel, const struct payload *payload,
                          struct error *error)
{
    if (!panel_supports(panel, OPERATION_OTP_BURN, error))
        return false;
    return admit_findings(payload, error);
}

static bool admit_vcom(const struct panel *panel, const struct burn_request *request,
                       struct error *error)
{
    uint8_t code;

    if (!panel_supports(panel, OPERATION_VCOM_BURN, error))
        return false;
    if (request->vcom != VCOM_GIVEN)
        return true;
    return burn_encode_vcom(panel, request->vcom_mv, &code, NULL, error);
}

bool burn_admit_request(const struct panel *panel, const struct burn_request *request,
                        struct error *error)
{
    struct target target = {panel->controller, panel};

    if (!request->payload && request->vcom == VCOM_NOT_REQUESTED && request->id.length == 0)
        return FAIL(error, STATUS_REFUSED, "there is nothing to burn");
    if (request->payload && !admit_payload(panel, request->payload, error))
        return false;
    if (request->vcom != VCOM_NOT_REQUESTED && !admit_vcom(panel, request, error))
        return false;
    if (request->id.length > 0 && !admit_id(target, &request->id, error))
        return false;
    if (!admit_readback(panel->controller, request, error))
        return false;
    return admit_spares(request, error);
}

/* The slots of a chip that cannot be read hold no VCOM. */
struct value burn_image_vcom(const struct panel *panel, const struct burn_request *request)
{
    if (request->vcom != VCOM_GIVEN || !driver_reads_otp(driver_of(panel->controller)))
        return (struct value){.kind = VALUE_ABSENT};
    return (struct value){.kind = VALUE_PHYSICAL, .number = request->vcom_mv};
}

bool burn_build_image(const struct payload *payload, struct value vcom, struct otp_image *image,
                      struct findings *notes, struct error *error)
{
    const struct otp_map *map = payload->target.controller->otp;

    if (!payload_build(payload, vcom, image, notes, error))
        return refuse(error);
    if (is_blank(image->bytes, image->length, map->blank) ||
        otp_live_bank(map, image->bytes, image->length) < 0)
        return FAIL(error, STATUS_REFUSED,
                    "the image is blank or lacks its check code; dump a panel "
                    "that works, or compile one with 'epdwave compile --otp'");
    return true;
}

static bool admit_fixture(const struct device_options *options, bool dry_run, struct error *error)
{
    const struct chip_driver *driver = driver_of(options->panel->controller);
    struct fixture fixture = options->fixture ? *options->fixture : fixture_default();
    bool has_switch = adapter_sim_path(options->adapter) && fixture.pins[SIGNAL_VPP] != PIN_NONE;

    if (adapter_is_board(options->adapter) && !dry_run)
        return FAIL(error, STATUS_REFUSED, LINUX_LINK_NO_BURNS);
    if (fixture.vpp_mv == 0 && (dry_run || has_switch))
        return true;
    if (fixture.vpp_mv == 0)
        return FAIL(error, STATUS_REFUSED,
                    "a burn needs --fixture with a file that declares the VPP switch and its "
                    "voltage, such as 'vpp: {pin: AD7, voltage: 7.7V}'; see docs/wiring.md");
    if (fixture.vpp_mv < driver->least_vpp_mv || fixture.vpp_mv > driver->most_vpp_mv)
        return FAIL(error, STATUS_REFUSED, "the fixture's VPP is %s, but %s needs %s to %s",
                    quantity_text(fixture.vpp_mv, UNIT_VOLT).text, driver->name,
                    quantity_text(driver->least_vpp_mv, UNIT_VOLT).text,
                    quantity_text(driver->most_vpp_mv, UNIT_VOLT).text);
    return true;
}

bool burn_admit(const struct device_options *options, const struct burn_request *request,
                bool dry_run, struct error *error)
{
    struct otp_image image;

    if (!burn_admit_request(options->panel, request, error))
        return false;

    struct value vcom = burn_image_vcom(options->panel, request);
    if (request->payload && !burn_build_image(request->payload, vcom, &image, NULL, error))
        return false;
    return admit_fixture(options, dry_run, error);
}
