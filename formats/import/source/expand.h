/* Macro expansion, with arguments, __VA_ARGS__ and ##. */
#ifndef FORMATS_IMPORT_SOURCE_EXPAND_H
#define FORMATS_IMPORT_SOURCE_EXPAND_H

#include "formats/import/source/source.h"

#define EXPANSION_MAX_LEXEMES 200000

/*
 * Appends the phrase, which starts at the site, to the lexemes in `out`. What a macro gives has
 * the place of its use. Names that are unknown or in doubt stay, for the evaluator to refuse.
 */
bool expand(struct source *source, struct phrase phrase, struct site site, struct buffer *out,
            struct error *error);

#endif
