/* The calls with which drivers send commands and data, told by their names and arguments. */
#ifndef FORMATS_IMPORT_SOURCE_CALLS_H
#define FORMATS_IMPORT_SOURCE_CALLS_H

#include "formats/import/source/arrays.h"

enum call_kind {
    CALL_OTHER,
    CALL_COMMAND, /* perhaps with data */
    CALL_DATA,
};

struct call {
    enum call_kind kind;
    const struct lexeme *end; /* after its arguments */
    int opcode;
    bool is_unknown; /* some of the data is known only while the program runs */
    bool is_one_at_a_time;
    size_t counted_length;     /* that follows a list, as in `(lut, 36)`; otherwise 0 */
    const struct array *array; /* that the data comes from, or NULL */
    struct phrase index;       /* in the brackets after that array's name; otherwise empty */
    size_t padded_length;      /* for `(lut, sizeof(lut), 42 - sizeof(lut))`; otherwise 0 */
};

struct caller {
    struct source *source;
    const struct lexeme *function; /* NULL at the top level */
    const struct buffer *arrays;   /* see name_index.h */
};

/* Reads the call that starts at `name`, and appends the data that it sends. */
struct call call_read(const struct caller *caller, const struct lexeme *name, struct buffer *data);

/* For a call of neither kind: whether its name shows that it sends nothing to the chip. */
bool call_is_harmless(const struct lexeme *name);

/* Whether the name, used in the caller's function, can mean that array. */
bool caller_sees(const struct caller *caller, const struct lexeme *name, const struct array *array);

/* The value of a constant expression in the caller's function. */
bool caller_number(const struct caller *caller, struct phrase phrase, int64_t *number);

/* Whether the name has one of the words in it. */
bool name_has_word(const struct lexeme *name, const char *words);

#endif
