/* Errors and findings as a compiler prints them: "fast.yaml:9:13: error: ... [dc-balance]". */
#ifndef FORMATS_BASE_DIAGNOSTIC_H
#define FORMATS_BASE_DIAGNOSTIC_H

#include "lutlib/base/buffer.h"
#include "lutlib/base/findings.h"

/* Both append one line, without its end. */
void diagnostic_put_finding(struct buffer *out, const char *file, const struct finding *finding);

/* `tool` leads the line when the error names no file. */
void diagnostic_put_error(struct buffer *out, const char *tool, const struct error *error);

#endif
