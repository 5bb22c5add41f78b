/*
 * Helpers for Jansson. As there, NULL means that memory ran out, and json_pack()'s "o" passes that
 * on, so a writer needs to ask only buffer_check() at the end.
 */
#ifndef FORMATS_BASE_JSON_H
#define FORMATS_BASE_JSON_H

#include <jansson.h>

#include "lutlib/base/buffer.h"
#include "lutlib/base/findings.h"

/* A string from any bytes: those that are not UTF-8 show as \xNN. JSON's null for NULL. */
json_t *json_from_text(const char *text);

/* A list of {check, severity, message, line, column, offset, waived}, null where unknown. */
json_t *json_from_findings(const struct findings *findings);

/* Both take over the reference. The first writes one line without its end, the second a file. */
void json_put(struct buffer *out, json_t *value);
void json_put_document(struct buffer *out, json_t *value);

#endif
