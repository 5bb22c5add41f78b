/* What an operator is told before the first unit. */
#ifndef PROGRAMMER_LINE_DESCRIBE_H
#define PROGRAMMER_LINE_DESCRIBE_H

#include "programmer/line/nest.h"

/* What will be done to each panel, where the ledger stands and what cannot be checked, as lines. */
bool nest_describe(struct buffer *out, const struct nest *nest, struct error *error);

#endif
