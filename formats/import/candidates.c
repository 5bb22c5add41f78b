#include "formats/import/candidates.h"

#include <string.h>

#include "formats/bytes/guess_controller.h"
#include "formats/import/name_words.h"
#include "formats/import/stream.h"
#include "lutlib/otp/otp.h"
#include "formats/import/sends.h"

#define COMMAND_LIST_WORDS "commands cmds"
#define LONGEST_ROW_OF_A_LUT 12
#define LONGEST_TABLE 128
#define FEWEST_ITEMS 4
#define SHORTEST_LUT 15

size_t candidates_count(const struct search *search)
{
    return ITEM_COUNT(search->found, struct candidate);
}

struct candidate *candidate_at(const struct search *search, size_t index)
{
    return ITEMS(search->found, struct candidate) + index;
}

struct piece piece_of(const struct array *array)
{
    return (struct piece){.array = array, .length = array->length};
}

static const uint8_t *bytes_of(struct piece piece)
{
    return piece.array->problem ? NULL : piece.array->bytes + piece.start;
}

/* The rows of one array belong together, whatever words its name has. */
static void put_stem_of_any_table(const struct array *array, struct buffer *stem)
{
    if (!strchr(array->name, '[') || lexeme_is(array->declared, array->name)) {
        uc_stem_of_any_table(array->name, stem);
        return;
    }
    buffer_truncate(stem, 0);
    buffer_printf(stem, "%.*s[]", LEXEME_TEXT(array->declared));
}

enum uc_table piece_table(struct piece *piece, struct buffer *stem)
{
    struct buffer unwanted = {0};
    const struct array *array = piece->array;

    if (array->opcode != NO_OPCODE) {
        piece->matched_by = "the opcode that it is sent with";
        return uc_table_with_opcode(array->opcode);
    }
    enum uc_table table = uc_table_in_name(array->name, stem ? stem : &unwanted);
    buffer_free(&unwanted);
    piece->matched_by = "its name";

    /* Tables are whole groups, and VCOM's may have two bytes more. One further byte is in front. */
    if (bytes_of(*piece) && piece->length > UC_GROUP_BYTES && piece->length % 2 == 1 &&
        uc_table_with_opcode(*bytes_of(*piece)) != UC_TABLE_NONE) {
        piece->matched_by = "the opcode in its first byte";
        table = uc_table_with_opcode(*bytes_of(*piece));
        if (stem)
            put_stem_of_any_table(array, stem);
    }
    return table;
}

static bool is_command_list(const struct layout *layout, const struct array *array)
{
    bool loads_table = false;
    bool has_data = false;

    for (const struct array *row = array + 1; row <= array + array->row_count; row++) {
        if (row->opcode == NO_OPCODE)
            return false;
        has_data |= !row->refers_to;
        loads_table |= layout_find_table(layout, (uint8_t)row->opcode) >= 0;
    }
    return loads_table && array->row_count <= STREAM_MAX_COMMANDS &&
           (has_data || identifier_has_word(array->name, COMMAND_LIST_WORDS));
}

struct candidate candidate_of(const struct search *search, struct piece piece)
{
    const struct layout *layout = search->controller->layout;
    const uint8_t *bytes = bytes_of(piece);
    struct candidate candidate = {.kind = CANDIDATE_JOINED, .whole = piece};
    struct stream stream;

    /* A picture can have the size of an OTP image too. */
    bool has_otp_size = otp_form_of(search->controller, piece.length) != OTP_FORM_NONE;
    if (search->for_otp || (has_otp_size && identifier_has_word(piece.array->name, "otp"))) {
        candidate.kind = CANDIDATE_OTP;
        candidate.is_exact = has_otp_size;
    } else if (is_command_list(layout, piece.array)) {
        candidate.kind = CANDIDATE_COMMAND_LIST;
        candidate.is_exact = true;
    } else {
        candidate.is_exact = fit_is_exact(search->controller, bytes, piece.length);
        if (bytes && stream_parse(search->controller, bytes, piece.length, &stream) &&
            (stream.is_exact || !candidate.is_exact)) {
            candidate.kind = CANDIDATE_STREAM;
            candidate.is_exact = stream.is_exact;
        }
    }
    return candidate;
}

bool candidate_has(const struct candidate *candidate, const struct array *array)
{
    const struct array *whole = candidate->whole.array;

    for (size_t i = 0; i < UC_TABLE_COUNT; i++)
        if (candidate->tables[i].array == array)
            return true;
    for (size_t i = 1; candidate->kind == CANDIDATE_COMMAND_LIST && i <= whole->row_count; i++)
        if (whole[i].refers_to && strcmp(whole[i].refers_to, array->name) == 0)
            return true;
    return whole == array;
}

/* Whether a size that is not exact, or the name, still makes the array worth offering. */
static bool could_be_joined(const struct search *search, const struct array *array)
{
    const struct layout *layout = search->controller->layout;
    size_t size = layout_size(layout);
    size_t most = MAX(size, controller_size_with_tail(search->controller)) + size / 10;
    size_t least =
        search->takes_any_length ? SHORTEST_LUT : size / (layout->table_count == 1 ? 4 : 2);

    if (array->is_spelled_out && array->length < SHORTEST_LUT)
        return false;
    if (array->opcode != NO_OPCODE)
        return layout->table_count == 1 && array->opcode == layout->tables[0].opcode;
    if (identifier_has_word(array->name, LUT_WORDS))
        return array->problem || (array->length >= least && array->length <= STREAM_MAX_BYTES);
    if (search->takes_any_length && array->listed >= SHORTEST_LUT && layout->table_count == 1 &&
        sends_with(search->source, array, layout->tables[0].opcode))
        return true;
    if (!array->problem && stream_seems_broken(layout, array->bytes, array->length))
        return true;
    return layout->table_count == 1 && array->length >= size - size / 10 && array->length <= most;
}

