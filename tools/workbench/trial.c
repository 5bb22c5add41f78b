#include "tools/workbench/trial.h"

#include <stdlib.h>
#include <string.h>

#include "formats/input/input.h"
#include "formats/yaml/starter.h"
#include "lutlib/base/names.h"
#include "programmer/drivers/picture.h"

static const char *const subject_names[] = {PATTERN_NAMES, "transitions", "greys", "picture", NULL};
enum {
    CARD_TRANSITIONS = PATTERN_COUNT,
    CARD_GREYS,
    USERS_PICTURE
};

static bool is_asked(const struct trial *trial, const char *key)
{
    return json_is_true(json_object_get(trial->request->fields, key));
}

/* Puts G in place of the levels of one group, or of all others. Bits without a meaning stay. */
static bool rest_groups(struct program *program, unsigned group, bool is_solo, struct error *error)
{
    uint8_t before[LUT_MAX_BYTES] = {0};
    uint8_t after[LUT_MAX_BYTES] = {0};
    struct lut lut;

    program_decode_lut(program, &lut);
    if (group >= draft_group_count(&lut))
        return FAIL(error, STATUS_USAGE, "the waveform has no group %u", group + 1);
    lut_encode(&lut, before);
    for (struct lut_lane *lane = lut.lanes; lane < lut.lanes + LANE_COUNT; lane++)
        for (unsigned each = 0; each < lane->live_groups; each++)
            if ((each == group) != is_solo)
                memset(lane->groups[each].levels, LEVEL_G, sizeof(lane->groups[each].levels));
    lut_encode(&lut, after);
    for (size_t i = 0; i < LUT_MAX_BYTES; i++)
        program->lut[i] ^= before[i] ^ after[i];
    return true;
}

/* The text itself where it will do, so that messages have its lines and a sweep its names. */
static bool put_waveform(struct trial *trial, struct error *error)
{
    const struct draft *draft = &trial->draft;
    size_t solo = request_number(trial->request, "solo"); /* both count from 1 */
    size_t group = solo ? solo : request_number(trial->request, "mute");
    struct document alone = draft->document;
    struct entry entry = *draft->entry;

    if (!group && entry.waveform == 0) {
        buffer_puts(&trial->child.standard_input, draft->text);
        return true;
    }
    if (group && !rest_groups(&entry.program, (unsigned)group - 1, solo > 0, error))
        return false;
    if (group)
        buffer_printf(&trial->label, ", group %zu %s", group, solo ? "alone" : "muted");
    entry.waveform = 0;
    alone.entries = &entry;
    alone.entry_count = 1;
    return draft_write(&trial->child.standard_input, &alone, draft->target, error);
}

/* The command takes its input for whatever it seems to be, and so might find a path in it. */
static bool opens_only_admitted_files(const struct buffer *input, struct error *error)
{
    struct document document = {0};
    bool ok = input_parse("-", input->data, input->length, &(struct input_options){0}, &document,
                          NULL, error);

    document_free(&document);
    return ok;
}

static bool read_draft(struct trial *trial, struct error *error)
{
    if (!draft_compile(&trial->draft, trial->request, "text", error))
        return false;
    if (!trial->draft.document.target.panel)
        return FAIL(error, STATUS_USAGE,
                    "which panel is on the adapter? Write 'panel:' in place of 'controller:'");
    return true;
}

static bool add_waveform(struct trial *trial, struct error *error)
{
    if (!read_draft(trial, error) || !put_waveform(trial, error))
        return false;
    child_add_word(&trial->child, "--json");
    if (is_asked(trial, "allow_drift")) {
        child_add_option(&trial->child, "allow", "dc-balance");
        buffer_puts(&trial->label, ", drift allowed");
    }
    return opens_only_admitted_files(&trial->child.standard_input, error);
}

static void add_subject(struct trial *trial, const char *pattern_option, const char *png_option,
                        const struct subject *subject)
{
    if (subject->pattern)
        child_add_option(&trial->child, pattern_option, subject->pattern);
    else
        child_add_input(&trial->child, png_option, &subject->png);
}

/* This input lies in no folder, so a panel file needs its whole path. */
static bool add_clearing(struct trial *trial, struct error *error)
{
    char *path = realpath(trial->draft.target, NULL);
    struct starter_request starter = {.target = trial->draft.document.target,
                                      .panel_path = path ? path : trial->draft.target,
                                      .style = STYLE_FULL};
    struct buffer text = {0};
    bool ok = starter_write(&text, &starter, NULL, error);

    child_add_input(&trial->child, "draw-base", &text);
    buffer_free(&text);
    free(path);
    return ok;
}

static bool is_differential(const struct trial *trial)
{
    return trial->draft.entry->program.mode == MODE_DIFFERENTIAL;
}

