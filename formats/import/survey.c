#include "formats/import/survey.h"

#include <string.h>

#include "formats/base/file.h"
#include "formats/import/choice.h"
#include "formats/import/name_words.h"
#include "formats/import/source/steps.h"
#include "formats/import/symbol.h"
#include "formats/import/sends.h"

#define DRIVER_WORDS "epd epaper paper eink ink ssd uc il gdew gdeh lut waveform waveforms"
#define PICTURE_WORDS "font fonts glyph glyphs bitmap bitmaps bmp image img icon icons logo picture"

static size_t index_of(const struct controller *controller)
{
    size_t index = 0;

    while (controllers[index] != controller)
        index++;
    return index;
}

static bool sends_commands(const struct source *source)
{
    for (size_t i = 0; i < steps_count(source); i++)
        if (step_at(source, i)->kind == STEP_SEND)
            return true;
    return false;
}

bool survey_open(struct survey *survey, enum language language, const char *text, const char *path,
                 const char *const sets[], struct error *error)
{
    struct source *source = &survey->source;

    if (!source_read(source, language, text, path, sets, error))
        return false;
    survey->searches = arena_alloc(&source->arena, index_of(NULL), sizeof(*survey->searches));
    survey->found = arena_alloc(&source->arena, index_of(NULL), sizeof(*survey->found));
    survey->is_taken =
        arena_alloc(&source->arena, ITEM_COUNT(source->arrays, struct array) + 1, sizeof(bool));
    survey->work_done = source->work_done;
    survey->is_driver = language == LANGUAGE_DEVICETREE || sends_commands(source) ||
                        (path && identifier_has_word(path_basename(path), DRIVER_WORDS));
    return (survey->searches && survey->found && survey->is_taken) || FAIL_NO_MEMORY(error);
}

void survey_free(struct survey *survey)
{
    for (size_t i = 0; survey->searches && controllers[i]; i++)
        buffer_free(&survey->searches[i].found);
    source_free(&survey->source);
}

static bool is_used(const struct source *source, const struct candidate *candidate)
{
    for (size_t i = 0; i < steps_count(source); i++)
        if (step_at(source, i)->kind == STEP_USE &&
            candidate_has(candidate, step_at(source, i)->array))
            return true;
    return false;
}

static size_t count_tables(const struct candidate *candidate)
{
    size_t count = 0;

    for (size_t i = 0; i < UC_TABLE_COUNT; i++)
        count += candidate->tables[i].array != NULL;
    return count;
}

static bool is_evident(const struct survey *survey, const struct layout *layout,
                       const struct candidate *candidate)
{
    const struct array *array = candidate->whole.array;
    bool is_named = identifier_has_word(array->name, LUT_WORDS);

    if (identifier_has_word(array->name, PICTURE_WORDS) && !identifier_has_word(array->name, "lut"))
        return false;
    if (candidate->kind == CANDIDATE_TABLES)
        return is_named || count_tables(candidate) > 2;
    if (candidate->kind != CANDIDATE_JOINED || array->opcode != NO_OPCODE)
        return candidate->is_exact || survey->is_driver;
    return is_named + candidate->is_exact + survey->is_driver >= 2 ||
           sends_with(&survey->source, array, layout->tables[0].opcode);
}

static void describe(struct survey *survey, const struct search *search,
                     const struct candidate *candidate, struct found_lut *lut)
{
    const struct array *array = candidate->whole.array;
    const struct lexeme *name = array->declared;
    const char **names = lut->names;
    struct buffer symbol = {0};

    symbol_put(&symbol, &survey->source, array);
    *lut = (struct found_lut){
        search, *candidate, source_copy_text(&survey->source, buffer_text(&symbol), symbol.length),
        .place = array->place,
        .is_evident = is_evident(survey, search->controller->layout, candidate)};
    lut->is_doubtful = candidate->is_doubtful;
    if (name->in_header && (name->in_fragment || is_used(&survey->source, candidate)))
        lut->is_doubtful = candidate->kind == CANDIDATE_TABLES
                               ? count_tables(candidate) < 2
                               : array->listed <= 1 && !array->problem;
    *names++ = lut->symbol;
    *names++ = *array->scope && candidate->kind == CANDIDATE_TABLES ? array->scope : array->name;
    for (size_t i = 0; i < UC_TABLE_COUNT; i++)
        if (candidate->tables[i].array)
            *names++ = candidate->tables[i].array->name;
    buffer_free(&symbol);
}

