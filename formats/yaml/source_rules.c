#include "formats/yaml/source_rules.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include "formats/base/yaml_tree.h"
#include "formats/yaml/target.h"
#include "lutlib/base/names.h"
#include "lutlib/checks/check.h"

/* One text or a list of them. */
static bool read_texts(const struct node *node, size_t most, struct arena *arena,
                       const char *const **texts, struct error *error)
{
    if (!node)
        return true;
    const char **next = arena_alloc(arena, node->count + 2, sizeof(*next));
    if (!next)
        return FAIL_NO_MEMORY(error);
    *texts = next;
    if (node->kind != NODE_LIST)
        return node_text(node, next, error);
    if (node->count == 0 || node->count > most)
        return FAIL_AT(error, node->place, "'%s' takes from 1 to %zu names", node->key, most);
    NODE_EACH (item, node)
        if (!node_text(item, next++, error))
            return false;
    return true;
}

static bool expect_short_mapping(const struct node *node, struct error *error)
{
    return node_expect(node, NODE_MAPPING, error) &&
           (node->count < INPUT_MAX_LISTED ||
            FAIL_AT(error, node->place, "'%s' takes fewer than %d entries", node->key,
                    INPUT_MAX_LISTED));
}

/* A mapping, as KEY=VALUE. */
static bool read_assignments(const struct node *node, struct arena *arena,
                             const char *const **texts, struct error *error)
{
    if (!node)
        return true;
    if (!expect_short_mapping(node, error))
        return false;
    const char **next = arena_alloc(arena, node->count + 1, sizeof(*next));
    if (!next)
        return FAIL_NO_MEMORY(error);
    *texts = next;
    NODE_EACH (item, node) {
        const char *value;

        if (!node_text(item, &value, error))
            return false;
        size_t size = strlen(item->key) + strlen(value) + sizeof("=");
        char *text = arena_alloc(arena, size, 1);
        if (!text)
            return FAIL_NO_MEMORY(error);
        snprintf(text, size, "%s=%s", item->key, value);
        *next++ = text;
    }
    return true;
}

static bool blame(struct place place, struct error *error)
{
    if (!error->file[0])
        error->place = place;
    return false;
}

static bool read_waivers(const struct node *node, struct ruling *ruling, struct error *error)
{
    const struct check *check;

    if (!node)
        return true;
    if (!expect_short_mapping(node, error))
        return false;
    NODE_EACH (item, node) {
        if (!check_find(item->key, &check, error)) {
            error->place = item->key_place;
            return false;
        }
        if (!item->text[0])
            return FAIL_AT(error, item->key_place,
                           "give the reason for waiving %s, after the colon", check->name);
        ruling->waivers[ruling->waiver_count++] =
            (struct waiver){check->name, item->text, NO_PLACE};
    }
    return true;
}

static bool read_target(const struct node *rule, const char *path, struct arena *arena,
                        struct target *target, struct error *error)
{
    const struct node *panel = node_find(rule, "panel");
    const struct node *controller = node_find(rule, "controller");
    const struct node *given = panel ? panel : controller;
    const char *name;

    if (!given)
        return true;
    if (panel && controller)
        return FAIL_AT(error, controller->key_place, "a rule has either 'panel' or 'controller'");
    if (!node_text(given, &name, error))
        return false;
    error->file[0] = '\0';
    return (panel ? target_find_panel(name, path, arena, target, error)
                  : target_find_controller(name, target, error)) ||
           blame(given->place, error);
}

static bool read_rule(const struct node *node, const char *path, struct arena *arena,
                      struct source_rule *rule, struct error *error)
{
    static const char *const keys[] = {"path", "symbol", "panel", "controller", "mode", "allow",
                                       "skip", "set",    "setup", "tables",     NULL};
    struct ruling *ruling = &rule->ruling;
    const struct node *paths;
    int mode = MODE_UNKNOWN;

