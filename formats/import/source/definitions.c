#include "formats/import/source/definitions.h"

#include "formats/import/source/branches.h"
#include "formats/import/source/phrase.h"

#define BUCKETS 4096

static size_t bucket_of(const struct lexeme *name)
{
    uint32_t hash = 0;

    for (uint32_t i = 0; i < MIN(name->length, 80); i++)
        hash = hash * 31 + (uint8_t)name->text[i];
    return hash % BUCKETS;
}

void definition_add(struct source *source, const struct definition *definition)
{
    struct definition *copy = source_copy(source, definition, sizeof(*definition));

    if (!source->names)
        source->names = arena_alloc(&source->arena, BUCKETS, sizeof(struct definition *));
    if (!copy || !source->names) {
        source->out_of_memory = true;
        return;
    }
    struct definition **bucket = &source->names[bucket_of(&copy->name)];
    copy->older = *bucket;
    *bucket = copy;
}

struct site definition_body_site(const struct definition *definition, struct site use)
{
    const struct lexeme *scope = definition->written_in;

    return (struct site){definition->site.position, use.branch,
                         scope ? scope : definition->site.scope};
}

struct definition *definition_next(struct source *source, const struct lexeme *name,
                                   const struct definition *after)
{
    if (!source->names)
        return NULL;
    struct definition *next = after ? after->older : source->names[bucket_of(name)];
    for (; next && source_spend(source, 1); next = next->older)
        if (lexemes_equal(&next->name, name))
            return next;
    return NULL;
}

struct definition *definition_of_macro(struct source *source, const struct lexeme *name,
                                       struct site site, uint16_t *doubt)
{
    *doubt = 0;
    for (struct definition *each = NULL; (each = definition_next(source, name, each));) {
        if ((each->kind != DEFINITION_MACRO && each->kind != DEFINITION_UNDEF) ||
            each->site.position > site.position ||
            branches_exclude(source, each->site.branch, site.branch))
            continue;
        if (branch_encloses(source, each->site.branch, site.branch))
            return each;
        *doubt = each->site.branch;
        break;
    }
    return NULL;
}

static bool gives_value(const struct definition *definition)
{
    return definition->kind == DEFINITION_CONSTANT || definition->kind == DEFINITION_VARIABLE;
}

/* `scope` if it has a name of this spelling of its own, otherwise NULL for the file's. */
static const struct lexeme *home_of(struct source *source, const struct lexeme *name,
                                    const struct lexeme *scope)
{
    for (struct definition *each = NULL; scope && (each = definition_next(source, name, each));)
        if (gives_value(each) && each->site.scope == scope)
            return scope;
    return NULL;
}

const struct definition *definition_of_change(struct source *source, const struct lexeme *name,
                                              struct site site)
{
    const struct lexeme *home = home_of(source, name, site.scope);

    for (struct definition *each = NULL; (each = definition_next(source, name, each));)
        if (each->kind == DEFINITION_CHANGE &&
            (home ? each->site.scope == home : !home_of(source, name, each->site.scope)) &&
            !branches_exclude(source, each->site.branch, site.branch))
            return each;
    return NULL;
}

static bool written_alike(struct source *source, const struct definition *a,
                          const struct definition *b)
{
    size_t length = phrase_length(a->body);

    if (a->offset != b->offset || length != phrase_length(b->body) || !source_spend(source, length))
        return false;
    for (size_t i = 0; i < length; i++)
        if (!lexemes_equal(&a->body.at[i], &b->body.at[i]))
            return false;
    return true;
}

static bool fail_as_variable(const struct lexeme *name, const struct definition *cause,
                             struct error *error)
{
    return FAIL_AT(error, lexeme_place(name),
                   "'%.*s' is a variable (line %u), so its value is known only while the program "
                   "runs; give one with --set %.*s=VALUE",
                   LEXEME_TEXT(name), cause->name.line, LEXEME_TEXT(name));
}

static bool fail_as_unknown(struct source *source, const struct lexeme *name, struct site site,
                            struct error *error)
{
    bool has_macros = language_has_preprocessor(source->language);
    uint16_t doubt;

    definition_of_macro(source, name, site, &doubt);
    if (doubt)
        return branch_blame(source, doubt, name, error);
    return FAIL_AT(error, lexeme_place(name),
                   "unknown %s '%.*s'; define it in this file%s, or give --set %.*s=VALUE",
                   has_macros ? "macro or constant" : "name", LEXEME_TEXT(name),
                   has_macros ? " or in a header that it includes" : "", LEXEME_TEXT(name));
}

static const struct definition *forced_constant(struct source *source, const struct lexeme *name)
{
    for (struct definition *each = NULL; (each = definition_next(source, name, each));) {
        if (each->forced && each->kind == DEFINITION_CONSTANT) {
            each->used = true;
            return each;
        }
    }
    return NULL;
}

bool definition_of_constant(struct source *source, const struct lexeme *name, struct site site,
                            const struct definition **constant, struct error *error)
{
    if ((*constant = forced_constant(source, name)))
        return true;
    const struct definition *change = definition_of_change(source, name, site);
    if (change)
        return fail_as_variable(name, change, error);

    const struct lexeme *home = home_of(source, name, site.scope);
    for (struct definition *each = NULL; (each = definition_next(source, name, each));) {
        if (!gives_value(each) || each->site.scope != home ||
            branches_exclude(source, each->site.branch, site.branch))
            continue;
        if (each->kind == DEFINITION_VARIABLE)
            return fail_as_variable(name, each, error);
        if (!branch_encloses(source, each->site.branch, site.branch))
            return branch_blame(source, each->site.branch, name, error);
        if (*constant && !written_alike(source, each, *constant))
            return FAIL_AT(error, lexeme_place(name),
                           "'%.*s' has one value at line %u and another at line %u; "
                           "choose with --set %.*s=VALUE",
                           LEXEME_TEXT(name), each->name.line, (*constant)->name.line,
                           LEXEME_TEXT(name));
        *constant = each;
    }
    return *constant || fail_as_unknown(source, name, site, error);
}
