/* Runs one of a job's hooks: a program without a shell, in the job's folder, under a time limit. */
#ifndef PROGRAMMER_LINE_HOOK_H
#define PROGRAMMER_LINE_HOOK_H

#include "programmer/line/loaded_job.h"

#define HOOK_MAX_OUTPUT_BYTES 65536 /* on each of its two streams */

/* Before the first unit: fails if the hook's program is not there to be run. */
bool hook_check(const struct loaded_job *loaded, const struct job_hook *hook, struct error *error);

/*
 * Succeeds if the program exits 0, and appends its standard output to `answer`. Otherwise it fails
 * with STATUS_REFUSED and the program's last words. `stop` may be NULL.
 */
bool hook_run(const struct loaded_job *loaded, const struct job_hook *hook,
              const struct buffer *input, const atomic_int *stop, struct buffer *answer,
              struct error *error);

#endif
