#include "tools/epdwave/check_init.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "formats/base/file.h"
#include "formats/base/json.h"
#include "formats/base/text.h"
#include "formats/import/name_words.h"
#include "formats/input/file_type.h"
#include "formats/input/walk.h"
#include "formats/input/source_file.h"
#include "tools/epdwave/check_rules.h"
#include "tools/epdwave/chip_names.h"

#define UNSETTLED "# UNSETTLED: "

struct draft {
    struct check_rules root;
    struct buffer out;
    size_t luts;
    size_t unsettled;
};

/* The controllers for which something holds. */
struct shortlist {
    const struct controller *last;
    size_t count;
    struct buffer names;
};

static void shortlist_add(struct shortlist *list, const struct controller *controller)
{
    buffer_printf(&list->names, "%s%s", list->count++ ? ", " : "", controller->name);
    list->last = controller;
}

/* Waveshare calls black and white "1Gray". */
static bool is_named_grey(const char *symbol)
{
    struct name_words words;

    name_words_split(symbol, &words);
    for (size_t i = 0; i < words.count; i++)
        if (word_is_among(words.at[i], "gray grey grayscale greyscale"))
            return i == 0 || strcmp(words.at[i - 1], "1") != 0;
    return false;
}

/* JSON's strings are YAML's too. */
static void put_quoted(struct buffer *out, const char *text)
{
    json_put(out, json_from_text(text));
}

static void start_rule(struct draft *draft, const char *path, const char *symbol)
{
    buffer_puts(&draft->out, "  - path: ");
    put_quoted(&draft->out, check_rules_path(&draft->root, path));
    if (symbol) {
        buffer_puts(&draft->out, "\n    symbol: ");
        put_quoted(&draft->out, symbol);
    }
    buffer_put(&draft->out, '\n');
}

/* Only a name in the file settles it: sizes are shared, also with chips that are not known here. */
static void put_target(struct draft *draft, const struct buffer *chips,
                       const struct controller *named, const struct shortlist *fitting)
{
    struct buffer *out = &draft->out;
    const char *unknown = chip_names_unknown(chips);

    if (named) {
        buffer_printf(out, "    controller: %s  # named in the file\n", named->name);
        return;
    }
    draft->unsettled++;
    buffer_puts(out, "    " UNSETTLED);
    if (unknown) {
        buffer_printf(out, "the file names %s, which is not a known controller\n", unknown);
    } else {
        for (size_t i = 0; chip_names_at(chips, i); i++)
            buffer_printf(out, "%s%s%s", i ? "" : "the file names ", chip_names_at(chips, i),
                          chip_names_at(chips, i + 1) ? ", " : "; ");
        if (fitting->count > 0)
            buffer_printf(out, "its LUTs fit %s\n", buffer_text(&fitting->names));
        else
            buffer_puts(out, "no controller fits all its LUTs\n");
    }
    buffer_printf(out, "    # controller: %s\n",
                  chips->length == 0 && fitting->count == 1 ? fitting->last->name : "NAME");
}

static bool may_have_greys(struct survey *survey, const struct found_lut *lut)
{
    for (const struct controller *const *controller = controllers; *controller; controller++)
        if ((*controller)->layout->modes[MODE_GREY4].rows &&
            survey_fits(survey, lut, *controller, lut->candidate.is_exact))
            return true;
    return false;
}

