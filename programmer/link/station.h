/*
 * The fixture's supply switch, start button and lamps. All is done between the bus's operations and
 * at once, even after a stop. What the fixture does not wire is left out, and succeeds.
 */
#ifndef PROGRAMMER_LINK_STATION_H
#define PROGRAMMER_LINK_STATION_H

#include "programmer/link/bus.h"

enum lamp {
    LAMP_NONE,
    LAMP_BUSY = SIGNAL_LAMP_BUSY,
    LAMP_PASS = SIGNAL_LAMP_PASS,
    LAMP_FAIL = SIGNAL_LAMP_FAIL,
};

/* The supply goes off only once VPP is known to be. No operation may run while it is off. */
bool bus_set_supply(struct bus *bus, bool on, struct error *error);

/* Off, for as long as the panel takes to discharge, and on again. */
bool bus_cycle_supply(struct bus *bus, struct error *error);

/* Lights one lamp, and puts the others out. */
bool bus_show(struct bus *bus, enum lamp lamp, struct error *error);

/* For the close() of a link that has started: the supply and the lamps go off, if it answers. */
void link_shut_down(struct link *link, const struct fixture *fixture);

/* The fixture must have the button. */
bool bus_start_is_down(struct bus *bus, bool *is_down, struct error *error);

#endif
