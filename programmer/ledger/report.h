/* A summary for people to read. Both forms draw the same tables. */
#ifndef PROGRAMMER_LEDGER_REPORT_H
#define PROGRAMMER_LEDGER_REPORT_H

#include "formats/base/json.h"

void ledger_summary_put_text(struct buffer *out, const json_t *summary);

/* One page that needs no other file and no script. */
void ledger_summary_put_html(struct buffer *out, const json_t *summary);

#endif
