/*
 * Source import. The input is a controller, a language, a line of words that are each a --symbol
 * or, after a +, a --set, and then the file.
 */
#include <string.h>

#include "formats/base/text.h"
#include "formats/import/import.h"
#include "tests/fuzz/fuzzing.h"
#include "formats/import/survey.h"

#define NO_CONTROLLER '?'

static void take_options(char *line, struct input_options *options)
{
    size_t symbols = 0;
    size_t sets = 0;

    while (line && symbols + sets < INPUT_MAX_LISTED) {
        const char *word = strsep(&line, " ");

        if (*word == '+')
            options->sets[sets++] = word + 1;
        else if (*word)
            options->symbols[symbols++] = word;
    }
}

/* As `check --sources` reads it: pictures passed over, and every LUT loaded with each set-up. */
static void survey_all(enum language language, const char *text, const char *const sets[])
{
    struct survey survey = {.source.skips_pictures = true};
    struct error error = {0};
    bool ok = survey_open(&survey, language, text, NULL, sets, &error);

    for (const struct found_lut *lut; ok && (lut = survey_take_next(&survey));) {
        struct setup_choice setup = {.tries_each = true, .turn = 1};
        struct document document = {.target.controller = lut->search->controller};

        if (!survey_load(&survey, lut, MODE_UNKNOWN, &setup, &document, NULL, &error))
            fuzz_check_refusal(&error);
        document_free(&document);
    }
    survey_free(&survey);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct input_options options = {0};
    struct document document = {0};
    struct findings notes = {0};
    struct buffer text = {0};
    struct error error = {0};

    if (size > 2 && text_decode(data + 2, size - 2, &text, &error) && text.data) {
        char *rest = (char *)text.data;

        take_options(strsep(&rest, "\n"), &options);
        document.target.controller = data[0] == NO_CONTROLLER ? NULL : fuzz_controller(data[0]);
        if (!import_source(rest ? rest : "", data[1] % LANGUAGE_COUNT, NULL, &options, &document,
                           &notes, &error))
            fuzz_check_refusal(&error);
        if (data[0] % 4 == 0)
            survey_all(data[1] % LANGUAGE_COUNT, rest ? rest : "", options.sets);
    }
    document_free(&document);
    findings_free(&notes);
    buffer_free(&text);
    return 0;
}