    rule->place = node->place;
    if (!node_expect_keys(node, keys, error) || !node_require(node, "path", &paths, error) ||
        !read_texts(paths, YAML_MAX_NODES, arena, &rule->paths, error) ||
        !read_texts(node_find(node, "symbol"), YAML_MAX_NODES, arena, &rule->symbols, error) ||
        !read_texts(node_find(node, "setup"), INPUT_MAX_LISTED, arena, &ruling->setups, error) ||
        !read_assignments(node_find(node, "set"), arena, &rule->sets, error) ||
        !read_assignments(node_find(node, "tables"), arena, &ruling->tables, error) ||
        !read_target(node, path, arena, &ruling->target, error) ||
        !node_choice(node_find(node, "mode"), mode_names, &mode, error) ||
        !node_text(node_find(node, "skip"), &ruling->skip, error) ||
        !read_waivers(node_find(node, "allow"), ruling, error))
        return false;
    ruling->has_mode = mode != MODE_UNKNOWN;
    ruling->mode = (enum mode)mode;
    if (ruling->skip &&
        (!*ruling->skip ||
         names_find((const char *const[]){"true", "false", "yes", "no", NULL}, ruling->skip) >= 0))
        return FAIL_AT(error, node_find(node, "skip")->key_place,
                       "give the reason for skipping, after the colon");
    if (rule->sets && rule->symbols)
        return FAIL_AT(error, node->place,
                       "'set' is for a whole file; give it in a rule without 'symbol'");
    if (ruling->tables && !rule->symbols)
        return FAIL_AT(error, node->place, "'tables' is for one waveform; name it with 'symbol'");
    return true;
}

bool source_rules_parse(const char *path, const uint8_t *bytes, size_t length,
                        struct source_rules *rules, struct error *error)
{
    static const char *const keys[] = {SOURCE_RULES_KEY, "rules", NULL};
    const struct node *root;
    const struct node *list;

    if (!yaml_parse(&rules->arena, bytes, length, &root, error) ||
        !node_expect_keys(root, keys, error) ||
        !node_expect_version(root, SOURCE_RULES_KEY, error) ||
        !node_require(root, "rules", &list, error) || !node_expect(list, NODE_LIST, error))
        return false;
    rules->items = arena_alloc(&rules->arena, list->count + 1, sizeof(*rules->items));
    if (!rules->items)
        return FAIL_NO_MEMORY(error);
    NODE_EACH (node, list)
        if (!read_rule(node, path, &rules->arena, &rules->items[rules->count++], error))
            return false;
    return true;
}

void source_rules_free(struct source_rules *rules)
{
    arena_free(&rules->arena);
    *rules = (struct source_rules){0};
}

static bool matches_path(const char *pattern, const char *path)
{
    size_t length;

    pattern += strncmp(pattern, "./", 2) == 0 ? 2 : *pattern == '/';
    length = strlen(pattern);
    if (length == 0 || strcmp(pattern, ".") == 0)
        return true;
    length -= pattern[length - 1] == '/';
    if (strncmp(pattern, path, length) == 0 && (path[length] == '/' || !path[length]))
        return true;
    return fnmatch(pattern, path, 0) == 0 ||
           (strncmp(pattern, "**/", 3) == 0 && fnmatch(pattern + 3, path, 0) == 0);
}

bool source_rule_matches_path(const struct source_rule *rule, const char *path)
{
    for (const char *const *pattern = rule->paths; *pattern; pattern++)
        if (matches_path(*pattern, path))
            return true;
    return false;
}

static bool matches_name(const struct source_rule *rule, const char *const names[])
{
    for (const char *const *pattern = rule->symbols; names && *pattern; pattern++)
        for (const char *const *name = names; *name; name++)
            if (strcmp(*pattern, *name) == 0 || fnmatch(*pattern, *name, 0) == 0)
                return true;
    return false;
}

static void add_waiver(struct ruling *ruling, struct waiver waiver)
{
    size_t at = 0;

    while (at < ruling->waiver_count && ruling->waivers[at].check != waiver.check)
        at++;
    if (at < ARRAY_SIZE(ruling->waivers)) {
        ruling->waivers[at] = waiver;
        ruling->waiver_count = MAX(ruling->waiver_count, at + 1);
    }
}

static void lay_over(struct ruling *ruling, const struct ruling *later)
{
    if (later->target.controller) {
        ruling->target = later->target;
        ruling->skip = NULL;
    }
    if (later->has_mode) {
        ruling->has_mode = true;
        ruling->mode = later->mode;
    }
    ruling->skip = later->skip ? later->skip : ruling->skip;
    ruling->tables = later->tables ? later->tables : ruling->tables;
    ruling->setups = later->setups ? later->setups : ruling->setups;
    for (size_t i = 0; i < later->waiver_count; i++)
        add_waiver(ruling, later->waivers[i]);
}

void source_rules_apply(struct source_rules *rules, const char *path, const char *const names[],
                        struct ruling *ruling)
{
    for (size_t i = 0; i < rules->count; i++) {
        struct source_rule *rule = &rules->items[i];

        if (!source_rule_matches_path(rule, path) || (rule->symbols && !matches_name(rule, names)))
            continue;
        rule->was_used = true;
        ruling->names_symbol |= rule->symbols != NULL;
        lay_over(ruling, &rule->ruling);
    }
}
