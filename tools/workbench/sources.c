/* New text for the editor: a starter, the balanced waveform, or what was dropped or pasted. */
#include <string.h>

#include "formats/base/file.h"
#include "formats/base/text.h"
#include "formats/input/file_type.h"
#include "formats/input/input.h"
#include "formats/input/source_file.h"
#include "formats/show/balance_text.h"
#include "formats/show/captions.h"
#include "formats/yaml/starter.h"
#include "formats/yaml/target.h"
#include "lutlib/balance/balance.h"
#include "lutlib/base/names.h"
#include "lutlib/decode/from_bytes.h"
#include "lutlib/otp/otp.h"
#include "tools/workbench/draft.h"

bool handle_starter(struct request *request, struct error *error)
{
    struct starter_request starter = {.panel_path = request_text(request, "target")};
    const char *time = request_text(request, "time");
    struct findings notes = {0};
    struct arena arena = {0};
    struct buffer text = {0};
    int style = STYLE_FULL;

    bool ok =
        names_choose(style_names, "style", request_text(request, "style"), NO_PLACE, &style,
                     error) &&
        (!time[0] || quantity_parse(time, UNIT_MILLISECOND, NO_PLACE, &starter.time_us, error)) &&
        (!time[0] || starter.time_us > 0 ||
         FAIL(error, STATUS_USAGE, "the time must be above 0, as in 600ms")) &&
        target_find(starter.panel_path, NULL, &arena, &starter.target, error);
    starter.style = (enum style)style;
    ok = ok && starter_write(&text, &starter, &notes, error);
    reply_set(request, "text", json_take_text(&text));
    reply_set(request, "findings", json_from_findings(&notes));
    findings_free(&notes);
    arena_free(&arena);
    return ok;
}

bool handle_balance(struct request *request, struct error *error)
{
    bool differential = json_is_true(json_object_get(request->fields, "differential"));
    struct document balanced = {0};
    struct findings notes = {0};
    struct buffer changes = {0};
    struct buffer text = {0};
    struct draft draft = {0};

    bool ok =
        draft_compile(&draft, request, "text", error) &&
        balance_document(&draft.document, differential ? BALANCE_DIFFERENTIAL : BALANCE_AS_IT_IS,
                         &balanced, &notes, error) &&
        balance_put_changes(&changes, &draft.document, &balanced, error) &&
        draft_write(&text, &balanced, draft.target, error);
    reply_set(request, "text", json_take_text(&text));
    reply_set(request, "words", json_take_text(&changes));
    reply_set(request, "findings", json_from_findings(&notes));
    findings_free(&notes);
    document_free(&balanced);
    draft_free(&draft);
    return ok;
}

struct importing {
    const char *name; /* only for its extension, and for messages */
    const struct buffer *contents;
    struct input_options options;
    struct document document;
    struct findings notes;
    json_t *candidates; /* {label, symbol, refresh} */
};

