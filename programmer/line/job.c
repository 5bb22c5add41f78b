#include "programmer/line/job.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "formats/base/yaml_tree.h"
#include "lutlib/base/names.h"
#include "lutlib/checks/check.h"

#define DEFAULT_READINGS 3
#define DEFAULT_SPREAD_MV 100
#define DEFAULT_STOP_AFTER 3
#define MOST_STOP_AFTER 1000

static const char *const job_keys[] = {
    "epdprog", "panel",  "waveform", "allow",      "vcom",        "id",         "serials",
    "pattern", "ledger", "fixture",  "stop_after", "no_readback", "bank_state", "assume_blank",
    "central", "hooks",  "expect",   "golden",     "drift",       NULL,
};
static const char *const vcom_keys[] = {"measure", "within", "spread", "sense", "burn", NULL};
static const char *const id_keys[] = {"hex", NULL};

/* A word processor turns the hyphen into an en dash or a minus. */
static const char *find_dash(const char *text, size_t *length)
{
    static const char *const dashes[] = {"-", "\u2013", "\u2212"};

    for (size_t i = 0; i < ARRAY_SIZE(dashes); i++) {
        const char *dash = strstr(text, dashes[i]);

        *length = strlen(dashes[i]);
        if (dash)
            return dash;
    }
    return NULL;
}

static bool parse_serial(const char *text, const char *end, struct place place, int64_t *serial,
                         struct error *error)
{
    char digits[32];

    text += strspn(text, " ");
    while (end > text && end[-1] == ' ')
        end--;
    if (end <= text || (size_t)(end - text) >= sizeof(digits))
        return FAIL_AT(error, place, "serials must be a range, as in 1-50000");
    snprintf(digits, sizeof(digits), "%.*s", (int)(end - text), text);
    return integer_parse(digits, 0, SERIAL_MAX, place, serial, error);
}

bool serial_range_parse(const char *text, struct place place, struct serial_range *range,
                        struct error *error)
{
    size_t dash_length;
    const char *dash = find_dash(text, &dash_length);

    if (!dash)
        return FAIL_AT(error, place, "serials must be a range, as in 1-50000");
    if (!parse_serial(text, dash, place, &range->first, error) ||
        !parse_serial(dash + dash_length, text + strlen(text), place, &range->last, error))
        return false;
    if (range->first > range->last)
        return FAIL_AT(error, place, "the serials run backwards; put %" PRId64 " first",
                       range->last);
    range->given = true;
    return true;
}

static bool read_serials(const struct node *node, struct serial_range *range, struct error *error)
{
    if (node && node->kind != NODE_SCALAR)
        return FAIL_AT(error, node->place, "serials must be a range, as in 1-50000");
    return !node || serial_range_parse(node->text, node->place, range, error);
}

bool job_read_texts(const struct node *node, const char *texts[], size_t capacity, size_t *count,
                    struct error *error)
{
    *count = 0;
    if (!node)
        return true;
    if (node->kind != NODE_LIST)
        return node_text(node, &texts[(*count)++], error);
    if (node->count == 0 || node->count > capacity)
        return FAIL_AT(error, node->place, "%s takes 1 to %zu values, not %zu", node->key, capacity,
                       node->count);
    NODE_EACH (child, node)
        if (!node_text(child, &texts[(*count)++], error))
            return false;
    return true;
}

static bool read_allowed(const struct node *node, struct job *job, struct error *error)
{
    const struct check *check;
    size_t count;

    if (!job_read_texts(node, job->allowed, JOB_MAX_ALLOWED, &count, error))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!check_find(job->allowed[i], &check, error))
            return FAIL_AT(error, node->place, "%s", error->message);
    return true;
}

static bool read_measurement(const struct node *node, struct job_vcom *vcom, struct error *error)
{
    const struct node *spread = node_find(node, "spread");
    const struct node *within;

    vcom->source = JOB_VCOM_MEASURED;
    if (!node_expect_keys(node, vcom_keys, error) ||
        !node_integer(node_find(node, "measure"), 1, VCOM_MAX_READINGS, &vcom->readings, error) ||
        !node_require(node, "within", &within, error) ||
        !node_range(within, UNIT_VOLT, &vcom->least_mv, &vcom->most_mv, error) ||
        !node_quantity(spread, UNIT_VOLT, &vcom->spread_mv, error) ||
        !node_boolean(node_find(node, "burn"), &vcom->burns, error))
        return false;
    if (vcom->most_mv > 0)
        return FAIL_AT(error, within->place, "VCOM is negative; write limits like [-2.0V, -0.6V]");
    if (spread && vcom->spread_mv < 0)
        return FAIL_AT(error, spread->place, "a spread is a distance; write it without the minus");
    if (spread && vcom->spread_mv > JOB_VCOM_SCALE_MV)
        return FAIL_AT(error, spread->place,
                       "a spread of %s would let any readings pass; give the unit, as in 100mV",
                       quantity_text(vcom->spread_mv, UNIT_VOLT).text);
    return true;
}

