/* A nest's supply, start button and lamps, in the terms of the line. */
#ifndef PROGRAMMER_LINE_SIGNALS_H
#define PROGRAMMER_LINE_SIGNALS_H

#include "programmer/line/nest.h"
#include "programmer/link/station.h"

/* Whether the fixture wires it on this kind of adapter. Any thread may ask. */
bool nest_has_signal(const struct nest *nest, enum signal_role signal);

/* Connects, lights `busy` and switches the supply on. Fails only if the adapter is away. */
bool nest_begin_unit(struct nest *nest, struct error *error);

/* Before reading what a burn has left. */
bool nest_cycle_supply(struct nest *nest, struct error *error);

/* The lamp comes last, for it tells the operator that the panel may be taken out. */
void nest_end_unit(struct nest *nest, enum lamp verdict);

/* Fails only if the adapter is away, or on a stop. A supply that is switched is on for the look. */
bool nest_detect(struct nest *nest, bool *present, struct error *error);

/* Fails only if the adapter is away. */
bool nest_start_is_down(struct nest *nest, bool *is_down, struct error *error);

#endif
