/* Messages for the user, on standard error. */
#ifndef TOOLS_CLI_REPORT_H
#define TOOLS_CLI_REPORT_H

#include "lutlib/findings.h"

void report_error(const char *tool, const struct error *error);
void report_findings(const char *file, const struct findings *findings);

#endif
