/* Constant integer expressions. Nothing of the user's is ever run. */
#ifndef FORMATS_IMPORT_SOURCE_EVALUATE_H
#define FORMATS_IMPORT_SOURCE_EVALUATE_H

#include "formats/import/source/source.h"

enum truth {
    TRUTH_NO,
    TRUTH_YES,
    TRUTH_UNKNOWN,
};

/* For a phrase whose macros are expanded already, and for one as the file has it. */
bool evaluate(struct source *source, struct phrase phrase, struct site site, int64_t *value,
              struct error *error);
bool evaluate_as_written(struct source *source, struct phrase phrase, struct site site,
                         int64_t *value, struct error *error);

/* A name that the file does not define is unknown rather than 0: the build may define it. */
enum truth evaluate_condition(struct source *source, struct phrase phrase, struct site site);
enum truth evaluate_defined(struct source *source, const struct lexeme *name, struct site site);

/* Steps over `NAME`, `A::NAME` or `self.NAME`, and moves the site to where NAME is looked up. */
const struct lexeme *evaluate_take_name(struct source *source, struct phrase *phrase,
                                        struct site *site);

#endif
