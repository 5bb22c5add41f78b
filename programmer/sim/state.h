/*
 * The simulator's file: the same record twice, each copy ending in its SHA-256. A user of the file
 * rewrites one copy after the other, in place, so one of them is whole whenever the process dies.
 */
#ifndef PROGRAMMER_SIM_STATE_H
#define PROGRAMMER_SIM_STATE_H

#include "programmer/sim/adapter.h"

#define SIM_FILE_MAX_BYTES (2048 * 1024)
#define SIM_SEAL_BYTES 32

/* Appends both copies. */
bool sim_state_encode(const struct sim *sim, struct buffer *file, struct error *error);

/* NULL on failure. */
struct sim *sim_state_decode(const uint8_t *file, size_t length, struct error *error);

/* Puts the checksum of what comes before it at the end of a copy. */
void sim_state_seal(uint8_t *copy, size_t length);

#endif
