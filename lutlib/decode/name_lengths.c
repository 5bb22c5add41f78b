#include "lutlib/decode/name_lengths.h"

#include <stdio.h>

/* A number is named for the last of these parts that it plays anywhere. */
enum part {
    PART_REST,
    PART_STEP,
    PART_SHAKE, /* drives within a repeat */
    PART_PUSH,  /* is a row's last drive */
    PART_REPEATS,
    PART_COUNT,
};

static const char *const part_names[PART_COUNT] = {"rest", "step", "shake", "push", "repeats"};

struct usage {
    size_t count;
    enum part part;
};

struct naming {
    struct token *tokens[ROW_COUNT];
    struct band *band;
    unsigned given[PART_COUNT];
};

static bool is_same_number(const struct token *a, const struct token *b)
{
    return a->kind == b->kind && a->count == b->count;
}

static bool drives(const struct token *token)
{
    return token->kind == TOKEN_STEP && token->count > 0 && token->level != LEVEL_G;
}

static enum part part_of(struct row row, size_t at)
{
    bool is_last_drive = true;
    int depth = 0;

    if (row.tokens[at].kind == TOKEN_CLOSE)
        return PART_REPEATS;
    if (!drives(&row.tokens[at]))
        return PART_REST;
    for (size_t i = at + 1; i < row.count; i++) {
        is_last_drive &= !drives(&row.tokens[i]);
        depth += (row.tokens[i].kind == TOKEN_CLOSE) - (row.tokens[i].kind == TOKEN_OPEN);
    }
    return is_last_drive ? PART_PUSH : depth > 0 ? PART_SHAKE : PART_STEP;
}

static struct usage usage_of(const struct band *band, const struct token *number)
{
    struct usage usage = {0};

    for (enum row_name name = 0; name < ROW_COUNT; name++) {
        for (size_t i = 0; i < band->rows[name].count; i++) {
            if (!is_same_number(&band->rows[name].tokens[i], number))
                continue;
            usage.count++;
            usage.part = MAX(usage.part, part_of(band->rows[name], i));
        }
    }
    return usage;
}

static bool name_if_it_recurs(struct naming *naming, const struct token *number,
                              struct arena *arena)
{
    struct usage usage = usage_of(naming->band, number);
    char text[24];

    if (usage.count < 2)
        return true;
    unsigned ordinal = ++naming->given[usage.part];
    snprintf(text, sizeof(text), "%s%.0u", part_names[usage.part], ordinal > 1 ? ordinal : 0);

    const char *given = arena_copy_text(arena, text);
    for (enum row_name name = 0; name < ROW_COUNT; name++)
        for (size_t i = 0; i < naming->band->rows[name].count; i++)
            if (is_same_number(&naming->tokens[name][i], number))
                naming->tokens[name][i].name = given;
    return given != NULL;
}

bool band_name_lengths(struct band *band, struct arena *arena, struct error *error)
{
    struct naming naming = {.band = band};

    for (enum row_name name = 0; name < ROW_COUNT; name++) {
        struct row *row = &band->rows[name];

        naming.tokens[name] = arena_copy(arena, row->tokens, row->count * sizeof(*row->tokens));
        if (!naming.tokens[name])
            return FAIL_NO_MEMORY(error);
        row->tokens = naming.tokens[name];
    }
    for (enum row_name name = 0; name < ROW_COUNT; name++) {
        for (size_t i = 0; i < band->rows[name].count; i++) {
            const struct token *token = &band->rows[name].tokens[i];

            /* x1 only marks half a group. */
            if (token->name || token->count <= (token->kind == TOKEN_CLOSE ? 1U : 0U))
                continue;
            if (!name_if_it_recurs(&naming, token, arena))
                return FAIL_NO_MEMORY(error);
        }
    }
    return true;
}
