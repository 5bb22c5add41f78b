/*
 * An outline of what a driver does: its functions, their blocks, the commands that they send and
 * the names that they mention, in the file's order. It goes by the look of the code.
 */
#ifndef FORMATS_IMPORT_SOURCE_STEPS_H
#define FORMATS_IMPORT_SOURCE_STEPS_H

#include "formats/import/source/arrays.h"

enum source_step_kind {
    STEP_ROUTINE, /* a function; the first is the file's own top level */
    STEP_BLOCK,   /* code that may or may not run */
    STEP_SEND,
    STEP_CALL,  /* of the routine `target` */
    STEP_USE,   /* of `array` */
    STEP_RESET, /* a mention of the reset line */
};

struct step {
    enum source_step_kind kind;
    const struct lexeme *at;    /* a routine's name, or where the step starts */
    const struct lexeme *owner; /* a routine's class, or NULL */
    size_t parent;              /* a routine is its own */
    size_t end;                 /* the first step that is not inside this one */
    size_t target;

    int opcode;           /* NO_OPCODE if the file does not resolve it */
    const uint8_t *bytes; /* NULL if they are known only while the program runs */
    size_t length;
    size_t literal_count;      /* how many of them were given one at a time */
    const struct array *array; /* for a send: the one that its data comes from, or NULL */
    size_t piece_count;        /* the lists and values in its data, but for zeros at the end */
    size_t padded_length;      /* if the call fills that array up with zeros; otherwise 0 */
    size_t taken_length;       /* of that array, if a count, a slice or a loop says; otherwise 0 */
};

/*
 * Fills the source's steps, or leaves none if that takes too much work. A table that is sent one
 * byte a call is added to its arrays.
 */
bool steps_read(struct source *source, struct error *error);

static inline struct step *step_at(const struct source *source, size_t index)
{
    return ITEMS(source->steps, struct step) + index;
}

static inline size_t steps_count(const struct source *source)
{
    return ITEM_COUNT(source->steps, struct step);
}

static inline const struct step *step_routine(const struct source *source, const struct step *step)
{
    while (step->kind != STEP_ROUTINE)
        step = step_at(source, step->parent);
    return step;
}

#endif
