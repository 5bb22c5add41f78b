/* What is refused before the first unit. */
#include "lutlib/otp/version.h"
#include "programmer/drivers/driver.h"
#include "programmer/line/hook.h"
#include "programmer/line/loaded_job.h"
#include "programmer/line/process.h"

/* Returns false. */
static bool refuse_at(const struct loaded_job *loaded, struct place place, struct error *error)
{
    error->status = STATUS_REFUSED;
    error->place = place;
    error_name_file(error, loaded->path);
    return false;
}

static bool admit_id(const struct loaded_job *loaded, struct user_id *id, struct error *error)
{
    const struct job *job = &loaded->job;
    struct template_values values = {.serial = job->serials.first, .scan = "1"};

    if (!job->id_text)
        return true;
    /* The shortest barcode: in hex, one that makes up whole bytes. */
    if (job->id.is_hex && job->id.part_count % 2 != 0)
        values.scan = "11";
    if (!panel_supports(loaded->target.panel, OPERATION_ID_BURN, error) ||
        !job_check_id_fits(loaded, template_length(&job->id), "shorten the template", error) ||
        !job_make_id(loaded, &values, id, error))
        return refuse_at(loaded, job->id_place, error);
    return true;
}

static bool admit_measurement(const struct loaded_job *loaded, int32_t *typical_mv,
                              struct error *error)
{
    const struct job_vcom *vcom = &loaded->job.vcom;
    const struct panel *panel = loaded->target.panel;

    if (vcom->source != JOB_VCOM_MEASURED)
        return true;
    if (!panel_supports(panel, OPERATION_VCOM_MEASURE, error)) {
        if (driver_of(panel->controller))
            error_append(error, ", and so does 'vcom: sensed' in a job");
        return refuse_at(loaded, vcom->place, error);
    }
    *typical_mv = panel_nearest_vcom_mv(panel, vcom->least_mv / 2 + vcom->most_mv / 2);
    if (*typical_mv >= vcom->least_mv && *typical_mv <= vcom->most_mv)
        return true;
    error_set(error, STATUS_REFUSED, NO_PLACE,
              "no VCOM of this chip is within these limits; the nearest is %s",
              quantity_text(*typical_mv, UNIT_VOLT).text);
    return refuse_at(loaded, vcom->place, error);
}

/* In the words of a job file. burn_admit() names a chip that cannot be burned at all. */
static bool admit_readback(const struct loaded_job *loaded, const struct burn_request *request,
                           struct error *error)
{
    const struct chip_driver *driver = driver_of(loaded->target.controller);

    if (!driver || !driver->otp)
        return true;
    switch (burn_readback_fault(loaded->target.controller, request)) {
    case READBACK_FINE:
        return true;
    case READBACK_NEEDLESS_SENSING:
        error_set(error, STATUS_REFUSED, NO_PLACE,
                  "%s reports the VCOM that it senses, so give limits in place of 'sensed', as in "
                  "{within: [-2.0V, -0.6V]}",
                  driver->name);
        break;
    case READBACK_NEEDLESS_CONSENT:
        error_set(error, STATUS_REFUSED, NO_PLACE,
                  "%s is always read back; remove 'no_readback' and 'bank_state'", driver->name);
        break;
    default:
        error_set(error, STATUS_REFUSED, NO_PLACE,
                  "%s cannot be read, so its burns cannot be verified; to accept that, add "
                  "'no_readback: true' and 'bank_state: %s', where STATE is fresh or default-used",
                  driver->name,
                  request->payload && request->vcom != VCOM_NOT_REQUESTED
                      ? "{waveform: STATE, vcom: STATE}"
                      : "STATE");
    }
    return refuse_at(loaded, loaded->job.panel_place, error);
}

