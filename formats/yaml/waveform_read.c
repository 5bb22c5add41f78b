#include "formats/yaml/waveform_read.h"

#include "formats/yaml/band_read.h"

struct reader {
    const struct node *root;
    struct lets *sets;
    struct lets lets;
    size_t token_count;
    struct arena *arena;
    struct findings *notes;
    struct error *error;
};

static bool read_target(const struct node *root, struct waveform *waveform, struct error *error)
{
    const struct node *panel = node_find(root, "panel");
    const struct node *controller = node_find(root, "controller");
    const struct node *given = panel ? panel : controller;

    if (panel && controller)
        return FAIL_AT(error, controller->key_place,
                       "a panel names its own controller; keep either 'panel' or 'controller'");
    waveform->target_is_panel = panel != NULL;
    waveform->target_place = given ? given->place : root->place;
    return node_text(given, &waveform->target, error);
}

static bool read_version(const struct node *node, struct waveform_version *version,
                         struct error *error)
{
    int64_t number;

    if (!node)
        return true;
    if (!node_integer(node, 0, UINT32_MAX, &number, error))
        return false;
    *version = (struct waveform_version){true, (uint32_t)number, node->place};
    return true;
}

static bool read_waivers(const struct node *mapping, struct arena *arena, struct waveform *waveform,
                         struct error *error)
{
    if (!mapping)
        return true;
    if (mapping->kind != NODE_MAPPING)
        return FAIL_AT(error, mapping->place,
                       "each waiver needs its reason, as in allow: {row-lengths: as the vendor's}");
    struct waiver *waivers = arena_alloc(arena, mapping->count, sizeof(*waivers));
    if (!waivers)
        return FAIL_NO_MEMORY(error);
    waveform->waivers = waivers;
    NODE_EACH (node, mapping) {
        if (!node->text[0])
            return FAIL_AT(error, node->key_place, "say why '%.80s' is allowed, after the colon",
                           node->key);
        waivers[waveform->waiver_count++] = (struct waiver){node->key, node->text, node->key_place};
    }
    return true;
}

static bool read_temperatures(const struct node *node, int32_t floor_mc,
                              struct temperatures *served, struct error *error)
{
    const struct node *above = node_find(node, "above");
    const struct node *up_to = node_find(node, "up_to");

    *served = (struct temperatures){floor_mc, OPEN_ABOVE};
    if (!node_quantity(above, UNIT_CELSIUS, &served->above_mc, error) ||
        !node_quantity(up_to, UNIT_CELSIUS, &served->up_to_mc, error))
        return false;
    if (!up_to && node->next)
        return FAIL_AT(error, node->place, "only the last band may be open above; add 'up_to'");
    if (above && served->above_mc < floor_mc)
        return FAIL_AT(error, above->place, "this overlaps the band before, which goes up to %s",
                       quantity_text(floor_mc, UNIT_CELSIUS).text);
    if (served->up_to_mc <= served->above_mc)
        return FAIL_AT(error, up_to ? up_to->place : node->place,
                       "this band starts above %s and so serves nothing; list the bands from cold "
                       "to warm",
                       quantity_text(served->above_mc, UNIT_CELSIUS).text);
    return true;
}

/* A band's let that overrides nothing and is used nowhere is a misspelling. */
static bool check_band_lets(const struct lets *own, struct error *error)
{
    for (const struct let *let = own->items; let < own->items + own->count; let++) {
        if (let->used || lets_find(own->below, let->name))
            continue;
        error_set(error, STATUS_INVALID, let->name_place, "no row uses $%s", let->name);
        if (!lets_suggest(own->below, let->name, error))
            error_append(error, "; use it or remove it");
        return false;
    }
    return true;
}

/* A cold band would lose its longer steps unseen, in an OTP image for good. */
static void note_levelled_lets(const struct reader *reader, const struct lets *own)
{
    for (size_t i = 0; i < own->count; i++) {
        const struct let *set = lets_find(reader->sets, own->items[i].name);

        if (set && set->text[0] != '$')
            findings_note(
                reader->notes, NO_PLACE,
                "$%s is now the same in every band, even those that give their own; to "
                "keep them apart, change it in the file or set it to a sum such as $(%s + 2)",
                set->name, set->name);
    }
}

