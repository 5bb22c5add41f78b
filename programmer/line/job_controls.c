#include "programmer/line/job_controls.h"

#include <string.h>

#include "programmer/line/job.h"

#define DEFAULT_TIMEOUT_US 10000000
#define LEAST_TIMEOUT_US 10000
#define MOST_TIMEOUT_US 600000000
#define MOST_EVERY 1000
#define DEFAULT_OVER 10
#define MOST_OVER 200
#define MOST_DISTANCE_MV 1000

static bool read_hook(const struct node *node, struct job_hook *hook, struct error *error)
{
    size_t count;

    if (!node)
        return true;
    hook->place = node->place;
    if (node->kind != NODE_LIST)
        return FAIL_AT(error, node->place,
                       "no shell runs a hook, so list the program and its arguments, as in "
                       "[./mes.py, --line, 2]");
    return job_read_texts(node, hook->words, HOOK_MAX_WORDS, &count, error);
}

static bool read_hooks(const struct node *node, struct job *job, struct error *error)
{
    static const char *const keys[] = {"before", "after", "timeout", NULL};
    const struct node *timeout = node_find(node, "timeout");
    struct job_hooks *hooks = &job->hooks;

    hooks->timeout_us = DEFAULT_TIMEOUT_US;
    if (!node_expect_keys(node, keys, error) ||
        !read_hook(node_find(node, "before"), &hooks->before, error) ||
        !read_hook(node_find(node, "after"), &hooks->after, error) ||
        !node_quantity(timeout, UNIT_MILLISECOND, &hooks->timeout_us, error))
        return false;
    if (timeout && (hooks->timeout_us < LEAST_TIMEOUT_US || hooks->timeout_us > MOST_TIMEOUT_US))
        return FAIL_AT(error, timeout->place, "'timeout' must be from 10ms to 600s");
    if (template_asks_hook(&job->id) && !hooks->before.words[0])
        return FAIL_AT(error, job->id_place,
                       "{hook} needs a program to ask; add 'hooks: {before: [PROGRAM]}'");
    return true;
}

static bool read_ids(const struct node *node, size_t most, const char *hex_letters,
                     struct job_ids *ids, struct error *error)
{
    static const char *const keys[] = {"hex", NULL};

    if (!node)
        return true;
    ids->place = node->place;
    ids->is_hex = node->kind == NODE_MAPPING;
    if (ids->is_hex &&
        (!node_expect_keys(node, keys, error) || !node_require(node, "hex", &node, error)))
        return false;
    if (!job_read_texts(node, ids->texts, most, &ids->count, error))
        return false;
    for (size_t i = 0; ids->is_hex && i < ids->count; i++)
        if (ids->texts[i][strspn(ids->texts[i], hex_letters)])
            return FAIL_AT(error, node->place, "'%.40s' is not hex; write digits, as in cafe0016",
                           ids->texts[i]);
    return true;
}

static bool read_versions(const struct node *node, struct job_expect *expect, struct error *error)
{
    const char *texts[EXPECT_MAX_CHOICES];

    if (!job_read_texts(node, texts, EXPECT_MAX_CHOICES, &expect->version_count, error))
        return false;
    for (size_t i = 0; i < expect->version_count; i++)
        if (!integer_parse(texts[i], 0, UINT32_MAX, node->place, &expect->versions[i], error))
            return false;
    return true;
}

static bool read_expect(const struct node *node, struct job *job, struct error *error)
{
    static const char *const keys[] = {"id", "version", NULL};
    struct job_expect *expect = &job->expect;

    if (!node)
        return true;
    expect->place = node->place;
    if (!node_expect_keys(node, keys, error) ||
        !read_ids(node_find(node, "id"), EXPECT_MAX_CHOICES, "0123456789abcdefABCDEF*?",
                  &expect->ids, error) ||
        !read_versions(node_find(node, "version"), expect, error))
        return false;
    if (expect->ids.count + expect->version_count == 0)
        return FAIL_AT(error, node->place, "this expects nothing; give 'id' or 'version'");
    if (expect->ids.count > 0 && job->id_text)
        return FAIL_AT(error, expect->ids.place,
                       "a job that burns an ID takes only panels without one; remove one 'id'");
    return true;
}

/* A VCOM that the job could measure, and how far from it a measurement may lie. */
static bool read_band(const struct node *node, const char *centre_key, int32_t *centre_mv,
                      const char *distance_key, int32_t *distance_mv, struct error *error)
{
    const struct node *centre;
    const struct node *distance;

    if (!node_require(node, centre_key, &centre, error) ||
        !node_quantity(centre, UNIT_VOLT, centre_mv, error) ||
        !node_require(node, distance_key, &distance, error) ||
        !node_quantity(distance, UNIT_VOLT, distance_mv, error))
        return false;
    if (*centre_mv >= 0 || *centre_mv < -JOB_VCOM_SCALE_MV)
        return FAIL_AT(error, centre->place, "VCOM lies between -4V and 0V; write it like -1.2V");
    if (*distance_mv < 0 || *distance_mv > MOST_DISTANCE_MV)
        return FAIL_AT(error, distance->place, "'%s' must be from 0V to 1V, as in 100mV",
                       distance_key);
    return true;
}

static bool check_measures(const struct node *node, const struct job *job, struct error *error)
{
    if (job->vcom.source == JOB_VCOM_MEASURED)
        return true;
    return FAIL_AT(error, node->key_place,
                   "'%s' watches the measurement of VCOM, and this job has none; add one, as in "
                   "'vcom: {within: [-2.0V, -0.6V]}'",
                   node->key);
}

static bool read_golden(const struct node *node, struct job *job, struct error *error)
{
    static const char *const keys[] = {"id", "vcom", "tolerance", "every", NULL};
    struct job_golden *golden = &job->golden;
    const struct node *id;
    const struct node *every;

    return !node ||
           (node_expect_keys(node, keys, error) && check_measures(node, job, error) &&
            node_require(node, "id", &id, error) &&
            read_ids(id, 1, "0123456789abcdefABCDEF", &golden->id, error) &&
            read_band(node, "vcom", &golden->vcom_mv, "tolerance", &golden->tolerance_mv, error) &&
            node_require(node, "every", &every, error) &&
            node_integer(every, 1, MOST_EVERY, &golden->every, error));
}

static bool read_drift(const struct node *node, struct job *job, struct error *error)
{
    static const char *const keys[] = {"target", "limit", "over", NULL};
    struct job_drift *drift = &job->drift;

    if (!node)
        return true;
    drift->over = DEFAULT_OVER;
    if (!node_expect_keys(node, keys, error) || !check_measures(node, job, error) ||
        !read_band(node, "target", &drift->target_mv, "limit", &drift->limit_mv, error) ||
        !node_integer(node_find(node, "over"), 1, MOST_OVER, &drift->over, error))
        return false;
    if (drift->target_mv < job->vcom.least_mv || drift->target_mv > job->vcom.most_mv)
        return FAIL_AT(error, node->place, "the target must lie within the limits of 'vcom'");
    return true;
}

bool job_read_controls(const struct node *root, struct job *job, struct error *error)
{
    return read_hooks(node_find(root, "hooks"), job, error) &&
           read_expect(node_find(root, "expect"), job, error) &&
           read_golden(node_find(root, "golden"), job, error) &&
           read_drift(node_find(root, "drift"), job, error);
}
