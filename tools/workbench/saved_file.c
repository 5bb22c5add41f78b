/* The file on disk. A save says what it replaces, and is declined if the file is no longer that. */
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "formats/base/yaml_tree.h"
#include "formats/input/file_type.h"
#include "tools/cli/file_claims.h"
#include "tools/workbench/request.h"

/* These become the only files that any text in the page can lead to. */
static void admit_panel_files(const char *text)
{
    struct arena arena = {0};
    const struct node *documents;
    struct error ignored; /* the page shows it */

    if (yaml_parse_all(&arena, (const uint8_t *)text, strlen(text), &documents, &ignored)) {
        NODE_EACH (root, documents)
            if (node_find(root, "panel"))
                file_claims_admit(node_find(root, "panel")->text);
    }
    arena_free(&arena);
}

/* `*text` is JSON's null if there is no file. */
static bool read_text(const char *name, json_t **text, struct error *error)
{
    struct buffer contents = {0};
    struct stat status = {0};

    *text = json_null();
    if (stat(name, &status) != 0 && errno == ENOENT)
        return true;
    if (status.st_mode && !S_ISREG(status.st_mode))
        return FAIL(error, STATUS_USAGE, "this is no regular file; name a waveform file");

    bool ok = file_peek(name, YAML_MAX_BYTES, &contents, error);
    if (ok && strlen(buffer_text(&contents)) == contents.length)
        *text = json_string(buffer_text(&contents));
    buffer_free(&contents);
    if (!ok)
        return false;
    if (!json_is_string(*text))
        return FAIL(error, STATUS_INVALID,
                    "the file is not UTF-8, so saving would change more than your edits; convert "
                    "it, as with iconv");
    admit_panel_files(json_string_value(*text));
    return true;
}

bool workbench_check_file(struct workbench *workbench, struct error *error)
{
    json_t *text = NULL;

    if (file_type_of_path(workbench->name) != FILE_TYPE_YAML)
        return FAIL(error, STATUS_USAGE,
                    "the workbench edits a .yaml file; name a new one, and drop this on the page");
    bool ok =
        file_claim(workbench->name, FILE_STORE, error) && read_text(workbench->name, &text, error);
    json_decref(text);
    file_claims_close_inputs();
    return ok;
}

bool handle_read(struct request *request, struct error *error)
{
    json_t *text;

    if (!read_text(request->workbench->name, &text, error))
        return false;
    reply_set(request, "text", text);
    return true;
}

static bool store(const char *name, const char *text, struct error *error)
{
    struct buffer contents = {0};

    if (strlen(text) > YAML_MAX_BYTES)
        return FAIL(error, STATUS_INVALID, "a waveform file may have 1 MiB; shorten it");
    if (access(name, W_OK) != 0 && errno != ENOENT)
        return FAIL(error, STATUS_USAGE, "cannot write %s: %s", name, strerror(errno));
    buffer_puts(&contents, text);
    bool ok = file_store(name, &contents, error);
    if (ok)
        admit_panel_files(text);
    buffer_free(&contents);
    return ok;
}

bool handle_save(struct request *request, struct error *error)
{
    struct workbench *workbench = request->workbench;
    const char *text = json_string_value(json_object_get(request->fields, "text"));
    json_t *on_disk;

    if (!text)
        return FAIL(error, STATUS_USAGE, "there is no text to save");
    pthread_mutex_lock(&workbench->file_lock);
    bool ok = read_text(workbench->name, &on_disk, error);
    bool saves = ok && json_equal(on_disk, json_object_get(request->fields, "replaces"));
    if (saves)
        ok = store(workbench->name, text, error);
    pthread_mutex_unlock(&workbench->file_lock);

    reply_set(request, "saved", json_boolean(ok && saves));
    json_decref(on_disk);
    return ok;
}
