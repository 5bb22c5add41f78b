#include "lutlib/model/row.h"

size_t row_closing_bracket(struct row row, size_t open)
{
    size_t depth = 0;
    size_t at = open;

    for (; at + 1 < row.count; at++) {
        depth += row.tokens[at].kind == TOKEN_OPEN;
        if (row.tokens[at].kind == TOKEN_CLOSE && --depth == 0)
            break;
    }
    return at;
}

static void enter_bracket(struct row_cursor *cursor)
{
    size_t close = row_closing_bracket(cursor->row, cursor->next - 1);

    if (cursor->row.tokens[close].count == 0) {
        cursor->next = close + 1;
        return;
    }
    cursor->brackets[cursor->depth].start = cursor->next;
    cursor->brackets[cursor->depth].done = 0;
    cursor->brackets[cursor->depth].has_frames = false;
    cursor->depth++;
}

static void leave_or_repeat(struct row_cursor *cursor, uint32_t runs)
{
    size_t innermost = cursor->depth - 1;

    if (cursor->brackets[innermost].has_frames && ++cursor->brackets[innermost].done < runs)
        cursor->next = cursor->brackets[innermost].start;
    else
        cursor->depth--;
}

static const struct token *next_step(struct row_cursor *cursor)
{
    while (cursor->next < cursor->row.count) {
        const struct token *token = &cursor->row.tokens[cursor->next++];

        if (token->kind == TOKEN_OPEN) {
            enter_bracket(cursor);
        } else if (token->kind == TOKEN_CLOSE) {
            leave_or_repeat(cursor, token->count);
        } else if (token->kind == TOKEN_STEP && token->count > 0) {
            for (size_t i = 0; i < cursor->depth; i++)
                cursor->brackets[i].has_frames = true;
            return token;
        }
    }
    return NULL;
}

bool row_next_run(struct row_cursor *cursor, struct run *run)
{
    const struct token *step;

    *run = cursor->pending;
    cursor->pending.frames = 0;
    while ((step = next_step(cursor))) {
        if (run->frames > 0 && step->level != run->level) {
            cursor->pending = (struct run){step->level, step->count};
            break;
        }
        run->level = step->level;
        run->frames += step->count;
    }
    return run->frames > 0;
}

void row_refill_run(struct row_cursor *cursor, struct run *run)
{
    if (run->frames == 0 && !row_next_run(cursor, run))
        *run = (struct run){LEVEL_G, UINT64_MAX};
}

uint64_t row_frames(struct row row)
{
    uint64_t totals[ROW_MAX_DEPTH + 1] = {0};
    size_t depth = 0;

    for (size_t i = 0; i < row.count; i++) {
        const struct token *token = &row.tokens[i];
        uint64_t frames = token->kind == TOKEN_STEP ? token->count : 0;

        if (token->kind == TOKEN_OPEN)
            totals[++depth] = 0;
        if (token->kind == TOKEN_CLOSE && depth > 0 &&
            __builtin_mul_overflow(totals[depth--], token->count, &frames))
            frames = UINT64_MAX;
        if (__builtin_add_overflow(totals[depth], frames, &totals[depth]))
            totals[depth] = UINT64_MAX;
    }
    return totals[0];
}

size_t row_group_count(struct row row)
{
    size_t count = row.count > 0;

    for (size_t i = 0; i < row.count; i++)
        count += row.tokens[i].kind == TOKEN_BAR;
    return count;
}

struct row row_strip(struct row row, struct token *tokens)
{
    size_t opened_at[ROW_MAX_DEPTH] = {0};
    size_t depth = 0;
    size_t count = 0;

    for (size_t i = 0; i < row.count; i++) {
        struct token token = row.tokens[i];

        if (token.kind == TOKEN_OPEN) {
            opened_at[depth++] = count;
            if (row.tokens[row_closing_bracket(row, i)].count != 1)
                tokens[count++] = token;
        } else if (token.kind == TOKEN_CLOSE && depth > 0) {
            size_t open = opened_at[--depth];

            if (token.count == 0 || (token.count > 1 && count == open + 1))
                count = open;
            else if (token.count > 1)
                tokens[count++] = token;
        } else if (token.kind == TOKEN_STEP && token.count > 0) {
            tokens[count++] = token;
        }
    }
    return (struct row){tokens, count};
}

struct row row_reverse(struct row row, struct token *tokens)
{
    for (size_t i = 0; i < row.count; i++) {
        struct token token = row.tokens[i];

        if (token.kind == TOKEN_OPEN)
            token = row.tokens[row_closing_bracket(row, i)];
        else if (token.kind == TOKEN_CLOSE)
            token = (struct token){.kind = TOKEN_OPEN};
        tokens[row.count - 1 - i] = token;
    }
    return (struct row){tokens, row.count};
}

bool row_is_at_rest(struct row row)
{
    for (size_t i = 0; i < row.count; i++)
        if (row.tokens[i].kind == TOKEN_STEP && row.tokens[i].level != LEVEL_G)
            return false;
    return true;
}

static bool written_alike(struct row a, struct row b)
{
    if (a.count != b.count)
        return false;
    for (size_t i = 0; i < a.count; i++)
        if (a.tokens[i].kind != b.tokens[i].kind || a.tokens[i].level != b.tokens[i].level ||
            a.tokens[i].count != b.tokens[i].count)
            return false;
    return true;
}

/* A last run at G is the same as none. */
static bool next_run_before_rest(struct row_cursor *cursor, struct run *run)
{
    return row_next_run(cursor, run) && (run->level != LEVEL_G || cursor->pending.frames > 0);
}

bool rows_drive_alike(struct row a, struct row b)
{
    /* Nested repeats reach millions of runs, so do not walk them without need. */
    if (written_alike(a, b) || (row_is_at_rest(a) && row_is_at_rest(b)))
        return true;

    struct row_cursor in_a = {.row = a};
    struct row_cursor in_b = {.row = b};
    for (;;) {
        struct run of_a;
        struct run of_b;
        bool a_goes_on = next_run_before_rest(&in_a, &of_a);
        bool b_goes_on = next_run_before_rest(&in_b, &of_b);

        if (!a_goes_on || !b_goes_on)
            return a_goes_on == b_goes_on;
        if (of_a.level != of_b.level || of_a.frames != of_b.frames)
            return false;
    }
}

void row_format(struct buffer *out, struct row row)
{
    for (size_t i = 0; i < row.count; i++) {
        const struct token *token = &row.tokens[i];

        if (i > 0 && token->kind != TOKEN_CLOSE && token[-1].kind != TOKEN_OPEN)
            buffer_put(out, ' ');
        if (token->kind == TOKEN_STEP)
            buffer_put(out, (uint8_t)LEVEL_LETTERS[token->level]);
        else
            buffer_puts(out, token->kind == TOKEN_CLOSE  ? ")x"
                             : token->kind == TOKEN_OPEN ? "("
                                                         : "|");
        if (token->name)
            buffer_printf(out, "$%s", token->name);
        else if (token->kind == TOKEN_STEP || token->kind == TOKEN_CLOSE)
            buffer_printf(out, "%u", token->count);
    }
}
