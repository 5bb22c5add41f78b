#include "formats/yaml/panel_voltages.h"

#include <string.h>

#include "lutlib/base/buffer.h"
#include "lutlib/model/program.h"

static struct let *find_set(const struct lets *sets, const char *name)
{
    struct let *set = lets_find(sets, name);

    return set && !set->hides ? set : NULL;
}

bool panel_voltages_asked(const struct lets *sets, bool *asked, struct error *error)
{
    struct let *set = find_set(sets, "voltages");

    *asked = set && !set->used;
    if (!*asked)
        return true;
    set->used = true;
    return strcmp(set->text, "panel") == 0 ||
           FAIL(error, STATUS_USAGE,
                "--set voltages can only be 'panel'; set a single one by its name, as in high=13V");
}

/* A bare code stays one only where its meaning is unknown. */
static struct value voltage_of(const struct panel *panel, enum setting setting)
{
    const struct program bare = {.target = {panel->controller, panel}};

    return program_effective_setting(&bare, setting);
}

static void take(struct waveform *waveform, enum setting setting, const struct panel *panel,
                 struct findings *notes)
{
    /* VCOM differs from piece to piece, and a gate rail without a setting mirrors the other. */
    bool is_dropped = setting == SETTING_VCOM || panel->controller->settings[setting].width == 0;
    struct value wanted = voltage_of(panel, setting);
    const struct value *kept = NULL;

    for (size_t i = 0; i < waveform->band_count; i++) {
        struct value *value = &waveform->bands[i].settings[setting];

        if (value->kind == VALUE_ABSENT)
            continue;
        if (is_dropped)
            *value = (struct value){.kind = VALUE_ABSENT};
        else if (wanted.kind == VALUE_PHYSICAL)
            *value = (struct value){wanted.kind, wanted.number, value->place};
        else
            kept = value;
    }
    if (kept)
        findings_note(notes, kept->place,
                      "%s's panel file gives no voltage for '%s', so the waveform's is kept",
                      panel->name, setting_names[setting]);
}

bool panel_voltages_take(struct waveform *waveform, struct target target, const struct lets *sets,
                         struct findings *notes, struct error *error)
{
    if (!target.panel)
        return FAIL(
            error, STATUS_USAGE,
            "--set voltages=panel needs a panel, and %s is a controller; name one with --for",
            target.controller->name);
    for (enum setting setting = 0; setting < VOLTAGE_COUNT; setting++)
        if (!find_set(sets, setting_names[setting]))
            take(waveform, setting, target.panel, notes);
    return true;
}

/* The first band's value that is not the panel's, or NULL. Codes are those of its chip. */
static const struct value *find_other(const struct waveform *waveform, enum setting setting,
                                      const struct panel *panel)
{
    struct value usual = voltage_of(panel, setting);

    for (size_t i = 0; usual.kind != VALUE_ABSENT && i < waveform->band_count; i++) {
        const struct value *written = &waveform->bands[i].settings[setting];
        struct value value = *written;

        if (value.kind == VALUE_CODE && scale_read(panel->controller->settings[setting].scale,
                                                   (uint8_t)value.number, &value.number))
            value.kind = VALUE_PHYSICAL;
        if (value.kind != VALUE_ABSENT &&
            (value.kind != usual.kind || value.number != usual.number))
            return written;
    }
    return NULL;
}

void panel_voltages_note(const struct waveform *waveform, const struct panel *from,
                         const struct panel *to, const struct lets *sets, struct findings *notes)
{
    struct buffer list = {0};
    struct place place = NO_PLACE;

    for (enum setting setting = 0; setting < VOLTAGE_COUNT; setting++) {
        const struct value *other = find_other(waveform, setting, to);

        if (!other || find_set(sets, setting_names[setting]))
            continue;
        place = list.length ? place : other->place;
        buffer_printf(&list, "%s%s %s for %s", list.length ? ", " : "", setting_names[setting],
                      value_text(setting, *other).text,
                      value_text(setting, voltage_of(to, setting)).text);
    }
    if (list.length > 0)
        findings_note(
            notes, place,
            "%s gets %s's voltages in place of its own: %s; --set voltages=panel takes its own",
            to->name, from->name, buffer_text(&list));
    buffer_free(&list);
}
