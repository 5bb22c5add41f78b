/* Programs that the programmer makes or completes itself. */
#ifndef PROGRAMMER_DRIVERS_OWN_PROGRAMS_H
#define PROGRAMMER_DRIVERS_OWN_PROGRAMS_H

#include "lutlib/model/program.h"

#define RESTING_MAX_FRAMES 30

/* Fills in what the waveform leaves to the panel file. */
bool program_complete(struct program *program, struct error *error);

/*
 * Readies a program for a refresh: completes it, but for VCOM, which the panel may have of its
 * own, and takes out what would spoil the picture or charge the border. `notes` may be NULL.
 */
bool program_prepare(struct program *program, struct findings *notes, struct error *error);

/* The panel's settings, and a LUT that takes time but holds every source at 0 V. */
bool program_resting(struct program *program, const struct panel *panel, unsigned frames,
                     struct error *error);

/* The conditions completed, or with NULL a resting program. */
bool program_for_sensing(struct program *program, const struct panel *panel,
                         const struct program *conditions, struct error *error);

/* For a chip whose LUT holds the frame rate. */
void program_set_rate_code(struct program *program, uint8_t code);

/* How long its refresh should take. `assumed` may be NULL; it says that a rate is not known. */
uint64_t program_duration_us(const struct program *program, bool *assumed);

#endif