static void put_rules(struct draft *draft, const char *path, struct source_file *file,
                      const struct found_lut *const luts[], size_t count)
{
    struct shortlist fitting = {0};
    struct buffer chips = {0};

    chip_names_find(buffer_text(&file->text), &chips);
    chip_names_find(check_rules_path(&draft->root, path), &chips);
    const struct controller *named = chip_names_controller(&chips);
    for (const struct controller *const *controller = controllers; *controller; controller++) {
        size_t loosely = 0;
        size_t exactly = 0;

        for (size_t i = 0; i < count; i++) {
            loosely += survey_fits(&file->survey, luts[i], *controller, false);
            exactly += survey_fits(&file->survey, luts[i], *controller, true);
        }
        if (loosely == 0 && named && named == *controller)
            named = NULL;
        if (exactly == count)
            shortlist_add(&fitting, *controller);
    }
    start_rule(draft, path, NULL);
    for (size_t i = 0; i < count; i++) {
        buffer_puts(&draft->out, i ? ", " : "    # ");
        text_put_printable(&draft->out, luts[i]->symbol);
    }
    buffer_put(&draft->out, '\n');
    put_target(draft, &chips, named, &fitting);
    for (size_t i = 0; i < count; i++) {
        if (!is_named_grey(luts[i]->symbol) || !may_have_greys(&file->survey, luts[i]))
            continue;
        start_rule(draft, path, luts[i]->symbol);
        buffer_puts(&draft->out, "    mode: grey4  # by its name\n");
    }
    draft->luts += count;
    buffer_free(&chips);
    buffer_free(&fitting.names);
}

static void note_unreadable(void *context, const char *path, const struct error *error)
{
    struct draft *draft = context;

    start_rule(draft, path, NULL);
    buffer_puts(&draft->out, "    " UNSETTLED);
    text_put_printable(&draft->out, error->message);
    buffer_put(&draft->out, '\n');
    draft->unsettled++;
}

static void draft_file(void *context, const char *path, enum walk_find find)
{
    static const char *const no_sets[] = {NULL};
    struct source_file file = {0};
    struct buffer contents = {0};
    struct buffer luts = {0};
    struct error error;

    if (find != WALK_FILE || !file_type_is_source(file_type_of_path(path)))
        return;
    if (file_peek(path, FILE_MAX_BYTES, &contents, &error) &&
        source_file_open(&file, path, &contents, false, no_sets, &error)) {
        for (const struct found_lut *lut; (lut = survey_take_next(&file.survey));)
            buffer_append(&luts, &lut, sizeof(const struct found_lut *));
        if (luts.length > 0)
            put_rules(context, path, &file, ITEMS(luts, const struct found_lut *),
                      ITEM_COUNT(luts, const struct found_lut *));
    } else if (source_file_mentions_lut(&contents)) {
        note_unreadable(context, path, &error);
    }
    source_file_free(&file);
    buffer_free(&contents);
    buffer_free(&luts);
}

static bool write_draft(struct draft *draft, const char *folder, const char *path,
                        struct error *error)
{
    buffer_puts(&draft->out,
                "# What the LUTs in this tree are for, as `epdwave check --sources` reads it.\n"
                "# Give each file that is marked a `controller`, a `panel`, or `skip` with a "
                "reason.\n" SOURCE_RULES_KEY ": 1\nrules:\n");
    walk_folder(folder, &(struct walker){draft_file, note_unreadable, draft, NULL});
    if (draft->luts + draft->unsettled == 0)
        return FAIL(error, STATUS_USAGE, "no source file in this folder seems to hold a LUT");
    if (!file_write_buffer(path, &draft->out, error))
        return false;
    fprintf(stderr, "drafted rules for %zu LUT%s; %zu file%s marked UNSETTLED\n", draft->luts,
            PLURAL(draft->luts), draft->unsettled, draft->unsettled == 1 ? " is" : "s are");
    return true;
}

bool check_init(const char *folder, const char *output, struct error *error)
{
    struct draft draft = {0};
    struct buffer path = {0};

    buffer_printf(&path, "%s/" SOURCE_RULES_FILE, folder);
    const char *target = output ? output : buffer_text(&path);
    bool ok = file_is_folder(folder) ||
              FAIL(error, STATUS_USAGE, "--init takes a folder, the repository's root");

    if (ok && strcmp(target, "-") != 0 && access(target, F_OK) == 0) {
        ok = FAIL(error, STATUS_USAGE,
                  "this exists, and may have been corrected; give -o - to print a new draft");
        error_name_file(error, target);
    }
    ok = ok && buffer_check(&path, error) && check_rules_start_at(&draft.root, folder, error) &&
         write_draft(&draft, folder, target, error);
    check_rules_free(&draft.root);
    buffer_free(&draft.out);
    buffer_free(&path);
    return ok;
}
