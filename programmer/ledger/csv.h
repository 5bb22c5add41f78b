/* Records as RFC 4180 text that a spreadsheet neither runs nor rewrites. */
#ifndef PROGRAMMER_LEDGER_CSV_H
#define PROGRAMMER_LEDGER_CSV_H

#include "programmer/ledger/record.h"

void csv_put_header(struct buffer *out);
void csv_put_record(struct buffer *out, const struct record *record);

#endif