/* `sense` alone is 'sensed' with a time, until job_load() finds that the chip can be read. */
static bool read_vcom_mapping(const struct node *node, struct job_vcom *vcom, struct error *error)
{
    const struct node *sense = node_find(node, "sense");
    const char *text;

    vcom->readings = DEFAULT_READINGS;
    vcom->spread_mv = DEFAULT_SPREAD_MV;
    if (!sense)
        return read_measurement(node, vcom, error);
    vcom->sense_place = sense->place;
    if (!node_text(sense, &text, error) ||
        !sense_time_parse(text, sense->place, &vcom->sense_us, error))
        return false;
    return node->count == 1 || read_measurement(node, vcom, error);
}

static bool read_vcom(const struct node *node, struct job_vcom *vcom, struct error *error)
{
    if (!node)
        return true;
    *vcom = (struct job_vcom){.source = JOB_VCOM_SENSED, .burns = true, .place = node->place};
    if (node->kind == NODE_MAPPING)
        return read_vcom_mapping(node, vcom, error);
    if (names_equal(node->text, "sensed"))
        return true;
    if (names_equal(node->text, "keep")) {
        *vcom = (struct job_vcom){.source = JOB_VCOM_KEPT, .place = node->place};
        return true;
    }
    vcom->source = JOB_VCOM_FIXED;
    if (node_quantity(node, UNIT_VOLT, &vcom->fixed_mv, error))
        return true;
    error_append(error,
                 "; vcom is a voltage, 'keep', 'sensed' or {measure: 3, within: [-2.0V, -0.6V]}");
    return false;
}

static bool read_id(const struct node *node, struct job *job, struct error *error)
{
    const struct node *hex = node_find(node, "hex");

    if (!node)
        return true;
    if (node->kind == NODE_MAPPING && !hex)
        return FAIL_AT(error, node->place, "put the ID in quotes, as in id: \"{serial:5}\"");
    job->id_place = hex ? hex->place : node->place;
    return (!hex || node_expect_keys(node, id_keys, error)) &&
           node_text(hex ? hex : node, &job->id_text, error) &&
           template_parse(job->id_text, hex, job->serials.given ? job->serials.last : -1,
                          job->id_place, &job->id, error);
}

/* `fresh`, or `{waveform: fresh, vcom: fresh}`. */
static bool read_bank_states(const struct node *node, struct bank_states *states,
                             struct error *error)
{
    int state;

    if (!node)
        return true;
    if (node->kind != NODE_MAPPING) {
        if (!node_choice(node, bank_state_names, &state, error))
            return false;
        bank_states_set_unnamed(states, state);
        return true;
    }
    if (!node_expect_keys(node, bank_part_names, error))
        return false;
    NODE_EACH (child, node) {
        if (!node_expect(child, NODE_SCALAR, error) ||
            !names_choose(bank_state_names, "state", child->text, child->place, &state, error))
            return false;
        bank_states_set(states, (enum bank_part)names_find(bank_part_names, child->key), state);
    }
    return true;
}

static bool read_choices(const struct node *root, struct job *job, struct error *error)
{
    int pattern = -1;

    if (!node_choice(node_find(root, "pattern"), pattern_names, &pattern, error))
        return false;
    job->has_pattern = pattern >= 0;
    job->pattern = (enum pattern)MAX(pattern, 0);
    return read_bank_states(node_find(root, "bank_state"), &job->bank_states, error);
}

static bool check_whole(const struct node *root, const struct job *job, struct error *error)
{
    /* With a default name, a renamed job would start a new ledger and give its serials again. */
    if (!job->ledger && (job->serials.given || job->id_text))
        return FAIL_AT(error, root->place,
                       "serials and IDs are kept unique by a ledger; add 'ledger: line1.db'");
    return true;
}

bool job_parse(struct arena *arena, const uint8_t *bytes, size_t length, struct job *job,
               struct error *error)
{
    const struct node *root;

    *job = (struct job){.stop_after = DEFAULT_STOP_AFTER};
    if (!yaml_parse(arena, bytes, length, &root, error))
        return false;
    if (node_find(root, "epdwave"))
        return FAIL_AT(error, root->place,
                       "this is not a job; a job starts with 'epdprog: 1' and names its waveform");

    const struct node *panel = node_find(root, "panel");
    job->panel_place = panel ? panel->place : root->place;
    job->vcom.place = root->place;
    return node_expect_version(root, "epdprog", error) && node_expect_keys(root, job_keys, error) &&
           node_text(panel, &job->panel, error) &&
           job_read_texts(node_find(root, "waveform"), job->waveforms, PAYLOAD_MAX_FILES,
                          &job->waveform_count, error) &&
           read_allowed(node_find(root, "allow"), job, error) &&
           read_vcom(node_find(root, "vcom"), &job->vcom, error) &&
           read_serials(node_find(root, "serials"), &job->serials, error) &&
           read_id(node_find(root, "id"), job, error) && read_choices(root, job, error) &&
           node_boolean(node_find(root, "no_readback"), &job->no_readback, error) &&
           node_boolean(node_find(root, "assume_blank"), &job->assume_blank, error) &&
           node_text(node_find(root, "ledger"), &job->ledger, error) &&
           node_text(node_find(root, "fixture"), &job->fixture, error) &&
           node_integer(node_find(root, "stop_after"), 1, MOST_STOP_AFTER, &job->stop_after,
                        error) &&
           job_read_central(node_find(root, "central"), &job->central, error) &&
           job_read_controls(root, job, error) && check_whole(root, job, error);
}

bool job_burns(const struct job *job)
{
    return job->waveform_count > 0 || job->vcom.burns || job->id_text;
}
