/* Looking up what a user typed, in any letter case, and helping when it is not there. */
#ifndef LUTLIB_BASE_NAMES_H
#define LUTLIB_BASE_NAMES_H

#include "lutlib/base/error.h"

bool names_equal(const char *a, const char *b);

/* The lists end with NULL. Returns the index, or -1. */
int names_find(const char *const names[], const char *name);

/* The name that `typed` is probably a slip for, or NULL. */
const char *names_nearest(const char *const names[], const char *typed);

/* Like names_find(), but fails with "unknown <what> 'x'; did you mean 'y'?" or the whole list. */
bool names_choose(const char *const names[], const char *what, const char *typed,
                  struct place place, int *index, struct error *error);

#endif
