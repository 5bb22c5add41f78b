/* The arrays of a source file that could be a waveform for one controller. */
#ifndef FORMATS_IMPORT_CANDIDATES_H
#define FORMATS_IMPORT_CANDIDATES_H

#include "formats/import/source/arrays.h"
#include "formats/import/uc_names.h"
#include "lutlib/model/controller.h"

#define CANDIDATES_MAX 1024
#define LUT_WORDS "lut wave waves waveform waveforms wf ws"

enum candidate_kind {
    CANDIDATE_JOINED,       /* one array is the LUT */
    CANDIDATE_TABLES,       /* an array for each table */
    CANDIDATE_STREAM,       /* see stream.h */
    CANDIDATE_COMMAND_LIST, /* rows of an opcode and an array's name, or its data */
    CANDIDATE_OTP,
};

/* An array, or some of its bytes. */
struct piece {
    const struct array *array; /* NULL if there is none */
    size_t start;
    size_t length;
    const char *matched_by; /* for the user; NULL for a table that is neither found nor waived */
    bool is_assigned;       /* by the user */
};

struct candidate {
    enum candidate_kind kind;
    struct piece whole; /* of tables, the first in the file */
    struct piece tables[UC_TABLE_COUNT];
    const char *stem;
    bool is_exact;    /* in size */
    bool is_doubtful; /* counts only where there is nothing better */
    bool is_chosen;   /* by name */
};

struct search {
    struct source *source;
    const struct controller *controller;
    bool for_otp;
    struct buffer found;   /* struct candidate, in the file's order */
    bool takes_any_length; /* of an array that is named or sent like a LUT */
};

bool candidates_find(struct search *search, struct error *error);
size_t candidates_count(const struct search *search);
struct candidate *candidate_at(const struct search *search, size_t index);

/* What the array is if the user names it, whatever its size. */
struct candidate candidate_of(const struct search *search, struct piece piece);

bool candidate_has(const struct candidate *candidate, const struct array *array);

struct piece piece_of(const struct array *array);

/* Which of several tables the piece is; also sets its `matched_by`. `stem` may be NULL. */
enum uc_table piece_table(struct piece *piece, struct buffer *stem);

#endif
