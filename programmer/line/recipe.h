/* A job with all that it names read and checked. Once it is loaded, threads may share it. */
#ifndef PROGRAMMER_LINE_RECIPE_H
#define PROGRAMMER_LINE_RECIPE_H

#include "programmer/line/job.h"

/* What the command line may say in the job's place. Each may be NULL. */
struct recipe_overrides {
    const char *panel;
    const char *ledger;
    const struct serial_range *serials; /* a part of the job's */
};

/* A zeroed recipe is empty and ready. */
struct recipe {
    struct arena arena;
    const char *path;
    struct buffer source; /* the job file's bytes */
    struct job job;
    struct target target;
    struct payload payload;
    const char *ledger_path;
    const char *fixture_path; /* or NULL */
};

/* The caller frees the recipe even if this fails. */
bool recipe_load(struct recipe *recipe, const char *path, const struct recipe_overrides *overrides,
                 struct error *error);
void recipe_free(struct recipe *recipe);

/* Refuses, before the first unit, a job that this kind of panel or this adapter cannot do. */
bool recipe_admit(const struct recipe *recipe, const struct device_options *options, bool dry_run,
                  struct error *error);

/* One unit's request, with no ID yet. `measured_mv` counts only if the job burns a measurement. */
struct burn_request recipe_request(const struct recipe *recipe, int32_t measured_mv);

/* Fails with STATUS_REFUSED, and `mend` as its advice. */
bool recipe_check_id_fits(const struct recipe *recipe, size_t length, const char *mend,
                          struct error *error);

/* The template's ID, padded as the panel will hold it. Fails with STATUS_REFUSED. */
bool recipe_make_id(const struct recipe *recipe, const struct template_values *values,
                    struct user_id *id, struct error *error);

/* What will be done to each panel, as lines of text. */
void recipe_describe(struct buffer *out, const struct recipe *recipe);

#endif
