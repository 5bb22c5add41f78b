/* The keys of a job that watch over the process: `hooks`, `expect`, `golden` and `drift`. */
#ifndef PROGRAMMER_LINE_JOB_CONTROLS_H
#define PROGRAMMER_LINE_JOB_CONTROLS_H

#include "formats/base/yaml_tree.h"

#define HOOK_MAX_WORDS 32
#define EXPECT_MAX_CHOICES 16

struct job_hook {
    const char *words[HOOK_MAX_WORDS + 1]; /* the first is NULL if there is no such hook */
    struct place place;
};

struct job_hooks {
    struct job_hook before;
    struct job_hook after;
    int32_t timeout_us;
};

/* IDs as a job writes them: text, or `{hex: DIGITS}`. */
struct job_ids {
    const char *texts[EXPECT_MAX_CHOICES];
    size_t count;
    bool is_hex;
    struct place place;
};

struct job_expect {
    struct job_ids ids; /* with * and ? */
    int64_t versions[EXPECT_MAX_CHOICES];
    size_t version_count;
    struct place place;
};

struct job_golden {
    struct job_ids id; /* none or one */
    int32_t vcom_mv;
    int32_t tolerance_mv;
    int64_t every;
};

struct job_drift {
    int64_t over; /* 0 if the job has no drift stop */
    int32_t target_mv;
    int32_t limit_mv;
};

struct job;

/* After the job's `vcom` and `id` have been read. */
bool job_read_controls(const struct node *root, struct job *job, struct error *error);

/* From job.c: one value, or a list of them. The node may be NULL. */
bool job_read_texts(const struct node *node, const char *texts[], size_t capacity, size_t *count,
                    struct error *error);

#endif
