#include "formats/import/sends.h"

#include <string.h>

size_t sends_padded_length(const struct source *source, const struct array *array)
{
    size_t least = SIZE_MAX;

    for (size_t i = 0; i < steps_count(source); i++)
        if (step_at(source, i)->kind == STEP_SEND && step_at(source, i)->array == array)
            least = MIN(least, step_at(source, i)->padded_length);
    return least == SIZE_MAX ? 0 : least;
}

bool sends_with(const struct source *source, const struct array *array, uint8_t opcode)
{
    for (size_t i = 0; i < steps_count(source); i++)
        if (step_at(source, i)->kind == STEP_SEND && step_at(source, i)->array == array &&
            step_at(source, i)->opcode == opcode)
            return true;
    return false;
}

void sends_lengths(const struct source *source, const struct array *array, uint8_t opcode,
                   size_t *fewest, size_t *most)
{
    *fewest = *most = 0;
    for (size_t i = 0; i < steps_count(source); i++) {
        const struct step *send = step_at(source, i);

        if (send->kind != STEP_SEND || send->array != array ||
            !(send->opcode == opcode || (send->opcode == NO_OPCODE && send->taken_length > 0)))
            continue;
        size_t length = send->taken_length ? send->taken_length : array->length;
        *fewest = *fewest ? MIN(*fewest, length) : length;
        *most = MAX(*most, length);
    }
}

const struct step *sends_among_pieces(const struct source *source, const struct array *array,
                                      uint8_t opcode, bool *is_known)
{
    const struct step *first = NULL;

    *is_known = true;
    for (size_t i = 0; i < steps_count(source); i++) {
        const struct step *send = step_at(source, i);

        if (send->kind != STEP_SEND || send->array != array || send->opcode != opcode ||
            send->piece_count < 2)
            continue;
        first = first ? first : send;
        *is_known = *is_known && send->bytes && send->length == first->length &&
                    memcmp(send->bytes, first->bytes, send->length) == 0;
    }
    return first;
}

bool sends_only_start(const struct source *source, const struct array *array, uint8_t opcode,
                      size_t length)
{
    size_t mentions = 0;
    size_t sends = 0;

    for (size_t i = 0; i < steps_count(source); i++) {
        const struct step *step = step_at(source, i);

        mentions += step->kind == STEP_USE && step->array == array;
        sends += step->kind == STEP_SEND && step->array == array && step->opcode == opcode &&
                 step->taken_length == length;
    }
    return sends > 0 && sends == mentions;
}
