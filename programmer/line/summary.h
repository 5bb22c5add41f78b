/* A ledger's figures: yield, causes of failure, the VCOM distribution and cycle times. */
#ifndef PROGRAMMER_LINE_SUMMARY_H
#define PROGRAMMER_LINE_SUMMARY_H

#include "programmer/line/ledger.h"

#define SUMMARY_VERSION 1

/* The object that `ledger report -f json` prints, and from which the other forms are drawn. */
bool summary_make(struct ledger *ledger, json_t **summary, struct error *error);

#endif
