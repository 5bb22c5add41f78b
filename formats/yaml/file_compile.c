/* From a waveform file's text to a compiled document. */
#include <string.h>

#include "formats/yaml/panel_voltages.h"
#include "formats/yaml/set_settings.h"
#include "formats/yaml/target.h"
#include "formats/yaml/waveform_file.h"
#include "formats/yaml/waveform_read.h"
#include "lutlib/compile/compile.h"
#include "lutlib/otp/version.h"

struct source {
    struct waveform waveforms[WAVEFORM_FILE_MAX_DOCUMENTS];
    size_t count;
    size_t band_count;
    bool takes_panel_voltages;
};

static bool read_source(const struct node *documents, struct lets *sets, struct arena *arena,
                        struct source *source, struct findings *notes, struct error *error)
{
    NODE_EACH (root, documents) {
        if (source->count == WAVEFORM_FILE_MAX_DOCUMENTS)
            return FAIL_AT(error, root->place, "a file may hold at most %d waveforms; split it",
                           WAVEFORM_FILE_MAX_DOCUMENTS);
        struct waveform *waveform = &source->waveforms[source->count++];
        if (!waveform_read(root, sets, arena, waveform, notes, error))
            return false;
        source->band_count += waveform->band_count;
    }
    return true;
}

static bool set_settings(const struct lets *sets, struct source *source, struct error *error)
{
    for (size_t i = 0; i < sets->count; i++) {
        struct let *set = &sets->items[i];

        if (set->used || set->hides || settable_find(set->name) == SETTING_COUNT)
            continue;
        for (size_t index = 0; index < source->count; index++)
            if (!settable_apply(set, &source->waveforms[index], error))
                return false;
        set->used = true;
    }
    return true;
}

static bool check_sets_used(const struct lets *sets, const struct node *root, struct arena *arena,
                            struct error *error)
{
    for (size_t i = 0; i < sets->count; i++) {
        struct lets known = {0};

        if (sets->items[i].used)
            continue;
        if (!lets_read(node_find(root, "let"), arena, &known, error))
            return false;
        error_set(error, STATUS_USAGE, NO_PLACE, "--set %s has no effect, since no row uses $%s",
                  sets->items[i].name, sets->items[i].name);
        if (!lets_find(&known, sets->items[i].name))
            lets_suggest(&known, sets->items[i].name, error);
        return false;
    }
    return true;
}

static bool find_own_target(const struct waveform *waveform, const char *path, struct arena *arena,
                            struct target *own, struct error *error)
{
    *own = (struct target){0};
    if (!waveform->target)
        return true;
    bool ok = waveform->target_is_panel
                  ? target_find_panel(waveform->target, path, arena, own, error)
                  : target_find_controller(waveform->target, own, error);
    if (!ok && !error->file[0]) {
        error->status = STATUS_INVALID;
        error->place = waveform->target_place;
    }
    return ok;
}

/* Naming a panel's own controller with --for does not throw the panel away. */
static bool settle_target(const struct waveform *waveform, struct target own, bool overridden,
                          struct target *target, struct error *error)
{
    if (!target->controller || (target->controller == own.controller && !target->panel))
        *target = own;
    if (!target->controller)
        return FAIL_AT(error, waveform->target_place,
                       "the file names no target; add 'panel' or 'controller', or give --for");
    if (!overridden && own.controller && own.controller != target->controller)
        return FAIL_AT(
            error, waveform->target_place,
            "this waveform is for %s and the first is for %s; keep one controller a file",
            own.controller->name, target->controller->name);
    return true;
}

static bool move(const struct source *source, struct waveform *waveform, struct target own,
                 const struct lets *sets, struct document *document, struct findings *notes,
                 struct error *error)
{
    struct target target = document->target;

    if (source->takes_panel_voltages && !panel_voltages_take(waveform, target, sets, notes, error))
        return false;
    for (size_t i = 0; own.controller && i < waveform->band_count; i++)
        if (!band_move(&waveform->bands[i], own.controller, target.controller, notes, error))
            return false;
    if (own.panel && target.panel && strcmp(own.panel->name, target.panel->name) != 0) {
        document->other_panel = own.panel;
        panel_voltages_note(waveform, own.panel, target.panel, sets, notes);
    }
    return true;
}

static bool aim(struct source *source, const char *path, const struct lets *sets,
                struct document *document, struct findings *notes, struct error *error)
{
    bool overridden = document->target.controller != NULL;

    for (struct waveform *it = source->waveforms; it < source->waveforms + source->count; it++) {
        struct target own;

        if (!find_own_target(it, path, &document->arena, &own, error) ||
            !settle_target(it, own, overridden, &document->target, error) ||
            !move(source, it, own, sets, document, notes, error))
            return false;
    }
    return true;
}

static bool gather_waivers(const struct source *source, struct document *document,
                           struct error *error)
{
    size_t count = 0;

    for (size_t i = 0; i < source->count; i++)
        count += source->waveforms[i].waiver_count;
    struct waiver *waivers = arena_alloc(&document->arena, count, sizeof(*waivers));
    if (!waivers)
        return FAIL_NO_MEMORY(error);
    document->waivers = waivers;
    for (size_t i = 0; i < source->count; i++)
        for (size_t j = 0; j < source->waveforms[i].waiver_count; j++)
            waivers[document->waiver_count++] = source->waveforms[i].waivers[j];
    return true;
}

static bool gather_version(const struct source *source, struct document *document,
                           struct error *error)
{
    for (size_t i = 0; i < source->count; i++)
        if (!otp_join_versions(&document->version, source->waveforms[i].version, error))
            return false;
    return otp_check_version(document->target.controller, document->version, error);
}

static bool compile_bands(const struct source *source, struct document *document,
                          struct findings *notes, struct error *error)
{
    if (!document_add_entries(document, source->band_count, error))
        return false;

    struct entry *entry = document->entries;
    document->name = source->waveforms[0].name;
    for (size_t index = 0; index < source->count; index++) {
        const struct waveform *waveform = &source->waveforms[index];

        document->banded |= waveform->banded;
        for (size_t i = 0; i < waveform->band_count; i++, entry++) {
            entry->waveform = index;
            if (compile_band(&waveform->bands[i], entry, notes, error))
                continue;
            if (waveform->banded)
                error_append(error, " (band: %s)",
                             temperatures_text(waveform->bands[i].temperatures).text);
            return false;
        }
    }
    return true;
}

bool waveform_file_compile(const char *path, const uint8_t *bytes, size_t length,
                           const char *const sets[], struct document *document,
                           struct findings *notes, struct error *error)
{
    struct arena *arena = &document->arena;
    const struct node *documents;
    struct source source = {0};
    struct lets set_lets = {0};

    return lets_from_options(sets, arena, &set_lets, error) &&
           yaml_parse_all(arena, bytes, length, &documents, error) &&
           read_source(documents, &set_lets, arena, &source, notes, error) &&
           set_settings(&set_lets, &source, error) &&
           panel_voltages_asked(&set_lets, &source.takes_panel_voltages, error) &&
           check_sets_used(&set_lets, documents->first, arena, error) &&
           aim(&source, path, &set_lets, document, notes, error) &&
           gather_waivers(&source, document, error) && gather_version(&source, document, error) &&
           compile_bands(&source, document, notes, error);
}
