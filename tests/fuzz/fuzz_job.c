/* The job file and its ID template. An ID that renders must be one that its template knows. */
#include <stdlib.h>

#include "programmer/line/job.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void render(const struct job *job, int64_t serial, const char *scan)
{
    const struct template_values values = {
        .serial = serial, .scan = scan, .date = {.tm_year = 126, .tm_mday = 1, .tm_wday = 4}};
    struct unit_id id;
    struct error error;

    bool rendered = template_render(&job->id, &values, &id, &error);
    if (template_scans(&job->id))
        return;
    if (!rendered || id.length != template_length(&job->id) || !template_matches(&job->id, &id))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct arena arena = {0};
    struct error error = {0};
    struct job job;

    bool parsed = job_parse(&arena, data, size, &job, &error);
    if (!parsed && (!error.message[0] || error.status == STATUS_OK))
        abort();
    if (parsed && job.id_text) {
        render(&job, job.serials.first, job.panel);
        render(&job, job.serials.last, job.ledger);
    }
    arena_free(&arena);
    return 0;
}
