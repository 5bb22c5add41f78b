#include "programmer/line/describe.h"

#include <inttypes.h>

#include "formats/base/text.h"
#include "programmer/line/central.h"

static void put_entry(struct buffer *out, const char *name, const char *text)
{
    if (!text)
        return;
    buffer_printf(out, "  %-9s ", name);
    text_put_printable(out, text);
    buffer_put(out, '\n');
}

static bool describe_waveforms_vcom(struct buffer *out, const struct loaded_job *loaded,
                                    struct error *error)
{
    const struct controller *controller = loaded->target.controller;
    uint8_t code = loaded->payload.cells.vcom;
    struct otp_image image;

    if (!payload_build(&loaded->payload, (struct value){.kind = VALUE_ABSENT}, &image, NULL, error))
        return false;
    if (image.vcom == OTP_VCOM_NONE)
        put_entry(out, "vcom", "none is burned");
    else if (code ||
             (otp_layout_of(loaded->target) && bank_vcom(loaded->target, image.bytes, &code)))
        buffer_printf(out, "  vcom      %s, the waveform's own, into every panel\n",
                      value_text(SETTING_VCOM, vcom_of_code(controller, code)).text);
    else
        put_entry(out, "vcom", "the waveform's own, band by band; 'epdwave show' lists them");
    return true;
}

static void describe_vcom(struct buffer *out, const struct job_vcom *vcom)
{
    if (vcom->source == JOB_VCOM_FIXED)
        put_entry(out, "vcom", quantity_text(vcom->fixed_mv, UNIT_VOLT).text);
    if (vcom->source == JOB_VCOM_SENSED)
        put_entry(out, "vcom", "whatever the chip senses; it cannot report the value");
    if (vcom->source == JOB_VCOM_KEPT)
        put_entry(out, "vcom", "the one that the panel holds");
    if (vcom->source == JOB_VCOM_MEASURED)
        buffer_printf(
            out, "  vcom      %" PRId64 " reading%s, %s to %s, at most %s apart%s\n",
            vcom->readings, PLURAL(vcom->readings), quantity_text(vcom->least_mv, UNIT_VOLT).text,
            quantity_text(vcom->most_mv, UNIT_VOLT).text,
            quantity_text(vcom->spread_mv, UNIT_VOLT).text, vcom->burns ? "" : "; not burned");
}

static bool describe_serials(struct buffer *out, const struct nest *nest, struct error *error)
{
    const struct serial_range *range = &nest->station->loaded->job.serials;
    int64_t next;

    if (!range->given)
        return true;
    if (!central_next_serial(nest, range->first, &next, error))
        return false;
    buffer_printf(out, "  serials   %" PRId64 "-%" PRId64, range->first, range->last);
    if (next == RECORD_NO_NUMBER)
        buffer_puts(out, nest->station->courier ? "\n" : ", all used up\n");
    else
        buffer_printf(out, ", next serial %" PRId64 "\n", next);
    return true;
}

static bool describe_ledger(struct buffer *out, const struct nest *nest, struct error *error)
{
    int64_t records;
    int64_t interrupted;

    if (!ledger_count(nest->ledger, LEDGER_ALL, &records, error) ||
        !ledger_count(nest->ledger, LEDGER_INTERRUPTED, &interrupted, error))
        return false;
    buffer_puts(out, "  ledger    ");
    text_put_printable(out, nest->station->loaded->ledger_path);
    if (records == 0 && !nest->station->loaded->job.central.url)
        buffer_puts(out, ", a new ledger: it knows NO EARLIER UNIT");
    else
        buffer_printf(out, ", %" PRId64 " record%s", records, PLURAL(records));
    if (interrupted > 0)
        buffer_printf(out, ", %" PRId64 " interrupted unit%s", interrupted, PLURAL(interrupted));
    buffer_put(out, '\n');
    return true;
}

static void describe_controls(struct buffer *out, const struct job *job)
{
    put_entry(out, "before", job->hooks.before.words[0]);
    put_entry(out, "after", job->hooks.after.words[0]);
    for (size_t i = 0; i < job->expect.ids.count; i++)
        put_entry(out, i == 0 ? "expect id" : "  or", job->expect.ids.texts[i]);
    for (size_t i = 0; i < job->expect.version_count; i++)
        buffer_printf(out, "  %-9s version %" PRId64 "\n", i == 0 ? "expect" : "  or",
                      job->expect.versions[i]);
    put_entry(out, "golden", job->golden.id.texts[0]);
    if (job->golden.id.count > 0)
        buffer_printf(out,
                      "            within %s of %s; load it first, and after every %" PRId64 "\n",
                      quantity_text(job->golden.tolerance_mv, UNIT_VOLT).text,
                      quantity_text(job->golden.vcom_mv, UNIT_VOLT).text, job->golden.every);
    if (job->drift.over > 0)
        buffer_printf(out, "  drift     the mean of %" PRId64 " stays within %s of %s\n",
                      job->drift.over, quantity_text(job->drift.limit_mv, UNIT_VOLT).text,
                      quantity_text(job->drift.target_mv, UNIT_VOLT).text);
}

/* Which finished panels would not be known for what they are. */
static void describe_blind_spot(struct buffer *out, const struct job *job)
{
    if (job->assume_blank)
        buffer_puts(out, "A panel that reads as blank is taken to be so, on the job's word.\n");
    if (!job->no_readback) {
        if (!job->id_text && job->serials.given)
            buffer_puts(out, "Without an ID, panels that hold the same cannot be told apart.\n");
        return;
    }
    if (job->waveform_count == 0)
        buffer_puts(out,
                    "This chip cannot be read, and timing does not show VCOM. A panel that has "
                    "had this job\nis BURNED AGAIN and may be ruined; keep finished panels "
                    "apart.\n");
    else if (job->bank_states.of[BANK_PART_WAVEFORM] != BANK_STATE_FRESH)
        buffer_puts(out,
                    "This chip cannot be read. Timing refuses a panel that holds this waveform, "
                    "or one that\nthis ledger put into the spare bank. Any other finished "
                    "panel is BURNED AGAIN and ruined.\n");
    else if (job->vcom.burns)
        buffer_puts(out,
                    "This chip cannot be read, so nothing checks the state of its VCOM. A cell "
                    "that another\njob has burned is BURNED AGAIN and may be ruined.\n");
}

bool nest_describe(struct buffer *out, const struct nest *nest, struct error *error)
{
    const struct loaded_job *loaded = nest->station->loaded;
    const struct job *job = &loaded->job;
    bool has_own_vcom =
        job->waveform_count > 0 && !job->vcom.burns && job->vcom.source != JOB_VCOM_KEPT;

    put_entry(out, "panel", loaded->target.panel->name);
    for (size_t i = 0; i < job->waveform_count; i++) {
        const struct panel *other = loaded->payload.files[i].document.other_panel;

        put_entry(out, "waveform", loaded->payload.files[i].path);
        if (other)
            put_entry(out, "  written for ANOTHER PANEL,", other->name);
    }
    describe_vcom(out, &job->vcom);
    if (has_own_vcom && !describe_waveforms_vcom(out, loaded, error))
        return false;
    put_entry(out, "id", job->id_text);
    if (!describe_serials(out, nest, error))
        return false;
    put_entry(out, "pattern", job->has_pattern ? pattern_names[job->pattern] : NULL);
    describe_controls(out, job);
    if (!describe_ledger(out, nest, error) || !central_describe(out, nest, error))
        return false;
    if (job_burns(job)) {
        burn_describe_sequence(out, loaded->target.controller);
        describe_blind_spot(out, job);
    }
    return buffer_check(out, error);
}
