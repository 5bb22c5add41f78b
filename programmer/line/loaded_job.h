/* A job with all that it names read and checked. Once it is loaded, threads may share it. */
#ifndef PROGRAMMER_LINE_LOADED_JOB_H
#define PROGRAMMER_LINE_LOADED_JOB_H

#include "programmer/line/job.h"

/* What the command line may say in the job's place. Each may be NULL. */
struct job_overrides {
    const char *panel;
    const char *ledger;
    const char *central;
    const struct serial_range *serials; /* a part of the job's */
};

/* A zeroed one is empty and ready. */
struct loaded_job {
    struct arena arena;
    const char *path;
    struct buffer source; /* the job file's bytes */
    struct job job;
    struct target target;
    struct payload payload;
    const char *ledger_path;
    const char *fixture_path; /* or NULL */
};

/* The caller unloads the job even if this fails. */
bool job_load(struct loaded_job *loaded, const char *path, const struct job_overrides *overrides,
              struct error *error);
void job_unload(struct loaded_job *loaded);

/* Refuses, before the first unit, a job that this kind of panel or this adapter cannot do. */
bool job_admit(const struct loaded_job *loaded, const struct device_options *options, bool dry_run,
               struct error *error);

/* One unit's request, with no ID yet. `measured_mv` counts only if the job burns a measurement. */
struct burn_request job_request(const struct loaded_job *loaded, int32_t measured_mv);

struct vcom_rule job_vcom_rule(const struct loaded_job *loaded);

/* Fails with STATUS_REFUSED, and `mend` as its advice. */
bool job_check_id_fits(const struct loaded_job *loaded, size_t length, const char *mend,
                       struct error *error);

/* The template's ID, padded as the panel will hold it. Fails with STATUS_REFUSED. */
bool job_make_id(const struct loaded_job *loaded, const struct template_values *values,
                 struct user_id *id, struct error *error);

#endif
