/* Taking runs of lexemes apart. Whatever walks a phrase is charged to the source's work. */
#ifndef FORMATS_IMPORT_SOURCE_PHRASE_H
#define FORMATS_IMPORT_SOURCE_PHRASE_H

#include "formats/import/source/source.h"

/* The lexemes of a buffer, and those of the file. The file's have a neighbour on either side. */
struct phrase phrase_of(const struct buffer *lexemes);
struct phrase phrase_of_source(const struct source *source);

size_t phrase_length(struct phrase phrase);
bool phrase_is_empty(struct phrase phrase);
bool phrase_starts(struct phrase phrase, const char *text);

/* Steps over the first lexeme if it is `text`. */
bool phrase_take(struct phrase *phrase, const char *text);

/* Steps over the bracket `open` and its partner. False, and no step, if either is missing. */
bool phrase_take_group(struct source *source, struct phrase *phrase, const char *open,
                       struct phrase *inside);

/* Whether the phrase is one such group and no more. */
bool phrase_is_group(struct source *source, struct phrase phrase, const char *open,
                     struct phrase *inside);

/* The first of `signs` outside brackets, or a bracket that closes none, or else the end. */
const struct lexeme *phrase_find(struct source *source, struct phrase phrase, const char *signs);

/* Cuts off and returns what stands before the first `separator` outside brackets. */
struct phrase phrase_split(struct source *source, struct phrase *phrase, const char *separator);

#endif
