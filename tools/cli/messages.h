/* Messages for the user, on standard error. */
#ifndef TOOLS_CLI_MESSAGES_H
#define TOOLS_CLI_MESSAGES_H

#include "lutlib/base/findings.h"

void report_error(const char *tool, const struct error *error);
void report_findings(const char *file, const struct findings *findings);

#endif
