/* `upload --soak`: wears half the screen with a partial waveform, so that a ghost shows as a seam.
 */
#ifndef TOOLS_EPDPROG_SOAK_H
#define TOOLS_EPDPROG_SOAK_H

#include "tools/epdprog/session.h"

extern const struct cli_option option_soak;

/* Sets `*cycles`, and fails for a waveform or for options that a soak cannot go with. */
bool soak_admit(const struct session *session, const struct program *program, size_t *cycles,
                struct error *error);

/* For a dry run: says how long the whole soak refreshes for. `clearing` may be NULL. */
void soak_predict(struct session *session, const struct program *program,
                  const struct program *clearing, size_t cycles);

/* Opens the adapter and runs the cycles on white glass, which `clearing` draws unless it is NULL.
 */
bool soak_run(struct session *session, const struct program *program,
              const struct program *clearing, size_t cycles, struct error *error);

#endif
