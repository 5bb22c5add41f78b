#include "formats/yaml/target.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "formats/base/yaml_tree.h"
#include "formats/yaml/panel_file.h"
#include "lutlib/base/names.h"

#define MAX_TARGET_NAMES 128

#define BUILT_IN_PANEL(name, text) name,
const char *const built_in_panel_names[] = {
#include "built_in_panels.inc"
    NULL,
};
#undef BUILT_IN_PANEL

#define BUILT_IN_PANEL(name, text) text,
static const char *const built_in_panel_files[] = {
#include "built_in_panels.inc"
    NULL,
};

struct known_names {
    const char *names[MAX_TARGET_NAMES + 1];
    size_t count;
};

static void add_names(struct known_names *known, const char *const names[])
{
    while (*names && known->count < MAX_TARGET_NAMES)
        known->names[known->count++] = *names++;
}

static void add_controllers(struct known_names *known)
{
    for (const struct controller *const *controller = controllers; *controller; controller++) {
        add_names(known, (const char *const[]){(*controller)->name, NULL});
        add_names(known, (*controller)->aliases);
    }
}

/* A name without its revision letter, such as uc8151, must not be completed by a guess. */
static bool refuse_ambiguous(const char *name, struct error *error)
{
    const char *first = NULL;

    for (const struct controller *const *controller = controllers; *controller; controller++) {
        const char *full = (*controller)->name;
        size_t stem = strlen(full) - 1;

        if (strlen(name) != stem || strncasecmp(name, full, stem) != 0 || full[stem] < 'a')
            continue;
        if (first)
            return FAIL(
                error, STATUS_USAGE,
                "'%s' is ambiguous: %s and %s read the same bytes differently, and the wrong "
                "one can overdrive the panel; name one",
                name, first, full);
        first = full;
    }
    return true;
}

static bool fail_unknown(const char *name, const char *what, const struct known_names *known,
                         struct error *error)
{
    int index;

    if (refuse_ambiguous(name, error))
        names_choose(known->names, what, name, NO_PLACE, &index, error);
    error->status = STATUS_USAGE;
    return false;
}

bool target_find_controller(const char *name, struct target *target, struct error *error)
{
    struct known_names known = {0};

    *target = (struct target){.controller = controller_find(name)};
    if (target->controller)
        return true;
    if (names_find(built_in_panel_names, name) >= 0)
        return FAIL(error, STATUS_USAGE, "%s is a panel, not a controller; write 'panel: %s'", name,
                    name);
    add_controllers(&known);
    return fail_unknown(name, "controller", &known, error);
}

static bool read_panel_file(const char *name, const char *named_in, struct panel *panel,
                            struct error *error)
{
    struct buffer path = {0};
    struct buffer contents = {0};

    path_beside(&path, named_in ? named_in : "", name);
    bool ok =
        buffer_check(&path, error) &&
        file_read(buffer_text(&path), YAML_MAX_BYTES, &contents, error) &&
        panel_file_parse((const uint8_t *)buffer_text(&contents), contents.length, panel, error);
    if (!ok && named_in && error->status == STATUS_USAGE)
        error_append(error, "; it is the panel of %s", path_for_message(named_in));
    if (!ok)
        error_name_file(error, buffer_text(&path));
    buffer_free(&contents);
    buffer_free(&path);
    return ok;
}

static bool looks_like_path(const char *name)
{
    return strpbrk(name, "./") != NULL;
}

static bool load_panel(const char *name, const char *named_in, struct arena *arena,
                       struct target *target, struct error *error)
{
    struct panel *panel = arena_alloc(arena, 1, sizeof(*panel));
    int index = names_find(built_in_panel_names, name);

    if (!panel)
        return FAIL_NO_MEMORY(error);
    const char *text = index < 0 ? NULL : built_in_panel_files[index];
    if (text ? !panel_file_parse((const uint8_t *)text, strlen(text), panel, error)
             : !read_panel_file(name, named_in, panel, error))
        return false;
    panel->built_in = text != NULL;
    *target = (struct target){panel->controller, panel};
    return true;
}

static bool is_panel(const char *name)
{
    return names_find(built_in_panel_names, name) >= 0 || looks_like_path(name);
}

static bool fail_unknown_panel(const char *name, const char *what, struct known_names *known,
                               struct error *error)
{
    if (access(name, F_OK) == 0 && !file_is_folder(name))
        return FAIL(error, STATUS_USAGE,
                    "unknown %s '%.80s'; a panel file needs a . or / in its path, as in ./%.80s",
                    what, name, name);
    add_names(known, built_in_panel_names);
    return fail_unknown(name, what, known, error);
}

bool target_find(const char *name, const char *named_in, struct arena *arena, struct target *target,
                 struct error *error)
{
    struct known_names known = {0};

    if (controller_find(name))
        return target_find_controller(name, target, error);
    if (is_panel(name))
        return load_panel(name, named_in, arena, target, error);
    add_controllers(&known);
    return fail_unknown_panel(name, "controller or panel", &known, error);
}

bool target_find_panel(const char *name, const char *named_in, struct arena *arena,
                       struct target *target, struct error *error)
{
    struct known_names known = {0};

    if (controller_find(name))
        return FAIL(error, STATUS_USAGE,
                    "%s is a controller, not a panel; name one from 'epdwave list panels', or the "
                    "path of a panel file",
                    name);
    if (is_panel(name))
        return load_panel(name, named_in, arena, target, error);
    return fail_unknown_panel(name, "panel", &known, error);
}

bool target_panel_text(const char *name, struct buffer *text, struct error *error)
{
    int index = names_find(built_in_panel_names, name);

    if (index < 0)
        return file_read(name, YAML_MAX_BYTES, text, error);
    buffer_puts(text, built_in_panel_files[index]);
    return buffer_check(text, error);
}

const char *target_name(struct target target)
{
    return target.panel ? target.panel->name : target.controller->name;
}
