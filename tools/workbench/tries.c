/* Runs tries on the panel, one at a time, and keeps this run's list of them. */
#include "tools/workbench/trial.h"

#define MOST_TRIES 200

static bool take_panel(struct workbench *workbench, struct error *error)
{
    if (!workbench->adapter)
        return FAIL(error, STATUS_USAGE, "there is no adapter; start the workbench with -a");
    if (pthread_mutex_trylock(&workbench->panel_lock) != 0)
        return FAIL(error, STATUS_USAGE, "the panel is busy with another try; wait, or stop that");
    return true;
}

bool handle_picture(struct request *request, struct error *error)
{
    struct workbench *workbench = request->workbench;

    if (!take_panel(workbench, error))
        return false;
    buffer_free(&workbench->picture.png);
    workbench->picture.png = request->body;
    request->body = (struct buffer){0};
    pthread_mutex_unlock(&workbench->panel_lock);
    return true;
}

/* JSON's null unless the panel is simulated. */
static json_t *glass_of(const struct workbench *workbench)
{
    const char *const words[] = {"epdprog", "sim", "screenshot", workbench->sim_path, "-o", "-"};
    struct child child = {0};
    struct error ignored; /* the try's own result says what is wrong with the simulator */

    if (!workbench->sim_path)
        return json_null();
    for (size_t i = 0; i < ARRAY_SIZE(words); i++)
        child_add_word(&child, words[i]);
    json_t *glass = child_run(&child, workbench, &ignored) && child.succeeded
                        ? json_take_bytes(&child.output)
                        : json_null();
    child_free(&child);
    return glass;
}

/* A try that never opened the adapter changed nothing. One that broke off left anything. */
static void note_what_is_shown(struct workbench *workbench, struct trial *trial, json_t *result)
{
    if (!trial->draws || (result && !json_object_get(result, "adapter")))
        return;
    buffer_free(&workbench->shown.png);
    workbench->shown = (struct subject){0};
    if (trial->child.succeeded) {
        workbench->shown = trial->drawn;
        trial->drawn = (struct subject){0};
    }
}

static void record(struct request *request, json_t *entry)
{
    struct workbench *workbench = request->workbench;

    pthread_mutex_lock(&workbench->tries_lock);
    json_object_set_new(entry, "number", json_integer(++workbench->try_count));
    reply_set(request, "try", json_deep_copy(entry));
    json_array_append_new(workbench->tries, entry);
    if (json_array_size(workbench->tries) > MOST_TRIES)
        json_array_remove(workbench->tries, 0);
    pthread_mutex_unlock(&workbench->tries_lock);
}

/* What the page can go back to. */
static json_t *text_of(const struct trial *trial)
{
    const struct draft *draft = &trial->draft;
    struct buffer text = {0};

    if (!trial->gives_text || !trial->child.succeeded)
        return json_from_text(draft->text);
    draft_name_panel(&text, buffer_text(&trial->child.output), draft->document.target.panel,
                     draft->target);
    return json_take_text(&text);
}

static void conclude(struct trial *trial)
{
    struct request *request = trial->request;
    struct child *child = &trial->child;
    json_t *result = json_loads(buffer_text(&child->output), 0, NULL);

    note_what_is_shown(request->workbench, trial, result);
    request->workbench->try_is_stopped = false;
    record(request,
           json_pack("{sososbsososo}", "label", json_take_text(&trial->label), "text",
                     text_of(trial), "ok", child->succeeded, "result",
                     result ? result : json_object(), "messages", json_take_text(&child->messages),
                     "glass", glass_of(request->workbench)));
}

bool handle_try(struct request *request, struct error *error)
{
    struct workbench *workbench = request->workbench;
    struct trial trial = {.request = request};

    if (!take_panel(workbench, error))
        return false;
    workbench->try_is_stopped = false;
    bool ok = trial_prepare(&trial, error) && child_run(&trial.child, workbench, error);
    if (ok)
        conclude(&trial);
    pthread_mutex_unlock(&workbench->panel_lock);
    trial_free(&trial);
    return ok;
}

bool handle_tries(struct request *request, struct error *error)
{
    (void)error;
    pthread_mutex_lock(&request->workbench->tries_lock);
    reply_set(request, "tries", json_deep_copy(request->workbench->tries));
    pthread_mutex_unlock(&request->workbench->tries_lock);
    reply_set(request, "glass", glass_of(request->workbench));
    return true;
}

bool handle_stop(struct request *request, struct error *error)
{
    (void)error;
    request->workbench->try_is_stopped = true;
    return true;
}