/* The values of a repeated option, with spaces between them. */
static bool split_words(const char *text, struct arena *arena,
                        const char *words[INPUT_MAX_LISTED + 1], struct error *error)
{
    char *copy = arena_copy_text(arena, text);
    size_t count = 0;
    char *rest;

    if (!copy)
        return FAIL_NO_MEMORY(error);
    for (char *word = strtok_r(copy, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        if (count == INPUT_MAX_LISTED)
            return FAIL(error, STATUS_USAGE, "give at most %d names", INPUT_MAX_LISTED);
        words[count++] = word;
    }
    return true;
}

static bool read_options(const struct request *request, struct arena *arena,
                         struct input_options *options, struct error *error)
{
    const char *target = request_text(request, "target");
    const char *refresh = request_text(request, "refresh");
    const char *mode = request_text(request, "mode");
    int64_t number = 0;
    int index = 0;

    if ((target[0] && !target_find(target, NULL, arena, &options->target, error)) ||
        (refresh[0] && !integer_parse(refresh, 1, INT32_MAX, NO_PLACE, &number, error)) ||
        (mode[0] && !names_choose(mode_names, "mode", mode, NO_PLACE, &index, error)))
        return false;
    options->refresh.number = (size_t)number;
    options->has_mode = mode[0] != '\0';
    options->mode = (enum mode)index;
    return split_words(request_text(request, "symbol"), arena, options->symbols, error) &&
           split_words(request_text(request, "channel"), arena, options->channels, error);
}

static bool parse(const struct importing *importing, const struct input_options *options,
                  struct document *document, struct findings *notes, struct error *error)
{
    return input_parse(importing->name, (const uint8_t *)buffer_text(importing->contents),
                       importing->contents->length, options, document, notes, error);
}

static void add_candidate(struct importing *importing, struct caption label, const char *symbol,
                          size_t refresh)
{
    json_array_append_new(importing->candidates,
                          json_pack("{sososI}", "label", json_from_text(label.text), "symbol",
                                    json_from_text(symbol), "refresh", (json_int_t)refresh));
}

/* Where a listing fails, so does the reading after it, and that says why. */
static void list_arrays(struct importing *importing)
{
    const struct controller *controller = importing->options.target.controller;
    struct source_file file = {0};
    struct found_luts found = {0};
    struct error ignored;

    if (controller &&
        source_file_open(&file, importing->name, importing->contents, true, importing->options.sets,
                         &ignored) &&
        survey_list(&file.survey, controller, &found, &ignored)) {
        for (const struct found_lut *lut = found.items; lut < found.items + found.count; lut++)
            add_candidate(importing, caption_printf("%s, line %u", lut->symbol, lut->place.line),
                          lut->symbol, 0);
    }
    source_file_free(&file);
}

static void list_refreshes(struct importing *importing)
{
    struct input_options options = importing->options;
    struct document all = {0};
    struct error ignored;
    struct chart chart;

    options.refresh = (struct refresh_choice){.all = true};
    bool ok = parse(importing, &options, &all, NULL, &ignored);
    for (size_t i = 0; ok && i < all.entry_count && all.entries[i].origin.refresh; i++) {
        size_t refresh = all.entries[i].origin.refresh;

        chart_measure(&chart, &all.entries[i]);
        add_candidate(importing,
                      caption_printf("refresh %zu: %s", refresh, caption_of_figures(&chart).text),
                      "", refresh);
    }
    document_free(&all);
}

static bool import(struct importing *importing, const char *target, struct buffer *text,
                   struct error *error)
{
    const struct buffer *contents = importing->contents;
    enum file_type type = file_type_of_file(importing->name, contents);
    struct document *document = &importing->document;

    /* A waveform file keeps its comments and its own panel. */
    if (file_type_of_path(importing->name) == FILE_TYPE_YAML)
        return text_decode(contents->data, contents->length, text, error);
    if (file_type_is_source(type))
        list_arrays(importing);
    else
        list_refreshes(importing);
    if (!parse(importing, &importing->options, document, &importing->notes, error) ||
        !otp_require_entries(document, error))
        return false;
    if (document->otp)
        otp_note_losses(document, &importing->notes);
    else
        entry_describe_lengths(document->entries, &importing->notes);
    return draft_write(text, document, target, error);
}

bool handle_import(struct request *request, struct error *error)
{
    const char *name = path_basename(request_text(request, "name"));
    struct importing importing = {name[0] ? name : "-", &request->body, .candidates = json_array()};
    struct arena arena = {0};
    struct buffer text = {0};

    bool ok = read_options(request, &arena, &importing.options, error) &&
              import(&importing, request_text(request, "target"), &text, error);
    reply_set(request, "text", json_take_text(&text));
    reply_set(request, "candidates", importing.candidates);
    reply_set(request, "findings", json_from_findings(&importing.notes));
    findings_free(&importing.notes);
    document_free(&importing.document);
    arena_free(&arena);
    return ok;
}
