/* Integer arithmetic, only where C, Python and Rust all give the same answer. */
#ifndef FORMATS_IMPORT_SOURCE_OPERATORS_H
#define FORMATS_IMPORT_SOURCE_OPERATORS_H

#include "formats/import/source/lexer.h"

/* Higher binds tighter. 0 if the lexeme is no binary operator of the language. */
int operator_precedence(enum language language, const struct lexeme *sign);

bool operator_apply(const struct lexeme *sign, int64_t left, int64_t right, int64_t *result,
                    struct error *error);

/* Converts the value to an integer type. False if the name is not that of one. */
bool operator_cast(const struct lexeme *type, int64_t *value);

#endif
