#include "formats/yaml/panel_file.h"

#include <string.h>

#include "formats/yaml/otp_layout_read.h"
#include "formats/yaml/settings_read.h"
#include "formats/yaml/target.h"
#include "lutlib/model/program.h"

static bool read_text(const struct node *node, char *out, size_t size, struct error *error)
{
    const char *text = "";

    if (!node_text(node, &text, error))
        return false;
    if (node && strlen(text) >= size)
        return FAIL_AT(error, node->place, "%s may have at most %zu bytes; shorten it", node->key,
                       size - 1);
    memcpy(out, text, strlen(text) + 1);
    return true;
}

static bool read_controller(const struct node *root, struct panel *panel, struct error *error)
{
    const struct node *node;
    const char *name = "";
    struct target target;

    if (!node_require(root, "controller", &node, error) || !node_text(node, &name, error))
        return false;
    if (!target_find_controller(name, &target, error)) {
        error->status = STATUS_INVALID;
        error->place = node->place;
        return false;
    }
    panel->controller = target.controller;
    return true;
}

static bool read_size(const struct node *root, const char *key, uint16_t most, const char *lines,
                      uint16_t *size, struct error *error)
{
    const struct node *node;
    int64_t value = 0;

    if (!node_require(root, key, &node, error))
        return false;
    if (!node_integer(node, 1, most, &value, error)) {
        error_append(error, " (%s runs along the controller's %u %s)", key, most, lines);
        return false;
    }
    *size = (uint16_t)value;
    return true;
}

static bool read_range(const struct node *node, enum unit unit, struct range *range,
                       struct error *error)
{
    range->given = node != NULL;
    return node_range(node, unit, &range->least, &range->most, error);
}

static bool read_limits(const struct node *mapping, struct panel *panel, struct error *error)
{
    if (!voltages_expect_keys(mapping, error))
        return false;
    for (enum setting setting = 0; setting < VOLTAGE_COUNT; setting++)
        if (!read_range(node_find(mapping, setting_names[setting]), UNIT_VOLT,
                        &panel->limits_mv[setting], error))
            return false;
    return true;
}

static bool check_default(struct program *trial, enum setting setting, struct value value,
                          struct error *error)
{
    const struct controller *controller = trial->target.controller;
    unsigned most_code =
        layout_field_max(controller->layout, trial->mode, (struct lut_field){.kind = FIELD_RATE});
    uint8_t code;

    if (value.kind == VALUE_ABSENT)
        return true;
    if (setting == SETTING_FRAME_RATE && program_has_rate_in_lut(trial))
        return setting_encode(controller, setting, value, most_code, &code, NULL, error);
    return program_set(trial, setting, value, NULL, error);
}

static bool check_within_limits(const struct panel *panel, enum setting setting,
                                struct error *error)
{
    const struct program bare = {.target = {panel->controller, panel}};
    struct value value = program_effective_setting(&bare, setting);

    return value.kind != VALUE_PHYSICAL || range_allows(panel->limits_mv[setting], value.number) ||
           FAIL_AT(error, panel->defaults[setting].place,
                   "the default for %s, %s, is outside this panel's own limits; change one of them",
                   setting_names[setting], value_text(setting, value).text);
}

/* Mistakes are reported here, with their place, rather than in a waveform that uses the panel. */
static bool check_and_forget_places(struct panel *panel, struct error *error)
{
    struct program trial = {.target = {panel->controller, panel}};

    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        if (!check_default(&trial, setting, panel->defaults[setting], error) ||
            (setting < VOLTAGE_COUNT && !check_within_limits(panel, setting, error)))
            return false;
        panel->defaults[setting].place = NO_PLACE;
    }
    for (size_t i = 0; i < panel->setup.count; i++) {
        if (!controller_admits(panel->controller, &panel->setup.writes[i], error))
            return false;
        panel->setup.writes[i].place = NO_PLACE;
    }
    return true;
}

static bool read_panel(const struct node *root, struct panel *panel, struct error *error)
{
    static const char *const keys[] = {
        "epdwave_panel", "name",        "description", "controller", "width",
        "height",        "temperature", "frame_rate",  "voltages",   "end",
        "limits",        "registers",   "otp_layout",  NULL,
    };
    struct value *defaults = panel->defaults;
    const struct node *name;

    if (node_find(root, "epdwave"))
        return FAIL_AT(error, root->place,
                       "this is a waveform; a panel file starts with 'epdwave_panel: 1'");
    return node_expect_version(root, "epdwave_panel", error) &&
           node_expect_keys(root, keys, error) && node_require(root, "name", &name, error) &&
           read_text(name, panel->name, sizeof(panel->name), error) &&
           read_text(node_find(root, "description"), panel->description, sizeof(panel->description),
                     error) &&
           read_controller(root, panel, error) &&
           read_size(root, "width", panel->controller->sources, "sources", &panel->width, error) &&
           read_size(root, "height", panel->controller->gates, "gates", &panel->height, error) &&
           read_range(node_find(root, "temperature"), UNIT_CELSIUS, &panel->temperature_mc,
                      error) &&
           value_read(node_find(root, "frame_rate"), SETTING_FRAME_RATE,
                      &defaults[SETTING_FRAME_RATE], error) &&
           value_read(node_find(root, "end"), SETTING_END, &defaults[SETTING_END], error) &&
           voltages_read(node_find(root, "voltages"), defaults, error) &&
           read_limits(node_find(root, "limits"), panel, error) &&
           registers_read(node_find(root, "registers"), &panel->setup, error) &&
           otp_layout_read(node_find(root, "otp_layout"), panel->controller, &panel->otp_layout,
                           error) &&
           check_and_forget_places(panel, error);
}

bool panel_file_parse(const uint8_t *bytes, size_t length, struct panel *panel, struct error *error)
{
    struct arena arena = {0};
    const struct node *root;

    *panel = (struct panel){0};
    bool ok = yaml_parse(&arena, bytes, length, &root, error) && read_panel(root, panel, error);
    arena_free(&arena);
    return ok;
}
