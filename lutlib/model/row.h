/* A row as written: a timeline of steps, with repeats and group bars. */
#ifndef LUTLIB_MODEL_ROW_H
#define LUTLIB_MODEL_ROW_H

#include "lutlib/base/buffer.h"

#define ROW_MAX_TOKENS 20000
#define ROW_MAX_DEPTH 16
#define ROW_MAX_COUNT 1000000000U /* of one step or repeat */

enum level {
    LEVEL_G, /* 0 V; on the vcom row, the DC level */
    LEVEL_H, /* drives to black */
    LEVEL_L, /* drives to white */
    LEVEL_R, /* the second positive rail */
    LEVEL_Z, /* floating */
    LEVEL_X, /* a code that the datasheet forbids */
    LEVEL_COUNT,
};

#define LEVEL_LETTERS "GHLRZX"

enum token_kind {
    TOKEN_STEP,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_BAR, /* only outside brackets */
};

struct token {
    enum token_kind kind;
    enum level level;
    uint32_t count;   /* a step's frames, or how often the bracket that closes here runs */
    uint32_t time_us; /* a step given as a time, until the compiler counts its frames */
    struct place place;
    bool fills;       /* G*: the compiler counts its frames */
    bool exact;       /* a time that arithmetic gave, which may not be rounded */
    const char *name; /* the let to write in place of `count`, or NULL */
};

/* Brackets are balanced and nest no deeper than ROW_MAX_DEPTH. The tokens are borrowed. */
struct row {
    const struct token *tokens;
    size_t count;
};

/* Frames at one level. */
struct run {
    enum level level;
    uint64_t frames;
};

/* Walks a row's runs without expanding its repeats in memory. Start with {.row = row}. */
struct row_cursor {
    struct row row;
    size_t next;
    size_t depth;
    struct {
        size_t start;
        uint32_t done;
        bool has_frames;
    } brackets[ROW_MAX_DEPTH];
    struct run pending;
};

/* The next run, never empty and never of the level before it. False at the end. */
bool row_next_run(struct row_cursor *cursor, struct run *run);

/* Replaces a run that has no frames left with the next. After the last comes G without end. */
void row_refill_run(struct row_cursor *cursor, struct run *run);

/* Saturates at UINT64_MAX. */
uint64_t row_frames(struct row row);

size_t row_group_count(struct row row);

/* The same drive without bars, dormant data or brackets that run once. Needs row.count tokens. */
struct row row_strip(struct row row, struct token *tokens);

/* The same steps from last to first. Needs row.count tokens, other than the row's own. */
struct row row_reverse(struct row row, struct token *tokens);

/* Whether no step has a level other than G. */
bool row_is_at_rest(struct row row);

/* The index of the bracket that closes the one at `open`. */
size_t row_closing_bracket(struct row row, size_t open);

/* Whether both drive the same, frame for frame. A row that has ended rests at G. */
bool rows_drive_alike(struct row a, struct row b);

/* "L10 | (H8 G1 L8 G1)x3 | H10" */
void row_format(struct buffer *out, struct row row);

#endif
