#include "formats/import/sends.h"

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
