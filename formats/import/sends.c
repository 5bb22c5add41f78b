#include "formats/import/sends.h"

void sends_compare(const struct source *source, const struct array *array, enum uc_table table,
                   struct findings *notes)
{
    const struct step *other = NULL;

    for (size_t i = 0; i < steps_count(source); i++) {
        const struct step *step = step_at(source, i);

        if (step->kind != STEP_SEND || step->array != array)
            continue;
        if (uc_table_with_opcode(step->opcode) == table)
            return;
        if (!other && uc_table_with_opcode(step->opcode) != UC_TABLE_NONE)
            other = step;
    }
    if (other)
        findings_note(notes, lexeme_place(other->at),
                      "but this seems to send '%s' with 0x%02x; to read it so, give --symbol %s=%s",
                      array->name, other->opcode,
                      uc_table_name(uc_table_with_opcode(other->opcode)), array->name);
}

size_t sends_padded_length(const struct source *source, const struct array *array)
{
    size_t least = SIZE_MAX;

    for (size_t i = 0; i < steps_count(source); i++)
        if (step_at(source, i)->kind == STEP_SEND && step_at(source, i)->array == array)
            least = MIN(least, step_at(source, i)->padded_length);
    return least == SIZE_MAX ? 0 : least;
}
