#include "tools/epdwave/check_source.h"

#include <stdio.h>
#include <string.h>

#include "formats/import/compatible.h"
#include "lutlib/checks/check.h"
#include "formats/bytes/guess_controller.h"
#include "formats/import/source/macros.h"
#include "formats/yaml/target.h"

struct checking {
    struct check_job *job;
    const char *path; /* as the rules name it */
    struct source_file file;
    struct source_result *result;
    struct ruling given; /* by the command line or the file itself */
    bool named;
    bool is_alone; /* one LUT in a file that the user named: its findings need no name */
};

static void add_failure(struct source_result *result, struct findings *findings,
                        const struct error *error)
{
    struct finding finding = {.severity = SEVERITY_ERROR, .place = error->place};

    snprintf(finding.message, sizeof(finding.message), "%.*s", (int)sizeof(finding.message) - 1,
             error->message);
    findings_add(findings, &finding);
    result->status = MAX(result->status, error->status);
}

static void add_named(struct findings *all, struct finding finding, const struct found_lut *lut)
{
    char message[sizeof(finding.message)];
    int used = snprintf(message, sizeof(message), "%.120s: ", lut->symbol);

    snprintf(message + used, sizeof(message) - (size_t)used, "%.*s",
             (int)sizeof(message) - used - 1, finding.message);
    memcpy(finding.message, message, sizeof(message));
    finding.place = place_is_known(finding.place) ? finding.place : lut->place;
    findings_add(all, &finding);
}

/* Once for each set-up, where it is not plain which is the LUT's. */
static bool inspect(struct checking *checking, const struct found_lut *lut,
                    const struct ruling *ruling, struct findings *findings, struct error *error)
{
    struct setup_choice setup = {.tries_each = true, .turns = 1, .is_terse = !checking->is_alone};
    const char *arrays[INPUT_MAX_LISTED + 1];
    bool ok = true;

    setup_take_choices(checking->job->options.symbols, arrays, &setup);
    for (size_t i = 0; ruling->setups && (i == 0 || ruling->setups[i - 1]); i++)
        setup.names[i] = ruling->setups[i];
    for (; ok && setup.turn < setup.turns; setup.turn++) {
        struct document document = {.target = ruling->target,
                                    .waivers = ruling->waivers,
                                    .waiver_count = ruling->waiver_count};

        ok =
            survey_load(&checking->file.survey, lut, ruling->has_mode ? ruling->mode : MODE_UNKNOWN,
                        &setup, &document, findings, error) &&
            check_document(&document, checking->job->allowed, findings, error);
        document_free(&document);
    }
    return ok;
}

/* A rule may say which array is which table, as --symbol does. */
static bool assign_tables(struct checking *checking, const struct ruling *ruling,
                          struct found_lut *lut, struct error *error)
{
    const char *symbols[INPUT_MAX_LISTED + 1] = {lut->symbol};
    size_t count = lut->candidate.kind == CANDIDATE_TABLES;
    struct found_lut assigned;

    for (const char *const *table = ruling->tables; *table; table++)
        symbols[count++] = *table;
    symbols[count] = NULL;
    if (!survey_choose(&checking->file.survey, ruling->target.controller, symbols, &assigned, NULL,
                       error))
        return false;
    survey_take(&checking->file.survey, &assigned);
    lut->search = assigned.search;
    lut->candidate = assigned.candidate;
    return true;
}

static void check_lut(struct checking *checking, struct found_lut lut, const struct ruling *ruling)
{
    struct source_result *result = checking->result;
    const struct controller *controller = ruling->target.controller;
    struct findings findings = {0};
    struct error error;

    survey_take(&checking->file.survey, &lut);
    lut.candidate.is_chosen |= ruling->names_symbol;
    if ((ruling->tables && !assign_tables(checking, ruling, &lut, &error)) ||
        !inspect(checking, &lut, ruling, &findings, &error))
        add_failure(result, &findings, &error);
    else if (!checking->is_alone && check_passes(&findings, checking->job->shown.strict))
        findings_note(&findings, lut.place, "passes for %s", target_name(ruling->target));
    for (size_t i = 0; i < findings.count; i++) {
        if (checking->is_alone)
            findings_add(&result->findings, &findings.items[i]);
        else
            add_named(&result->findings, findings.items[i], &lut);
    }
    result->findings.failed |= findings.failed;
    result->controller =
        result->checked++ == 0 || result->controller == controller ? controller : NULL;
    findings_free(&findings);
}

static struct ruling ruling_for(struct checking *checking, const struct found_lut *lut)
{
    struct ruling ruling = checking->given;

    source_rules_apply(&checking->job->rules.rules, checking->path, lut->names, &ruling);
    return ruling;
}

static bool is_wanted(const struct checking *checking, const struct controller *controller)
{
    const struct source_rules *rules = &checking->job->rules.rules;

    for (size_t i = 0; i < rules->count; i++)
        if (rules->items[i].ruling.target.controller == controller &&
            source_rule_matches_path(&rules->items[i], checking->path))
            return true;
    return checking->given.target.controller == controller;
}

static void skip_lut(struct checking *checking, const struct found_lut *lut, const char *reason)
{
    survey_take(&checking->file.survey, lut);
    findings_note(&checking->result->findings, lut->place, "%s: skipped: %s", lut->symbol, reason);
    checking->result->skipped++;
}

static bool check_for(struct checking *checking, const struct controller *controller,
                      struct error *error)
{
    struct survey *survey = &checking->file.survey;
    struct found_luts found;
    size_t sure = 0;

