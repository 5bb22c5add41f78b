/* epdwave.yaml: what the LUTs of a repository are for. See docs/sources.md. */
#ifndef FORMATS_YAML_SOURCE_RULES_H
#define FORMATS_YAML_SOURCE_RULES_H

#include "formats/base/input_options.h"
#include "lutlib/base/arena.h"
#include "lutlib/model/waveform.h"

#define SOURCE_RULES_FILE "epdwave.yaml"
#define SOURCE_RULES_KEY "epdwave_sources"

/* What one rule says, or all the rules for one LUT. Lists end with NULL, and are NULL if not given.
 */
struct ruling {
    struct target target;
    bool has_mode;
    enum mode mode;
    const char *skip;          /* the reason, or NULL */
    const char *const *tables; /* TABLE=NAME, as for --symbol */
    const char *const *setups;
    struct waiver waivers[INPUT_MAX_LISTED];
    size_t waiver_count;
    bool names_symbol;
};

struct source_rule {
    const char *const *paths;
    const char *const *symbols;
    const char *const *sets; /* NAME=VALUE */
    struct ruling ruling;
    struct place place;
    bool was_used;
};

/* Zeroed, there are none. */
struct source_rules {
    struct arena arena;
    struct source_rule *items;
    size_t count;
};

/* Panel files are looked for beside `path`. */
bool source_rules_parse(const char *path, const uint8_t *bytes, size_t length,
                        struct source_rules *rules, struct error *error);
void source_rules_free(struct source_rules *rules);

/* `path` starts at the rules' folder. */
bool source_rule_matches_path(const struct source_rule *rule, const char *path);

/*
 * Lays each rule for the path and for one of the names over `ruling`, in order. `names` ends with
 * NULL; without it, only the rules for whole files count.
 */
void source_rules_apply(struct source_rules *rules, const char *path, const char *const names[],
                        struct ruling *ruling);

#endif
