/* The border's table, which may be an array of any name, or another table's. */
#include "formats/import/loading.h"
#include "formats/import/source/steps.h"

enum company {
    ALONE,
    WITH_OTHER_TABLES,
    WITH_THESE_TABLES,
};

/* What else the block around the call sends. */
static enum company company_of(const struct loading *loading, const struct step *send)
{
    struct source *source = loading->source;
    size_t end = step_at(source, send->parent)->end;
    enum company company = ALONE;

    for (size_t i = send->parent + 1; i < end && source_spend(source, 1); i++) {
        const struct step *step = step_at(source, i);

        if (step->kind != STEP_SEND || step->opcode == send->opcode || !step->array)
            continue;
        if (candidate_has(loading->candidate, step->array))
            return WITH_THESE_TABLES;
        if (uc_table_with_opcode(step->opcode) != UC_TABLE_NONE)
            company = WITH_OTHER_TABLES;
    }
    return company;
}

static bool is_readable_table(const struct loading *loading, const struct array *array)
{
    return array && !array->problem && !array->changed_at && array->listed > 0 &&
           array->length < layout_size(loading->controller->layout);
}

struct piece loading_find_border(const struct loading *loading)
{
    uint8_t opcode = uc_table_opcode(UC_TABLE_BORDER);
    const struct step *found = NULL;
    const struct step *lone = NULL;
    bool is_plain = true;

    for (size_t i = 0; i < steps_count(loading->source); i++) {
        const struct step *send = step_at(loading->source, i);

        if (send->kind != STEP_SEND || send->opcode != opcode)
            continue;
        enum company company = company_of(loading, send);
        if (company == ALONE)
            lone = send;
        if (company != WITH_THESE_TABLES)
            continue;
        is_plain &=
            is_readable_table(loading, send->array) && (!found || found->array == send->array);
        found = send;
    }
    if (found && is_plain) {
        struct piece piece = piece_of(found->array);

        piece.matched_by = "the opcode that it is sent with";
        return piece;
    }
    if (found || lone)
        findings_note(loading->notes, lexeme_place((found ? found : lone)->at),
                      "the border table (0x%02x) that is sent here is not read; if it goes with "
                      "this LUT, give --symbol border=NAME",
                      opcode);
    return (struct piece){0};
}
