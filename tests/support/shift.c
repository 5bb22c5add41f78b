#include "tests/support/shift.h"

#include <stdio.h>
#include <unistd.h>

#include "programmer/ledger/database.h"
#include "tests/support/testing.h"

/* A port's context is the simulator's, so the cut that is to come is kept here. */
static struct {
    struct port inner;
    struct shift_cut cut;
} pending;

static bool write_until_cut(void *sim, const uint8_t *bytes, size_t length, struct error *error)
{
    struct sim_counters counters = sim_counters(sim);

    if (pending.cut.burn > 0 && counters.burns >= pending.cut.burn && pending.cut.writes-- == 0) {
        struct sim_faults faults = sim_describe(sim).faults;

        faults.present[SIM_UNPLUG] = true;
        faults.number[SIM_UNPLUG] = counters.usb_writes + 1;
        sim_set_faults(sim, &faults);
    }
    return pending.inner.write(sim, bytes, length, error);
}

struct shift *shift_new(const char *panel)
{
    struct shift *shift = calloc(1, sizeof(*shift));
    struct error error;

    require(shift);
    RECORD_SET(shift->folder, "/tmp/epdprog-shift-XXXXXX");
    require(mkdtemp(shift->folder));
    snprintf(shift->job_path, sizeof(shift->job_path), "%s/job.yaml", shift->folder);
    snprintf(shift->waveform_path, sizeof(shift->waveform_path), "%s/full.yaml", shift->folder);
    shift->panel = panel;
    assert_succeeds(ledger_open("shift", LEDGER_SCRATCH, &shift->ledger, &error), &error);
    return shift;
}

void shift_free(struct shift *shift)
{
    unlink(shift->job_path);
    unlink(shift->waveform_path);
    rmdir(shift->folder);
    ledger_close(shift->ledger);
    job_unload(&shift->loaded);
    buffer_free(&shift->outcome.plan);
    free(shift);
}

static void write_waveform(const char *path, unsigned swings)
{
    FILE *file = fopen(path, "w");

    require(file);
    fputs("epdwave: 1\ndrive:\n  to_black:", file);
    for (unsigned i = 0; i < swings; i++)
        fputs(" L12 H12", file);
    fputs("\n  to_white:", file);
    for (unsigned i = 0; i < swings; i++)
        fputs(" H12 L12", file);
    require(fputs("\n", file) >= 0 && fclose(file) == 0);
}

static void write_job(const char *path, struct shift_job job)
{
    FILE *file = fopen(path, "w");

    require(file);
    fputs("epdprog: 1\nserials: 1-999\nledger: unused.db\n", file);
    fputs(job.swings ? "waveform: full.yaml\n" : "", file);
    fputs(job.pattern ? "pattern: checker\n" : "", file);
    if (job.vcom)
        fprintf(file, "vcom: %s\n", job.vcom);
    if (job.id)
        fprintf(file, "id: %s\n", job.id);
    if (job.bank_state)
        fprintf(file, "no_readback: true\nbank_state: {waveform: %s, vcom: %s}\n", job.bank_state,
                job.bank_state);
    require(fclose(file) == 0);
}

void shift_set_job(struct shift *shift, struct shift_job job)
{
    struct error error;

    write_waveform(shift->waveform_path, job.swings);
    write_job(shift->job_path, job);
    job_unload(&shift->loaded);
    shift->loaded = (struct loaded_job){0};
    assert_succeeds(job_load(&shift->loaded, shift->job_path,
                             &(struct job_overrides){.panel = shift->panel}, &error),
                    &error);

    struct device_options options = {"sim:memory", .panel = shift->loaded.target.panel};
    assert_succeeds(job_admit(&shift->loaded, &options, false, &error), &error);
}

static void keep_only_intent(struct shift *shift)
{
    struct error error;

    assert_succeeds(database_run(shift->ledger,
                                 "UPDATE attempts SET result = 'unfinished', cause = NULL, "
                                 "verification = NULL, id_left_hex = NULL, steps = '[]' "
                                 "WHERE number = (SELECT max(number) FROM attempts)",
                                 &error),
                    &error);
}

const struct record *shift_run(struct shift *shift, struct sim *sim, struct shift_cut cut,
                               const int64_t *finishes)
{
    struct station station = {&shift->loaded, "station", "", .finishes = finishes};
    struct nest nest = {
        &station, {"sim:memory", .panel = shift->loaded.target.panel}, .ledger = shift->ledger};
    struct sim_wiring wiring = sim_default_wiring();
    const struct record *record = &shift->outcome.record;
    struct error error;

    assert_succeeds(run_mark_make(&station.mark, &error), &error);
    assert_succeeds(spent_images_find(shift->ledger, &shift->loaded, &nest.spent, &error), &error);
    assert_succeeds(sim_connect(sim, &wiring, &pending.inner, &error), &error);
    pending.cut = cut;

    struct port port = pending.inner;
    port.write = write_until_cut;
    nest.device = device_open_port(&nest.options, port, &error);
    assert_succeeds(nest.device && unit_run(&nest, NULL, &shift->outcome, &error), &error);
    if (cut.kills && record->burned && !record_passed(record))
        keep_only_intent(shift);
    nest.ledger = NULL;
    nest_close(&nest, &error);
    return record;
}
