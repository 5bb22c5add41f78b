/* The name of a centre, as users give it. No message here repeats it: it may hold a password. */
#ifndef PROGRAMMER_CENTRE_URL_H
#define PROGRAMMER_CENTRE_URL_H

#include "lutlib/base/error.h"

/* Whether an operand names a centre rather than a file. */
bool centre_is_url(const char *text);

/* Refuses what libpq cannot read, and any password. Connects to nothing. */
bool centre_check_url(const char *url, struct error *error);

#endif
