#include "tools/epdwave/check_rules.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "formats/base/yaml_tree.h"
#include "formats/input/glance.h"

static void put_folder_of(struct buffer *out, const char *path)
{
    buffer_truncate(out, 0);
    if (file_is_folder(path))
        buffer_printf(out, "%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/");
    else
        buffer_append(out, path, (size_t)(path_basename(path) - path));
}

static bool has_item(struct buffer *folder, const char *name)
{
    size_t length = folder->length;

    buffer_puts(folder, name);
    bool exists = access(buffer_text(folder), F_OK) == 0;
    buffer_truncate(folder, length);
    return exists;
}

bool check_rules_start_at(struct check_rules *rules, const char *folder, struct error *error)
{
    free(rules->folder);
    rules->folder = realpath(*folder ? folder : ".", NULL);
    return rules->folder ||
           FAIL(error, STATUS_USAGE, "cannot open the folder: %s", strerror(errno));
}

/* A waveform may have the same name. */
static bool read_rules(struct check_rules *rules, struct error *error)
{
    const char *path = buffer_text(&rules->file);
    struct buffer contents = {0};
    bool ok = file_read(path, YAML_MAX_BYTES, &contents, error);

    if (ok && (contents.length == 0 || strstr(buffer_text(&contents), SOURCE_RULES_KEY) ||
               file_glance(path, &contents, NULL) == GLANCE_OTHER))
        ok = source_rules_parse(path, (const uint8_t *)buffer_text(&contents), contents.length,
                                &rules->rules, error);
    if (!ok)
        error_name_file(error, path);
    buffer_free(&contents);
    return ok;
}

bool check_rules_find(struct check_rules *rules, const char *path, struct error *error)
{
    struct error missing; /* checking the path itself will tell */

    check_rules_free(rules);
    put_folder_of(&rules->file, path);
    while (check_rules_start_at(rules, buffer_text(&rules->file), &missing) &&
           buffer_check(&rules->file, &missing)) {
        if (has_item(&rules->file, SOURCE_RULES_FILE)) {
            buffer_puts(&rules->file, SOURCE_RULES_FILE);
            return read_rules(rules, error);
        }
        if (has_item(&rules->file, ".git") || strcmp(rules->folder, "/") == 0)
            break;
        buffer_puts(&rules->file, "../");
    }
    check_rules_free(rules);
    return true;
}

const char *check_rules_path(struct check_rules *rules, const char *path)
{
    struct buffer *out = &rules->relative;

    if (!rules->folder)
        return path;
    /* Only the folder is resolved: a link to a file goes by its own name. */
    put_folder_of(out, path);
    char *folder = realpath(out->length ? buffer_text(out) : ".", NULL);
    size_t root = strlen(rules->folder);
    const char *below = folder && strncmp(folder, rules->folder, root) == 0 ? folder + root : "";

    below += *below == '/';
    buffer_truncate(out, 0);
    buffer_puts(out, below);
    if (!file_is_folder(path))
        buffer_printf(out, "%s%s", *below ? "/" : "", path_basename(path));
    free(folder);
    return buffer_text(out);
}

void check_rules_free(struct check_rules *rules)
{
    source_rules_free(&rules->rules);
    buffer_free(&rules->file);
    buffer_free(&rules->relative);
    free(rules->folder);
    rules->folder = NULL;
}