static bool read_band(struct reader *reader, const struct node *node, struct band *band)
{
    struct lets own = {.below = &reader->lets};
    struct lets sets = {reader->sets->items, reader->sets->count, &own};

    if (!lets_read(node_find(node, "let"), reader->arena, &own, reader->error))
        return false;
    lets_start_band(&sets);
    note_levelled_lets(reader, &own);
    if (!band_read(reader->root, node, &sets, reader->arena, band, reader->error))
        return false;
    for (enum row_name name = 0; name < ROW_COUNT; name++)
        reader->token_count += band->rows[name].count;
    if (reader->token_count > WAVEFORM_MAX_TOKENS)
        return FAIL_AT(reader->error, band->place,
                       "the bands together may have at most %d steps and brackets; fold the rows "
                       "with (...)xN",
                       WAVEFORM_MAX_TOKENS);
    return own.count == 0 || check_band_lets(&own, reader->error);
}

static bool read_bands(struct reader *reader, const struct node *list, struct waveform *waveform)
{
    static const char *const keys[] = {"above", "up_to", BAND_KEYS, NULL};
    struct error *error = reader->error;
    int32_t floor_mc = OPEN_BELOW;

    if (!node_expect(list, NODE_LIST, error))
        return false;
    if (list && (list->count == 0 || list->count > MAX_BANDS))
        return FAIL_AT(error, list->place,
                       "there are %zu bands; give 1 to %d, or leave 'bands' out", list->count,
                       MAX_BANDS);
    waveform->banded = list != NULL;
    waveform->band_count = list ? list->count : 1;
    struct band *band = arena_alloc(reader->arena, waveform->band_count, sizeof(*band));
    if (!band)
        return FAIL_NO_MEMORY(error);
    waveform->bands = band;
    band->temperatures = EVERY_TEMPERATURE;
    if (!list)
        return read_band(reader, NULL, band);
    NODE_EACH (node, list) {
        if (!node_expect_keys(node, keys, error) ||
            !read_temperatures(node, floor_mc, &band->temperatures, error) ||
            !read_band(reader, node, band))
            return false;
        floor_mc = band++->temperatures.up_to_mc;
    }
    return true;
}

static bool check_kind(const struct node *root, struct error *error)
{
    static const char *const keys[] = {
        "epdwave", "name", "version", "panel", "controller", BAND_KEYS, "bands", "allow", NULL,
    };

    if (node_find(root, "epdwave_panel"))
        return FAIL_AT(error, root->place,
                       "this is a panel file, not a waveform; give it to --for or --panel");
    if (root->kind != NODE_MAPPING)
        return FAIL_AT(error, root->place,
                       "this is not a waveform; 'epdwave new PANEL' prints one");
    return node_expect_version(root, "epdwave", error) && node_expect_keys(root, keys, error);
}

bool waveform_read(const struct node *root, struct lets *sets, struct arena *arena,
                   struct waveform *waveform, struct findings *notes, struct error *error)
{
    struct reader reader = {
        .root = root, .sets = sets, .arena = arena, .notes = notes, .error = error};

    *waveform = (struct waveform){0};
    if (!check_kind(root, error) || !node_text(node_find(root, "name"), &waveform->name, error) ||
        !read_version(node_find(root, "version"), &waveform->version, error) ||
        !read_target(root, waveform, error) ||
        !read_waivers(node_find(root, "allow"), arena, waveform, error) ||
        !lets_read(node_find(root, "let"), arena, &reader.lets, error) ||
        !read_bands(&reader, node_find(root, "bands"), waveform))
        return false;
    for (size_t i = 0; i < reader.lets.count; i++)
        if (!reader.lets.items[i].used)
            findings_note(notes, reader.lets.items[i].name_place, "no row uses $%s",
                          reader.lets.items[i].name);
    return true;
}
