/* The voltages, frame rate and mode that a driver sends beside a LUT. */
#ifndef FORMATS_IMPORT_SETUP_H
#define FORMATS_IMPORT_SETUP_H

#include "formats/import/candidates.h"
#include "formats/import/stream.h"
#include "lutlib/base/findings.h"
#include "formats/base/input_options.h"

#define SETUP_PREFIX "setup=" /* of a --symbol */

/* How to settle a register that has several values. Zeroed, it is left out with a note. */
struct setup_choice {
    const char
        *names[INPUT_MAX_LISTED + 1]; /* functions, arrays, lines or "none"; ends with NULL */
    bool tries_each;                  /* then `turn` counts through the values */
    size_t turn;
    size_t turns;  /* set by setup_add(): how many there are */
    bool is_terse; /* no notes on what went as usual */
};

/* Sorts the values of --symbol into those that name arrays, and choices of set-ups. */
void setup_take_choices(const char *const symbols[], const char *arrays[INPUT_MAX_LISTED + 1],
                        struct setup_choice *choice);

/* Adds the settings that `sent` lacks. `has_tail` says that the LUT's array brings some itself. */
bool setup_add(const struct search *search, const struct candidate *lut, bool has_tail,
               struct setup_choice *choice, struct stream *sent, struct findings *notes,
               struct error *error);

#endif
