/*
 * A source file on its way to a list of byte arrays. The steps are: preprocess() keeps the lexemes
 * that may be compiled; the language's scanner finds definitions and declarations among them; and
 * arrays_read() works out each declaration's bytes. Macros are expanded only then. Last,
 * steps_read() outlines what the functions send.
 */
#ifndef FORMATS_IMPORT_SOURCE_SOURCE_H
#define FORMATS_IMPORT_SOURCE_SOURCE_H

#include "formats/import/source/lexer.h"
#include "lutlib/base/arena.h"
#include "lutlib/base/buffer.h"

#define SOURCE_MAX_LEXEMES 8000000
#define SOURCE_MAX_DEPTH 64 /* of brackets, macros, constants and #if, each */

/* Lexemes from `at` up to `end`. */
struct phrase {
    const struct lexeme *at;
    const struct lexeme *end;
};

/* Where a name is used, which decides what it means. */
struct site {
    size_t position; /* in the source's lexemes */
    uint16_t branch;
    const struct lexeme *scope; /* the name of the function or devicetree node, or NULL */
};

struct source {
    enum language language;
    struct arena arena;
    struct buffer lexemes;      /* struct lexeme, with a LEXEME_END on either side */
    struct buffer branches;     /* see branches.h */
    struct definition **names;  /* see definitions.h */
    struct buffer declarations; /* see scan.h */
    struct buffer arrays;       /* see arrays.h */
    struct buffer steps;        /* see steps.h */
    bool skips_pictures;        /* set beforehand: long lists of plain numbers are read as empty */
    size_t work_done;
    size_t work_allowed; /* grows with the file, so that any file is read in linear time */
    bool out_of_memory;
};

/* The buffer's contents as an array of `type`. */
#define ITEMS(buffer, type) ((type *)(void *)(buffer).data)
#define ITEM_COUNT(buffer, type) ((buffer).length / sizeof(type))

/*
 * Reads the text, which must outlive the source. Headers are looked for beside `path` unless that
 * is NULL. `sets` are NAME=VALUE and end with NULL. The source starts zeroed and is always freed.
 */
bool source_read(struct source *source, enum language language, const char *text, const char *path,
                 const char *const sets[], struct error *error);
void source_free(struct source *source);

/* Fails if memory or the work allowed has run out. */
bool source_check(struct source *source, struct error *error);

/* False once the file has taken more work than it is allowed; source_read() then fails. */
bool source_spend(struct source *source, size_t work);

/* As the arena's functions, but a failure also makes source_read() fail. */
void *source_copy(struct source *source, const void *data, size_t size);
const char *source_copy_text(struct source *source, const char *text, size_t length);

#endif
