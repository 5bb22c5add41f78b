/* The values that a driver may give one register: by its calls, or by arrays of commands. */
#ifndef FORMATS_IMPORT_WRITES_H
#define FORMATS_IMPORT_WRITES_H

#include "formats/import/source/steps.h"
#include "lutlib/model/controller.h"

#define WRITES_MAX 16

struct write {
    const uint8_t *bytes; /* NULL if they are known only while the program runs */
    size_t length;
    struct place place;
    const struct lexeme *within; /* the name of its function or array; empty at the top level */
    bool is_unsure;              /* it may not be meant for the LUT in question */
};

/* No two are alike. */
struct writes {
    struct write items[WRITES_MAX];
    size_t count;
    bool overflowed;
};

void writes_add(struct writes *writes, struct write write);
void writes_add_all(struct writes *writes, const struct writes *more);

struct write write_of_send(const struct source *source, const struct step *send);

/* The last value that a struct {OPCODE, {DATA}}, a list of such or a start-up sequence gives. */
bool write_of_array(struct source *source, const struct controller *controller,
                    const struct array *array, uint8_t opcode, struct write *write);

#endif
