/* A summary for people to read. Both forms draw the same tables. */
#ifndef PROGRAMMER_LINE_REPORT_H
#define PROGRAMMER_LINE_REPORT_H

#include "formats/json.h"

void summary_put_text(struct buffer *out, const json_t *summary);

/* One page that needs no other file and no script. */
void summary_put_html(struct buffer *out, const json_t *summary);

#endif
