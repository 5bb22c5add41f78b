/* A ledger's figures: yield, causes of failure, the VCOM distribution and cycle times. */
#ifndef PROGRAMMER_LEDGER_SUMMARY_H
#define PROGRAMMER_LEDGER_SUMMARY_H

#include "programmer/ledger/ledger.h"

#define SUMMARY_VERSION 1

/* The object that `ledger report -f json` prints, and from which the other forms are drawn. */
bool ledger_summary_make(struct ledger *ledger, const struct ledger_filter *filter,
                         json_t **summary, struct error *error);

#endif
