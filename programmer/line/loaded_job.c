#include "programmer/line/loaded_job.h"

#include <string.h>

#include "formats/base/file.h"
#include "formats/base/password.h"
#include "formats/base/text.h"
#include "formats/base/yaml_tree.h"
#include "formats/yaml/target.h"
#include "programmer/centre/url.h"
#include "programmer/drivers/driver.h"

static bool keep_text(struct loaded_job *loaded, struct buffer *text, const char **kept,
                      struct error *error)
{
    *kept = text->failed ? NULL : arena_copy_text(&loaded->arena, buffer_text(text));
    buffer_free(text);
    return *kept || FAIL_NO_MEMORY(error);
}

static bool locate(struct loaded_job *loaded, const char *written, const char **path,
                   struct error *error)
{
    struct buffer text = {0};

    if (!written)
        return true;
    path_beside(&text, loaded->path, written);
    return keep_text(loaded, &text, path, error);
}

static bool locate_fixture(struct loaded_job *loaded, struct error *error)
{
    const char *written = loaded->job.fixture;

    if (!locate(loaded, written, &loaded->fixture_path, error))
        return false;
    if (written && fixture_is_built_in(written, loaded->fixture_path))
        loaded->fixture_path = written;
    return true;
}

static bool locate_ledger(struct loaded_job *loaded, const char *override, struct error *error)
{
    size_t extension = strlen(path_extension(loaded->path));
    struct buffer text = {0};

    loaded->ledger_path = override;
    if (override || loaded->job.ledger)
        return override || locate(loaded, loaded->job.ledger, &loaded->ledger_path, error);
    buffer_append(&text, loaded->path, strlen(loaded->path) - extension);
    buffer_puts(&text, extension > 0 ? "db" : ".db");
    return keep_text(loaded, &text, &loaded->ledger_path, error);
}

static bool narrow_serials(struct job *job, const struct serial_range *part, struct error *error)
{
    if (!part)
        return true;
    if (!job->serials.given || part->first < job->serials.first || part->last > job->serials.last)
        return FAIL(error, STATUS_USAGE, "--serials must lie within the serials of this job");
    job->serials = *part;
    return true;
}

static bool choose_centre(struct job *job, const char *url, struct error *error)
{
    if (url)
        job->central.url = url;
    return !url || centre_check_url(url, error);
}

static struct place place_in(const char *text, const char *at)
{
    struct place place = place_at_line(1, 1);

    for (; text < at; text++)
        place = *text == '\n' ? place_at_line(place.line + 1, 1)
                              : place_at_line(place.line, place.column + 1);
    return place;
}

/* A job with neither a centre nor hooks has no use for one, and release 1.0 took any comment. */
static bool check_no_password(const struct loaded_job *loaded, struct error *error)
{
    const struct job *job = &loaded->job;
    struct buffer text = {0};
    size_t length;

    if (!job->central.url && !job->hooks.before.words[0] && !job->hooks.after.words[0])
        return true;

    bool ok = text_decode((const uint8_t *)buffer_text(&loaded->source), loaded->source.length,
                          &text, error);
    const char *found = ok ? password_find(buffer_text(&text), &length) : NULL;
    if (found)
        ok = FAIL_AT(error, place_in(buffer_text(&text), found),
                     "this is a password, and a job is stored with its records, comments "
                     "included; keep it in the environment or a file such as ~/.pgpass");
    buffer_free(&text);
    return ok;
}

static bool find_panel(struct loaded_job *loaded, const char *override, struct error *error)
{
    const struct job *job = &loaded->job;
    struct target named = {0};

    if (job->panel && !target_find_panel(job->panel, loaded->path, &loaded->arena, &named, error)) {
        if (!error->file[0])
            error->place = job->panel_place;
        return false;
    }
    loaded->target = named;
    if (override && !target_find_panel(override, NULL, &loaded->arena, &loaded->target, error))
        return false;
    if (named.panel && strcmp(named.panel->name, loaded->target.panel->name) != 0)
        return FAIL(error, STATUS_USAGE, "this job is for %s, not %s; remove --panel",
                    named.panel->name, loaded->target.panel->name);
    if (!loaded->target.panel && job->waveform_count == 0)
        return FAIL_AT(error, job->panel_place, "'panel' is missing; add it here");
    return true;
}

static bool read_waveforms(struct loaded_job *loaded, struct error *error)
{
    const struct job *job = &loaded->job;
    struct input_options options = {.target = loaded->target};
    const char *paths[PAYLOAD_MAX_FILES];

    if (job->waveform_count == 0)
        return true;
    for (size_t i = 0; i < job->waveform_count; i++)
        if (!locate(loaded, job->waveforms[i], &paths[i], error))
            return false;
    if (!payload_read(&loaded->payload, paths, job->waveform_count, &options, job->allowed, error))
        return false;
    loaded->target = loaded->payload.target;
    return true;
}

