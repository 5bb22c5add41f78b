/* Whether an adapter's measurement of VCOM can be trusted: the golden panel, and the drift stop. */
#ifndef PROGRAMMER_LINE_PROCESS_H
#define PROGRAMMER_LINE_PROCESS_H

#include "programmer/line/holding.h"
#include "programmer/line/nest.h"

/* Before the first unit. */
bool golden_admit(const struct loaded_job *loaded, struct error *error);

/* Whether the panel is the one that the job names. */
bool golden_is(const struct loaded_job *loaded, const struct holding *holding);

/* Fails with STATUS_REFUSED if the ledger knows the panel as the golden one of any job. */
bool golden_check_never_was(const struct nest *nest, const struct holding *holding,
                            struct error *error);

/* The nest is connected. */
bool golden_is_due(const struct nest *nest, bool *is_due, struct error *error);

/* Fails with STATUS_REFUSED if this measurement takes the adapter's mean beyond the limit. */
bool drift_check(const struct nest *nest, int32_t measured_mv, struct error *error);

#endif
