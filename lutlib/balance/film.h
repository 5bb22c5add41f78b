/* A program frame by frame: the form in which charge is paid back. */
#ifndef LUTLIB_BALANCE_FILM_H
#define LUTLIB_BALANCE_FILM_H

#include "lutlib/model/document.h"
#include "lutlib/model/figures.h"

#define FILM_MAX_FRAMES 100000

struct frame {
    uint8_t levels[LANE_COUNT]; /* enum level; G once a lane has ended */
    uint8_t group;              /* of the original LUT, whose frame rate it has */
    bool gates_on;
};

struct film {
    struct frame *frames;
    size_t count;
    const struct lut *lut;
    const struct figures *figures;
};

/* The film borrows the LUT and the figures, and the arena owns its frames. */
bool film_make(struct film *film, const struct program *program, const struct lut *lut,
               const struct figures *figures, struct arena *arena, struct error *error);

/* Whether both run at one rate, and with the gates alike. */
bool film_runs_alike(const struct film *film, const struct frame *a, const struct frame *b);

/* Replaces the rows, group rates and all_gates_on of the band that the LUT decompiles to. */
bool film_into_band(const struct film *film, struct band *band, struct arena *arena,
                    struct error *error);

#endif