static bool check_sense_time(const struct loaded_job *loaded, struct error *error)
{
    const struct job_vcom *vcom = &loaded->job.vcom;
    size_t index;

    if (vcom->sense_us == 0)
        return true;
    if (!panel_supports(loaded->target.panel, OPERATION_UPLOAD, error))
        return false;
    if (panel_find_sense_time(loaded->target.panel, vcom->sense_us, &index, error))
        return true;
    error->place = vcom->sense_place;
    return false;
}

/* On a chip that can be read, `sense` alone is a measurement within the panel file's limits. */
static bool settle_lone_sense(struct loaded_job *loaded, struct error *error)
{
    struct job_vcom *vcom = &loaded->job.vcom;
    const struct panel *panel = loaded->target.panel;

    if (vcom->source != JOB_VCOM_SENSED || vcom->sense_us == 0 ||
        !driver_reads_otp(driver_of(panel->controller)))
        return true;

    struct range limits = panel->limits_mv[SETTING_VCOM];
    if (!limits.given) {
        error_set(error, STATUS_REFUSED, vcom->place,
                  "%s's panel file has no limits for VCOM to hold a measurement to; add some "
                  "here, as in 'within: [-2.0V, -0.6V]'",
                  panel->name);
        return false;
    }
    vcom->source = JOB_VCOM_MEASURED;
    vcom->least_mv = limits.least;
    vcom->most_mv = limits.most;
    return true;
}

bool job_load(struct loaded_job *loaded, const char *path, const struct job_overrides *overrides,
              struct error *error)
{
    if (strcmp(path, "-") == 0)
        return FAIL(error, STATUS_USAGE, "a job must be a file; standard input is the operator's");
    loaded->path = path;
    if (file_read(path, YAML_MAX_BYTES, &loaded->source, error) &&
        job_parse(&loaded->arena, (const uint8_t *)buffer_text(&loaded->source),
                  loaded->source.length, &loaded->job, error) &&
        choose_centre(&loaded->job, overrides->central, error) &&
        check_no_password(loaded, error) &&
        narrow_serials(&loaded->job, overrides->serials, error) &&
        locate_ledger(loaded, overrides->ledger, error) && locate_fixture(loaded, error) &&
        find_panel(loaded, overrides->panel, error) && read_waveforms(loaded, error) &&
        check_sense_time(loaded, error) && settle_lone_sense(loaded, error))
        return true;
    error_name_file(error, path);
    return false;
}

void job_unload(struct loaded_job *loaded)
{
    payload_free(&loaded->payload);
    buffer_free(&loaded->source);
    arena_free(&loaded->arena);
}

struct burn_request job_request(const struct loaded_job *loaded, int32_t measured_mv)
{
    const struct job *job = &loaded->job;
    struct burn_request request = {
        .payload = job->waveform_count > 0 ? &loaded->payload : NULL,
        .no_readback = job->no_readback,
        .bank_states = job->bank_states,
        .assume_blank = job->assume_blank,
    };

    if (job->vcom.source == JOB_VCOM_SENSED) {
        request.vcom = VCOM_SENSED_BY_CHIP;
        request.sense_us = job->vcom.sense_us;
        request.sense_conditions = request.payload ? payload_usual_program(request.payload) : NULL;
    } else if (job->vcom.burns) {
        request.vcom = VCOM_GIVEN;
        request.vcom_mv = job->vcom.source == JOB_VCOM_FIXED ? job->vcom.fixed_mv : measured_mv;
    }
    return request;
}

struct vcom_rule job_vcom_rule(const struct loaded_job *loaded)
{
    const struct job_vcom *vcom = &loaded->job.vcom;

    return (struct vcom_rule){
        .readings = vcom->source == JOB_VCOM_MEASURED ? (size_t)vcom->readings : 0,
        .spread_mv = vcom->spread_mv,
        .limits_mv = {.given = true, .least = vcom->least_mv, .most = vcom->most_mv},
        .conditions = payload_usual_program(&loaded->payload),
        .sense_us = vcom->sense_us,
    };
}

bool job_check_id_fits(const struct loaded_job *loaded, size_t length, const char *mend,
                       struct error *error)
{
    size_t capacity = id_capacity(loaded->target);

    return length <= capacity ||
           FAIL(error, STATUS_REFUSED, "the ID takes %zu bytes, but %s has room for %zu; %s",
                length, loaded->target.panel->name, capacity, mend);
}

bool job_make_id(const struct loaded_job *loaded, const struct template_values *values,
                 struct user_id *id, struct error *error)
{
    uint8_t blank = id_blank_byte(loaded->target);
    struct unit_id made;

    if (!template_render(&loaded->job.id, values, &made, error) ||
        !job_check_id_fits(loaded, made.length, "was the right barcode scanned?", error)) {
        error->status = STATUS_REFUSED;
        return false;
    }
    id->length = id_capacity(loaded->target);
    memset(id->bytes, blank, sizeof(id->bytes));
    memcpy(id->bytes, made.bytes, made.length);
    for (size_t i = 0; i < made.length; i++)
        if (made.bytes[i] != blank)
            return true;
    return FAIL(error, STATUS_REFUSED,
                "this ID is all %02x, like a blank panel's; start the template with other digits",
                blank);
}
