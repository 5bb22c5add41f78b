#include "formats/input/source_file.h"

#include <string.h>
#include <strings.h>

#include "formats/input/file_type.h"
#include "formats/input/paste.h"

bool source_file_open(struct source_file *file, const char *path, const struct buffer *contents,
                      bool named, const char *const sets[], struct error *error)
{
    file->survey.source.skips_pictures = !named;
    return paste_read(path, contents, &file->text, error) &&
           survey_open(&file->survey, file_type_language(file_type_of_file(path, contents)),
                       buffer_text(&file->text), strcmp(path, "-") == 0 ? NULL : path, sets, error);
}

void source_file_free(struct source_file *file)
{
    survey_free(&file->survey);
    buffer_free(&file->text);
}

bool source_file_mentions_lut(const struct buffer *contents)
{
    const char *text = buffer_text(contents);

    for (size_t i = 0; i + 3 <= contents->length; i++)
        if (strncasecmp(text + i, "lut", 3) == 0 || strncasecmp(text + i, "waveform", 8) == 0)
            return true;
    return false;
}

void source_file_glance(const char *path, const struct buffer *contents, struct findings *notes)
{
    static const char *const no_sets[] = {NULL};
    struct source_file file = {0};
    struct error ignored;
    const struct found_lut *lut = source_file_open(&file, path, contents, false, no_sets, &ignored)
                                      ? survey_take_next(&file.survey)
                                      : NULL;

    if (lut)
        findings_note(notes, lut->place,
                      "skipped, but '%s' seems to be a LUT; name the file, or give --sources",
                      lut->symbol);
    source_file_free(&file);
}