    if (!survey_list(survey, controller, &found, error))
        return false;
    for (size_t i = 0; i < found.count; i++)
        sure += !found.items[i].is_doubtful;
    checking->is_alone = !checking->job->sources && (sure ? sure : found.count) == 1;
    for (const struct found_lut *lut = found.items; lut < found.items + found.count; lut++) {
        struct ruling ruling = ruling_for(checking, lut);
        bool counts = lut->is_doubtful
                          ? checking->named && sure == 0
                          : checking->named || lut->is_evident || lut->candidate.is_exact;

        if (ruling.target.controller != controller || survey_has_taken(survey, lut))
            continue;
        if (ruling.skip && (counts || ruling.names_symbol))
            skip_lut(checking, lut, ruling.skip);
        else if (counts || ruling.names_symbol)
            check_lut(checking, *lut, &ruling);
    }
    for (const struct found_lut *lut = found.items; lut < found.items + found.count; lut++)
        if (lut->is_evident && lut->is_doubtful && !survey_has_taken(survey, lut) &&
            !lut->candidate.whole.array->declared->in_header)
            findings_note(&checking->result->findings, lut->place,
                          "%s: not checked, since it is no whole LUT", lut->symbol);
    return true;
}

/* What would be a LUT to some controller, but is none to the one that it has, if it has one. */
static void report_the_rest(struct checking *checking)
{
    struct source_result *result = checking->result;

    for (const struct found_lut *lut; (lut = survey_take_next(&checking->file.survey));) {
        struct ruling ruling = ruling_for(checking, lut);
        struct error error;

        if (ruling.skip) {
            skip_lut(checking, lut, ruling.skip);
            continue;
        }
        if (ruling.target.controller)
            error_set(&error, STATUS_INVALID, lut->place,
                      "%s: seems to be a LUT, but not for %s; give it a rule of its own "
                      "in " SOURCE_RULES_FILE,
                      lut->symbol, ruling.target.controller->name);
        else
            error_set(&error, STATUS_INVALID, lut->place,
                      "%s: no rule gives this LUT a panel or a controller; %s", lut->symbol,
                      checking->job->rules.folder ? "add one to " SOURCE_RULES_FILE
                                                    ", or one with 'skip'"
                                                  : "give --for, or draft rules with --init");
        add_failure(result, &result->findings, &error);
    }
}

static bool has_exact_lut(const struct controller *controller, void *survey)
{
    struct found_luts found;
    struct error ignored;

    for (size_t i = 0; survey_list(survey, controller, &found, &ignored) && i < found.count; i++)
        if (found.items[i].candidate.is_exact)
            return true;
    return false;
}

static bool check_chosen(struct checking *checking, const char *const symbols[],
                         struct error *error)
{
    struct found_lut lut;

    if (!survey_choose(&checking->file.survey, checking->given.target.controller, symbols, &lut,
                       &checking->result->findings, error))
        return false;
    checking->is_alone = true;
    check_lut(checking, lut, &checking->given);
    return true;
}

static bool check_all(struct checking *checking, struct error *error)
{
    const struct controller **controller = &checking->given.target.controller;
    struct survey *survey = &checking->file.survey;
    struct findings *notes = &checking->result->findings;
    const char *symbols[INPUT_MAX_LISTED + 1];
    bool sources = checking->job->sources;

    setup_take_choices(checking->job->options.symbols, symbols, &(struct setup_choice){0});
    if (!compatible_settle(&survey->source, controller, sources ? NULL : notes, error) && !sources)
        return false;
    if (symbols[0])
        return check_chosen(checking, symbols, error);
    if (!sources && !*controller &&
        !fit_only_controller(has_exact_lut, survey, controller, notes, error))
        return false;
    for (size_t i = 0; controllers[i]; i++)
        if (is_wanted(checking, controllers[i]) && !check_for(checking, controllers[i], error))
            return false;
    if (sources)
        report_the_rest(checking);
    return true;
}

/* The rules' values, and then the command line's, which outrank them. */
static bool gather_sets(const struct checking *checking, const char *sets[INPUT_MAX_LISTED + 1],
                        struct error *error)
{
    const struct source_rules *rules = &checking->job->rules.rules;
    size_t count = 0;

    for (size_t i = 0; i <= rules->count; i++) {
        const char *const *set =
            i < rules->count ? rules->items[i].sets : checking->job->options.sets;

        for (; set && *set &&
               (i == rules->count || source_rule_matches_path(&rules->items[i], checking->path));
             set++) {
            if (count == INPUT_MAX_LISTED)
                return FAIL(error, STATUS_USAGE, "more than %d values are set for this file",
                            INPUT_MAX_LISTED);
            sets[count++] = *set;
        }
    }
    sets[count] = NULL;
    return true;
}

void check_source(struct check_job *job, const char *path, const struct buffer *contents,
                  bool named, struct source_result *result)
{
    const struct input_options *options = &job->options;
    struct checking checking = {job, check_rules_path(&job->rules, path), .result = result,
                                .named = named,
                                .given = {options->target, options->has_mode, options->mode}};
    struct ruling whole = checking.given;
    const char *sets[INPUT_MAX_LISTED + 1];
    struct error error;

    source_rules_apply(&job->rules.rules, checking.path, NULL, &whole);
    if (!gather_sets(&checking, sets, &error) ||
        !source_file_open(&checking.file, path, contents, named, sets, &error)) {
        if (!whole.skip && (named || source_file_mentions_lut(contents)))
            add_failure(result, &result->findings, &error);
    } else if (!check_all(&checking, &error)) {
        add_failure(result, &result->findings, &error);
    }
    for (size_t i = 0; !job->sources && result->checked > 0 && sets[i]; i++)
        if (!macro_force_was_used(&checking.file.survey.source, sets[i]))
            findings_note(&result->findings, NO_PLACE, "--set %s changes nothing in this file",
                          sets[i]);
    source_file_free(&checking.file);
}
