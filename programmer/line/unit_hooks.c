/* What a unit tells the job's hooks, and what it takes from them. */
#include <stdio.h>
#include <string.h>

#include "programmer/line/attempt.h"
#include "programmer/line/hook.h"

static json_t *text_or_null(const char *text)
{
    return json_from_text(text && text[0] ? text : NULL);
}

static bool tell(struct attempt *attempt, const char *name, const struct job_hook *hook,
                 const atomic_int *stop, struct buffer *answer, struct error *error)
{
    const struct id_spelling *present = &attempt->holding.id;
    bool has_id = attempt->holding.newest.has_id;
    json_t *unit = record_to_json(attempt->record);
    struct buffer input = {0};

    json_object_set_new(unit, "hook", json_string(name));
    json_object_set_new(unit, "steps", json_incref(attempt->steps));
    json_object_set_new(unit, "dry_run", json_boolean(attempt->nest->station->dry_run));
    json_object_set_new(unit, "scan", text_or_null(attempt->scan));
    json_object_set_new(unit, "present_id_text", text_or_null(has_id ? present->text : NULL));
    json_object_set_new(unit, "present_id_hex", text_or_null(has_id ? present->hex : NULL));
    json_put(&input, unit);
    buffer_put(&input, '\n');

    const char *step = attempt->nest->activity;
    attempt->nest->activity = hook->words[0];
    bool ok =
        buffer_check(&input, error) && hook_run(attempt->loaded, hook, &input, stop, answer, error);
    attempt->nest->activity = step;
    buffer_free(&input);
    return ok;
}

/* Only JSON will do, so that a stray line of a program's chatter is never burned. */
static bool take_id(struct attempt *attempt, const json_t *id, struct error *error)
{
    const char *program = attempt->loaded->job.hooks.before.words[0];

    if (!template_asks_hook(&attempt->loaded->job.id))
        return !id || json_is_null(id) ||
               FAIL(error, STATUS_REFUSED,
                    "%s gave an ID, which this job does not take; write id: \"{hook}\"", program);

    /* As around a barcode, blanks are dropped: with them, one ID could go into two panels. */
    const char *text = json_is_string(id) ? json_string_value(id) : "";
    text += strspn(text, " ");
    size_t length = strlen(text);
    while (length > 0 && text[length - 1] == ' ')
        length--;
    if (length == 0)
        return FAIL(error, STATUS_REFUSED,
                    "%s gave no ID; it must print {\"id\": \"TEXT\"} and nothing else", program);
    snprintf(attempt->hook_id, sizeof(attempt->hook_id), "%.*s", (int)length, text);
    attempt->scan = attempt->hook_id;
    return true;
}

bool attempt_ask_before(struct attempt *attempt, struct error *error)
{
    const struct job_hook *hook = &attempt->loaded->job.hooks.before;
    struct buffer answer = {0};

    if (!hook->words[0])
        return true;
    attempt->cause = CAUSE_HOOK;

    bool ok = tell(attempt, "before", hook, attempt->nest->options.stop, &answer, error);
    json_t *reply = json_loadb(buffer_text(&answer), answer.length, JSON_REJECT_DUPLICATES, NULL);
    ok = ok && take_id(attempt, json_object_get(reply, "id"), error);
    json_decref(reply);
    buffer_free(&answer);
    return ok;
}

/* A stop does not cut it short: the unit is made, and whoever counts units must hear of it. */
bool attempt_tell_after(struct attempt *attempt, struct error *error)
{
    const struct job_hook *hook = &attempt->loaded->job.hooks.after;
    struct buffer ignored = {0};

    if (!hook->words[0] || attempt->nest->station->dry_run || attempt->is_golden)
        return true;

    bool ok = tell(attempt, "after", hook, NULL, &ignored, error);
    buffer_free(&ignored);
    if (!ok)
        error->status = STATUS_INVALID;
    return ok;
}