/* A single burn may fall back on the VCOM that its panel holds; a job has to ask for that. */
static bool admit_waveform_vcom(const struct loaded_job *loaded, struct error *error)
{
    const struct job_vcom *vcom = &loaded->job.vcom;
    bool keeps = vcom->source == JOB_VCOM_KEPT;
    struct otp_image image;

    if (keeps && !otp_is_learned(loaded->target) &&
        !panel_supports(loaded->target.panel, OPERATION_VCOM_READ, error))
        return refuse_at(loaded, vcom->place, error);
    if (loaded->job.waveform_count == 0 || vcom->burns)
        return true;
    if (!payload_build(&loaded->payload, (struct value){.kind = VALUE_ABSENT}, &image, NULL, error))
        return false;
    if (image.vcom == OTP_VCOM_NONE || keeps == (image.vcom == OTP_VCOM_DEFAULT))
        return true;
    error_set(error, STATUS_REFUSED, NO_PLACE, "%s",
              keeps ? "the waveform has its own VCOM, so the panel's cannot be kept; remove one"
                    : "the waveform gives no VCOM, and VCOM is never burned from a default; have "
                      "'vcom' burn a measurement or a voltage, or write 'vcom: keep' for panels "
                      "that hold theirs already");
    return refuse_at(loaded, vcom->place, error);
}

static bool image_has_id(const struct loaded_job *loaded, const struct otp_image *image)
{
    const struct otp_layout *layout = otp_layout_of(loaded->target);

    return layout && !is_blank(image->bytes + layout->user_id.offset, layout->user_id.length,
                               id_blank_byte(loaded->target));
}

/* What a single burn only notes in its plan, which nobody reads in a loop. */
static bool admit_image(const struct loaded_job *loaded, struct error *error)
{
    const struct job *job = &loaded->job;
    const struct document *first = &loaded->payload.files[0].document;
    struct otp_image image;

    if (job->has_pattern && payload_is_partial_only(&loaded->payload)) {
        error_set(error, STATUS_REFUSED, NO_PLACE,
                  "'pattern' needs a full waveform in the OTP, and the job has only a partial one; "
                  "list both under 'waveform'");
        return refuse_at(loaded, job->panel_place, error);
    }
    if (!first->otp || job->id_text)
        return true;
    if (!payload_build(&loaded->payload, (struct value){.kind = VALUE_ABSENT}, &image, NULL, error))
        return false;
    if (!image_has_id(loaded, &image))
        return true;
    error_set(error, STATUS_REFUSED, NO_PLACE,
              "the image has a user ID, which every panel would get; give the job an 'id', or use "
              "the dump of a panel without one");
    return refuse_at(loaded, job->panel_place, error);
}

static bool admit_expect(const struct loaded_job *loaded, struct error *error)
{
    const struct job_expect *expect = &loaded->job.expect;
    const struct panel *panel = loaded->target.panel;

    if (expect->ids.count > 0 && !panel_supports(panel, OPERATION_ID_READ, error))
        return false;
    if (expect->version_count == 0)
        return true;
    if (!panel_supports(panel, OPERATION_OTP_READ, error))
        return false;
    return otp_keeps_version(panel->controller->otp) ||
           FAIL(error, STATUS_REFUSED, "%s keeps no waveform version; remove 'version'",
                panel->name);
}

static bool admit_controls(const struct loaded_job *loaded, struct error *error)
{
    const struct job *job = &loaded->job;

    if (!hook_check(loaded, &job->hooks.before, error))
        return refuse_at(loaded, job->hooks.before.place, error);
    if (!hook_check(loaded, &job->hooks.after, error))
        return refuse_at(loaded, job->hooks.after.place, error);
    if (!admit_expect(loaded, error))
        return refuse_at(loaded, job->expect.place, error);
    return golden_admit(loaded, error) || refuse_at(loaded, job->golden.id.place, error);
}

bool job_admit(const struct loaded_job *loaded, const struct device_options *options, bool dry_run,
               struct error *error)
{
    int32_t typical_mv = 0;

    if (!admit_measurement(loaded, &typical_mv, error))
        return false;

    struct burn_request request = job_request(loaded, typical_mv);
    if (!admit_id(loaded, &request.id, error))
        return false;
    if (job_burns(&loaded->job) && !admit_readback(loaded, &request, error))
        return false;
    if (job_burns(&loaded->job) && !burn_admit(options, &request, dry_run, error))
        return false;
    if (!admit_waveform_vcom(loaded, error))
        return false;
    return admit_image(loaded, error) && admit_controls(loaded, error);
}
