/* All the LUTs of a source file, for one controller or for any, rather than the one that is chosen.
 */
#ifndef FORMATS_IMPORT_SURVEY_H
#define FORMATS_IMPORT_SURVEY_H

#include "formats/import/load.h"

#define FOUND_MAX_NAMES (UC_TABLE_COUNT + 2)

struct found_lut {
    const struct search *search;
    struct candidate candidate;
    const char *symbol;                     /* as --symbol would have it */
    const char *names[FOUND_MAX_NAMES + 1]; /* all that it goes by; ends with NULL */
    struct place place;
    bool is_doubtful; /* a buffer, a stray table or a header's array that the file does not use */
    bool is_evident;  /* more than a size near the LUT's speaks for it */
};

struct found_luts {
    struct found_lut *items;
    size_t count;
};

/* It starts zeroed and is always freed. What is found lasts as long. */
struct survey {
    struct source source;
    struct search *searches; /* one for each controller */
    struct found_luts *found;
    bool *is_taken; /* for each array */
    size_t work_done;
    bool is_driver; /* its name or its calls say that it has to do with e-paper */
};

/* The arguments are those of source_read(). */
bool survey_open(struct survey *survey, enum language language, const char *text, const char *path,
                 const char *const sets[], struct error *error);
void survey_free(struct survey *survey);

bool survey_list(struct survey *survey, const struct controller *controller,
                 struct found_luts *found, struct error *error);

/* The one that the values of --symbol name. */
bool survey_choose(struct survey *survey, const struct controller *controller,
                   const char *const symbols[], struct found_lut *found, struct findings *notes,
                   struct error *error);

/* Marks the LUT's arrays as dealt with. */
void survey_take(struct survey *survey, const struct found_lut *lut);

/* Whether that was done for any of them. */
bool survey_has_taken(const struct survey *survey, const struct found_lut *lut);

/* Takes the next LUT that is evident for some controller and was not taken. NULL after the last. */
const struct found_lut *survey_take_next(struct survey *survey);

/* Whether the controller would take some of the LUT's arrays, and whether at just their size. */
bool survey_fits(struct survey *survey, const struct found_lut *lut,
                 const struct controller *controller, bool exactly);

/* The document's target must be set. */
bool survey_load(struct survey *survey, const struct found_lut *lut, enum mode mode,
                 struct setup_choice *setup, struct document *document, struct findings *notes,
                 struct error *error);

#endif