static void add_table(struct search *search, struct piece piece, enum uc_table table,
                      const char *stem)
{
    struct candidate set = {.kind = CANDIDATE_TABLES, .whole = piece, .is_doubtful = true};

    for (size_t i = candidates_count(search); i-- > 0;) {
        struct candidate *older = candidate_at(search, i);

        if (older->kind != CANDIDATE_TABLES || strcmp(older->stem, stem) != 0 ||
            strcmp(older->whole.array->scope, piece.array->scope) != 0)
            continue;
        older->is_doubtful = set.is_doubtful = false;
        if (older->tables[table].array)
            break; /* the same table again starts another waveform */
        older->tables[table] = piece;
        return;
    }
    set.tables[table] = piece;
    set.stem = source_copy_text(search->source, stem, strlen(stem));
    buffer_append(&search->found, &set, sizeof(set));
}

static bool take_as_table(struct search *search, struct piece piece)
{
    struct buffer stem = {0};

    if (search->for_otp || search->controller->layout->table_count == 1 ||
        piece.length > LONGEST_TABLE || (piece.length < UC_GROUP_BYTES && !piece.array->problem))
        return false;
    enum uc_table table = piece_table(&piece, &stem);
    if (table != UC_TABLE_NONE)
        add_table(search, piece, table, buffer_text(&stem));
    buffer_free(&stem);
    return table != UC_TABLE_NONE;
}

static void consider(struct search *search, const struct array *array)
{
    struct candidate candidate = candidate_of(search, piece_of(array));

    source_spend(search->source, array->length / 16);
    if (candidate.kind == CANDIDATE_JOINED && !candidate.is_exact &&
        take_as_table(search, candidate.whole))
        return;
    if (array->is_alias || array->is_index ||
        (array->is_spelled_out && !could_be_joined(search, array)))
        return;
    candidate.is_doubtful =
        array->problem ? array->length < FEWEST_ITEMS && array->row_count == 0 : array->listed <= 1;
    candidate.is_doubtful |= array->is_copy;
    if (candidate.is_exact || candidate.kind == CANDIDATE_STREAM ||
        (!search->for_otp && could_be_joined(search, array)))
        buffer_append(&search->found, &candidate, sizeof(candidate));
}

/* waves[3][153] is three LUTs, but wave[7][6] is one table. */
static bool rows_stand_alone(const struct search *search, const struct array *table)
{
    return table->row_count > 0 && !candidate_of(search, piece_of(table)).is_exact &&
           (table[1].length > LONGEST_ROW_OF_A_LUT || table[1].problem);
}

static bool is_in_command_list(struct search *search, size_t lists, const struct array *array)
{
    for (size_t i = 0; i < lists && source_spend(search->source, 1); i++)
        if (candidate_has(candidate_at(search, i), array))
            return true;
    return false;
}

/* A second name for each table of a set is no second waveform. */
static bool has_only_aliases(const struct candidate *set)
{
    for (size_t i = 0; i < UC_TABLE_COUNT; i++)
        if (set->tables[i].array && !set->tables[i].array->is_alias)
            return false;
    return set->kind == CANDIDATE_TABLES;
}

/* What a header holds counts only where the file has nothing of its own. */
static void weed_out(struct search *search)
{
    size_t kept = 0;

    for (size_t i = 0; i < candidates_count(search); i++) {
        struct candidate candidate = *candidate_at(search, i);

        candidate.is_doubtful |= candidate.whole.array->declared->in_header;
        if (!has_only_aliases(&candidate))
            *candidate_at(search, kept++) = candidate;
    }
    buffer_truncate(&search->found, kept * sizeof(struct candidate));
}

static void judge_sets(struct search *search)
{
    const struct layout *layout = search->controller->layout;

    for (size_t i = 0; i < candidates_count(search); i++) {
        struct candidate *set = candidate_at(search, i);
        size_t matching = 0;

        for (enum uc_table table = 0; table < UC_TABLE_BORDER; table++)
            matching += (set->tables[table].array != NULL) ==
                        (layout_find_table(layout, uc_table_opcode(table)) >= 0);
        if (set->kind == CANDIDATE_TABLES)
            set->is_exact = matching == UC_TABLE_BORDER;
    }
}

bool candidates_find(struct search *search, struct error *error)
{
    const struct array *end = arrays_end(search->source);

    for (const struct array *array = arrays_begin(search->source); array < end; array++)
        if (!search->for_otp && is_command_list(search->controller->layout, array))
            consider(search, array);

    size_t lists = candidates_count(search);
    for (const struct array *array = arrays_begin(search->source); array < end; array++) {
        if (candidates_count(search) > CANDIDATES_MAX)
            return FAIL_AT(error, array->place,
                           "more than %d arrays could be LUTs; copy yours into a file of its own",
                           CANDIDATES_MAX);
        if (!array->is_part && rows_stand_alone(search, array))
            continue;
        if (!array->is_part && !array->refers_to && !is_in_command_list(search, lists, array))
            consider(search, array);
        array += array->row_count;
    }
    weed_out(search);
    judge_sets(search);
    return buffer_check(&search->found, error) && source_check(search->source, error);
}