bool survey_list(struct survey *survey, const struct controller *controller,
                 struct found_luts *found, struct error *error)
{
    struct search *search = &survey->searches[index_of(controller)];
    struct found_luts *kept = &survey->found[index_of(controller)];

    survey->source.work_done = survey->work_done; /* each controller has the same allowance */
    if (!kept->items) {
        buffer_free(&search->found);
        *search = (struct search){
            .source = &survey->source, .controller = controller, .takes_any_length = true};
        if (!candidates_find(search, error))
            return false;
        kept->items =
            arena_alloc(&survey->source.arena, candidates_count(search) + 1, sizeof(*kept->items));
        if (!kept->items)
            return FAIL_NO_MEMORY(error);
        for (; kept->count < candidates_count(search); kept->count++)
            describe(survey, search, candidate_at(search, kept->count), &kept->items[kept->count]);
    }
    *found = *kept;
    return true;
}

bool survey_choose(struct survey *survey, const struct controller *controller,
                   const char *const symbols[], struct found_lut *found, struct findings *notes,
                   struct error *error)
{
    const struct search *search = &survey->searches[index_of(controller)];
    struct candidate chosen;
    struct found_luts all;

    if (!survey_list(survey, controller, &all, error) ||
        !choice_make(search, symbols, &chosen, notes, error))
        return false;
    describe(survey, search, &chosen, found);
    return true;
}

void survey_take(struct survey *survey, const struct found_lut *lut)
{
    const struct array *first = arrays_begin(&survey->source);
    const struct array *whole = lut->candidate.whole.array;

    /* Another controller may see a table of rows as one LUT, or the rows of a list as tables. */
    for (const struct array *array = first; array < arrays_end(&survey->source); array++)
        survey->is_taken[array - first] |= candidate_has(&lut->candidate, array) ||
                                           (array > whole && array <= whole + whole->row_count) ||
                                           (whole > array && whole <= array + array->row_count);
}

static bool shares_array(const struct candidate *a, const struct candidate *b)
{
    for (size_t i = 0; i < UC_TABLE_COUNT; i++)
        if (b->tables[i].array && candidate_has(a, b->tables[i].array))
            return true;
    return candidate_has(a, b->whole.array);
}

bool survey_has_taken(const struct survey *survey, const struct found_lut *lut)
{
    const struct array *first = arrays_begin(&survey->source);

    for (size_t i = 0; i < UC_TABLE_COUNT; i++)
        if (lut->candidate.tables[i].array &&
            survey->is_taken[lut->candidate.tables[i].array - first])
            return true;
    return survey->is_taken[lut->candidate.whole.array - first];
}

/* One of several tables is a LUT of the wrong length to another chip, so sets are taken first. */
static int rank_of(const struct found_lut *lut)
{
    return lut->candidate.kind == CANDIDATE_TABLES ? 2 : lut->candidate.is_exact;
}

const struct found_lut *survey_take_next(struct survey *survey)
{
    const struct found_lut *best = NULL;
    struct found_luts found;
    struct error ignored; /* too many candidates for this controller: the others still tell */

    for (size_t i = 0; controllers[i]; i++) {
        if (!survey_list(survey, controllers[i], &found, &ignored))
            continue;
        for (const struct found_lut *lut = found.items; lut < found.items + found.count; lut++)
            if (lut->is_evident && !lut->is_doubtful && !survey_has_taken(survey, lut) &&
                (!best || rank_of(lut) > rank_of(best)))
                best = lut;
    }
    if (best)
        survey_take(survey, best);
    return best;
}

bool survey_fits(struct survey *survey, const struct found_lut *lut,
                 const struct controller *controller, bool exactly)
{
    struct found_luts found;
    struct error ignored;

    if (!survey_list(survey, controller, &found, &ignored))
        return false;
    for (const struct found_lut *other = found.items; other < found.items + found.count; other++)
        if (shares_array(&other->candidate, &lut->candidate) &&
            (!exactly ||
             (other->candidate.is_exact && other->candidate.kind == lut->candidate.kind)))
            return true;
    return false;
}

bool survey_load(struct survey *survey, const struct found_lut *lut, enum mode mode,
                 struct setup_choice *setup, struct document *document, struct findings *notes,
                 struct error *error)
{
    survey->source.work_done = survey->work_done;
    return load_candidate(lut->search, &lut->candidate, mode, setup, document, notes, error);
}
