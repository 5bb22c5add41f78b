#include "formats/import/writes.h"

#include <string.h>

#include "formats/import/name_words.h"
#include "formats/import/stream.h"

#define SEQUENCE_WORDS "init start startup setup sequence seq code cmds commands"

static bool are_alike(const struct write *a, const struct write *b)
{
    if (!a->bytes || !b->bytes)
        return a->bytes == b->bytes;
    return a->length == b->length && memcmp(a->bytes, b->bytes, a->length) == 0;
}

void writes_add(struct writes *writes, struct write write)
{
    /* A setting without data has it sent in some way that was not recognised. */
    if (write.length == 0 || write.length > REGISTER_MAX_BYTES)
        write.bytes = NULL;
    for (size_t i = 0; i < writes->count; i++) {
        if (are_alike(&writes->items[i], &write)) {
            writes->items[i].is_unsure &= write.is_unsure;
            return;
        }
    }
    if (writes->count < WRITES_MAX)
        writes->items[writes->count++] = write;
    else
        writes->overflowed = true;
}

void writes_add_all(struct writes *writes, const struct writes *more)
{
    for (size_t i = 0; i < more->count; i++)
        writes_add(writes, more->items[i]);
    writes->overflowed |= more->overflowed;
}

struct write write_of_send(const struct source *source, const struct step *send)
{
    return (struct write){send->bytes, send->length, lexeme_place(send->at),
                          step_routine(source, send)->at, false};
}

static bool write_of_sequence(struct source *source, const struct controller *controller,
                              const struct array *array, uint8_t opcode, struct write *write)
{
    struct stream stream;

    if (array->problem || !identifier_has_word(array->name, SEQUENCE_WORDS) ||
        !source_spend(source, 1 + array->length / 16) ||
        !stream_parse_setup(controller, array->bytes, array->length, &stream))
        return false;
    for (size_t i = stream.count; i-- > 0;) {
        const struct command *each = &stream.commands[i];

        if (each->opcode == opcode) {
            *write = (struct write){array->changed_at || array->copy_changed_at
                                        ? NULL
                                        : source_copy(source, each->data, each->length),
                                    each->length, array->place, array->declared, false};
            return true;
        }
    }
    return false;
}

bool write_of_array(struct source *source, const struct controller *controller,
                    const struct array *array, uint8_t opcode, struct write *write)
{
    source_spend(source, array->row_count / 16);
    for (size_t i = array->row_count + 1; i-- > 0;) {
        if (array[i].opcode == opcode && !array[i].is_spelled_out) {
            bool is_known = !array[i].problem && !array[i].changed_at && !array[i].copy_changed_at;

            *write = (struct write){is_known ? array[i].bytes : NULL, array[i].length,
                                    array[i].place, array->declared, false};
            return true;
        }
    }
    return write_of_sequence(source, controller, array, opcode, write);
}