/* A differential waveform drives only what differs, so it must be told what the glass shows. */
static bool add_drawing(struct trial *trial, struct error *error)
{
    const struct subject *shown = &trial->request->workbench->shown;

    if (!add_waveform(trial, error))
        return false;
    trial->draws = true;
    child_add_word(&trial->child, "-");
    child_add_option(
        &trial->child, "temperature",
        quantity_text(draft_temperature_mc(trial->draft.entry->temperatures), UNIT_CELSIUS).text);
    if (is_asked(trial, "clear"))
        return add_clearing(trial, error);
    if (!is_differential(trial))
        return true;
    if (!shown->pattern && shown->png.length == 0)
        return FAIL(error, STATUS_USAGE,
                    "a differential waveform must know what the glass shows, and the last try "
                    "left that open; tick 'Clear first'");
    add_subject(trial, "base", "base", shown);
    return true;
}

static bool are_same(const struct subject *a, const struct subject *b)
{
    if (a->pattern || b->pattern)
        return a->pattern && b->pattern && strcmp(a->pattern, b->pattern) == 0;
    return a->png.length == b->png.length &&
           memcmp(buffer_text(&a->png), buffer_text(&b->png), a->png.length) == 0;
}

static bool prepare_upload(struct trial *trial, struct error *error)
{
    const struct workbench *workbench = trial->request->workbench;
    struct subject *drawn = &trial->drawn;
    int index;

    if (!names_choose(subject_names, "pattern", request_text(trial->request, "pattern"), NO_PLACE,
                      &index, error) ||
        !add_drawing(trial, error))
        return false;
    if (index != USERS_PICTURE)
        drawn->pattern = subject_names[index];
    else if (workbench->picture.png.length == 0)
        return FAIL(error, STATUS_USAGE, "there is no picture yet; choose a PNG");
    else
        buffer_append(&drawn->png, workbench->picture.png.data, workbench->picture.png.length);

    /* As with --watch: the same picture again would drive nothing, so go back to white. */
    if (is_differential(trial) && !is_asked(trial, "clear") && are_same(drawn, &workbench->shown)) {
        buffer_free(&drawn->png);
        drawn->pattern = pattern_names[PATTERN_WHITE];
    }
    add_subject(trial, "pattern", "image", drawn);
    buffer_printf(&trial->label, ": %s", drawn->pattern ? drawn->pattern : "picture");
    if (index == CARD_TRANSITIONS)
        drawn->pattern = pattern_names[PATTERN_BARS];
    if (index == CARD_GREYS)
        drawn->pattern = NULL;
    return true;
}

static bool prepare_sweep(struct trial *trial, struct error *error)
{
    const char *vary = request_text(trial->request, "vary");

    if (!add_drawing(trial, error))
        return false;
    if (trial->draft.entry->waveform > 0)
        return FAIL(error, STATUS_USAGE, "only a file's first waveform can be swept");
    child_add_option(&trial->child, "vary", vary);
    buffer_printf(&trial->label, ": %.80s", vary);
    return true;
}

static bool prepare_measuring(struct trial *trial, struct error *error)
{
    child_add_option(&trial->child, "waveform", "-");
    return add_waveform(trial, error);
}

static bool prepare_extracting(struct trial *trial, struct error *error)
{
    if (!read_draft(trial, error))
        return false;
    trial->gives_text = true;
    child_add_option(&trial->child, "panel", trial->draft.target);
    child_add_option(&trial->child, "output", "-");
    return true;
}

static const struct kind {
    const char *name;
    const char *command[2];
    bool (*prepare)(struct trial *trial, struct error *error);
} kinds[] = {
    {"upload", {"upload"}, prepare_upload},
    {"sweep", {"sweep"}, prepare_sweep},
    {"vcom", {"vcom", "measure"}, prepare_measuring},
    {"extract", {"otp", "extract"}, prepare_extracting},
};

bool trial_prepare(struct trial *trial, struct error *error)
{
    const char *name = request_text(trial->request, "kind");

    for (const struct kind *kind = kinds; kind < kinds + ARRAY_SIZE(kinds); kind++) {
        if (strcmp(kind->name, name) != 0)
            continue;
        buffer_puts(&trial->label, kind->name);
        child_add_word(&trial->child, "epdprog");
        for (size_t i = 0; i < ARRAY_SIZE(kind->command) && kind->command[i]; i++)
            child_add_word(&trial->child, kind->command[i]);
        for (const char *const *flag = trial->request->workbench->flags; *flag; flag++)
            child_add_word(&trial->child, *flag);
        return kind->prepare(trial, error);
    }
    return FAIL(error, STATUS_USAGE, "the workbench cannot do '%.40s'", name);
}

void trial_free(struct trial *trial)
{
    draft_free(&trial->draft);
    child_free(&trial->child);
    buffer_free(&trial->label);
    buffer_free(&trial->drawn.png);
}
