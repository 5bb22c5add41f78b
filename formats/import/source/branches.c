#include "formats/import/source/branches.h"

static const struct branch *branch_at(const struct source *source, uint16_t id)
{
    return ITEMS(source->branches, const struct branch) + id - 1;
}

bool branch_add(struct source *source, struct branch branch, uint16_t *id, struct error *error)
{
    size_t count = ITEM_COUNT(source->branches, struct branch);

    if (count == UINT16_MAX)
        return FAIL_AT(error, place_at_line(branch.line, 1),
                       "more than %d #if branches; copy the LUT into a file of its own",
                       UINT16_MAX);
    *id = (uint16_t)(count + 1);
    if (!branch.first_arm)
        branch.first_arm = *id;
    buffer_append(&source->branches, &branch, sizeof(branch));
    return buffer_check(&source->branches, error);
}

/* A parent's number is below its children's, so both walks only step the larger one up. */
bool branch_encloses(const struct source *source, uint16_t outer, uint16_t inner)
{
    while (inner > outer)
        inner = branch_at(source, inner)->parent;
    return inner == outer;
}

bool branches_exclude(const struct source *source, uint16_t a, uint16_t b)
{
    while (a && b && a != b) {
        if (branch_at(source, a)->first_arm == branch_at(source, b)->first_arm)
            return true;
        if (a > b)
            a = branch_at(source, a)->parent;
        else
            b = branch_at(source, b)->parent;
    }
    return false;
}

void branch_explain(const struct source *source, uint16_t id, struct error *error)
{
    const struct branch *branch = branch_at(source, id);
    const struct lexeme *name = &branch->subject;

    error_append(error,
                 "%s at line %u, which the file does not decide; give --set %.*s=VALUE or --set "
                 "%.*s=undefined",
                 name->in_header ? "an #if in the header" : "the #if", branch->line,
                 LEXEME_TEXT(name), LEXEME_TEXT(name));
}

bool branch_blame(const struct source *source, uint16_t id, const struct lexeme *what,
                  struct error *error)
{
    error_set(error, STATUS_INVALID, lexeme_place(what), "'%.*s' depends on ", LEXEME_TEXT(what));
    branch_explain(source, id, error);
    return false;
}
