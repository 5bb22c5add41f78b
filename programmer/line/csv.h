/* Records as RFC 4180 text that a spreadsheet neither runs nor rewrites. */
#ifndef PROGRAMMER_LINE_CSV_H
#define PROGRAMMER_LINE_CSV_H

#include "programmer/line/record.h"

void csv_put_header(struct buffer *out);
void csv_put_record(struct buffer *out, const struct record *record);

#endif
