/* What reading a source file comes to: its lists of bytes, each read or refused with the cause. */
#ifndef FORMATS_IMPORT_SOURCE_ARRAYS_H
#define FORMATS_IMPORT_SOURCE_ARRAYS_H

#include "formats/import/source/source.h"

#define NO_OPCODE (-1)

struct array {
    const char *name;              /* "wave"; a row is "waves[1]" or "waves[red]" */
    const char *scope;             /* its function or devicetree node, or "" */
    const struct lexeme *declared; /* its name, or that of its table */
    struct place place;
    uint16_t branch;
    int opcode;            /* that a call, a struct or a list of commands sends it with */
    const char *refers_to; /* for a row (OPCODE, NAME) or {OPCODE, LENGTH, NAME} */

    const uint8_t *bytes;
    size_t length;            /* with a problem, only the number of items */
    size_t listed;            /* how many the file gives; the compiler adds zeros up to `length` */
    bool size_is_unknown;     /* one is declared, but the file does not resolve it */
    uint32_t changed_at;      /* a line that alters it while the program runs, or 0 */
    uint32_t copy_changed_at; /* the same for a list that is made from this one */

    const char *problem; /* why there are no bytes, or NULL */
    struct place problem_place;

    size_t row_count;    /* a table of rows has their bytes joined, and they follow it */
    bool is_part;        /* a macro that another list uses */
    bool is_index;       /* its rows are numbered, and are neither commands nor a LUT */
    bool is_copy;        /* made from another list, and then changed */
    bool is_in_call;     /* and named after its opcode */
    bool is_alias;       /* another name for a list */
    bool is_spelled_out; /* the data of a command, sent one byte a call */
};

/* Fills the source's arrays from its declarations. */
bool arrays_read(struct source *source, struct error *error);

/* The source's arrays. */
const struct array *arrays_begin(const struct source *source);
const struct array *arrays_end(const struct source *source);

#endif
