#include "formats/import/import.h"

#include "formats/bytes/guess_controller.h"
#include "formats/import/choice.h"
#include "formats/import/load.h"
#include "formats/import/source/macros.h"
#include "formats/import/compatible.h"

struct importing {
    struct source source;
    const struct input_options *options;
    const char *symbols[INPUT_MAX_LISTED + 1]; /* those that name arrays */
    struct setup_choice setup;
};

static bool has_exact_candidate(const struct controller *controller, void *context)
{
    struct importing *importing = context;
    struct search search = {
        .source = &importing->source, .controller = controller, .for_otp = importing->options->otp};
    size_t work_done = importing->source.work_done;
    struct candidate chosen;
    struct error ignored;
    bool fits = false;

    if (!candidates_find(&search, &ignored))
        fits = false;
    else if (importing->symbols[0])
        fits = choice_make(&search, importing->symbols, &chosen, NULL, &ignored) &&
               (chosen.is_exact || chosen.kind == CANDIDATE_TABLES);
    else
        for (size_t i = 0; i < candidates_count(&search); i++)
            fits |= candidate_at(&search, i)->is_exact;
    importing->source.work_done = work_done; /* each controller has the same allowance */
    buffer_free(&search.found);
    return fits;
}

static bool read_chosen(struct importing *importing, struct document *document,
                        struct findings *notes, struct error *error)
{
    const struct input_options *options = importing->options;
    struct search search = {.source = &importing->source,
                            .controller = document->target.controller,
                            .for_otp = options->otp};
    struct candidate chosen;
    bool ok = candidates_find(&search, error);

    if (ok && !choice_make(&search, importing->symbols, &chosen, notes, error)) {
        ok = false;
        if (candidates_count(&search) == 0 && !importing->symbols[0])
            fit_suggest(has_exact_candidate, importing, error);
    }
    ok = ok && load_candidate(&search, &chosen, input_mode(options), &importing->setup, document,
                              notes, error);
    buffer_free(&search.found);
    return ok;
}

bool import_source(const char *text, enum language language, const char *path,
                   const struct input_options *options, struct document *document,
                   struct findings *notes, struct error *error)
{
    struct importing importing = {.options = options};
    const struct controller **controller = &document->target.controller;
    bool ok = source_read(&importing.source, language, text, path, options->sets, error);

    setup_take_choices(options->symbols, importing.symbols, &importing.setup);
    ok = ok && compatible_settle(&importing.source, controller, notes, error);
    for (size_t i = 0; ok && options->sets[i]; i++)
        if (!macro_force_was_used(&importing.source, options->sets[i]))
            findings_note(notes, NO_PLACE, "--set %s changes nothing in this file",
                          options->sets[i]);
    ok = ok &&
         (*controller ||
          fit_only_controller(has_exact_candidate, &importing, controller, notes, error)) &&
         read_chosen(&importing, document, notes, error);
    source_free(&importing.source);
    return ok;
}
