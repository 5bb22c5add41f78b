#include "formats/import/uc_names.h"

#include <string.h>

#include "formats/import/name_words.h"

#define FIRST_OPCODE 0x20

/* From the vaguest to the surest. */
enum spelling {
    BY_COLOUR, /* counts only beside "lut" */
    BY_TRANSITION,
    BY_OPCODE, /* likewise */
    SPELLING_COUNT,
};

static const struct {
    const char *name;
    const char *spellings[SPELLING_COUNT];
} tables[UC_TABLE_COUNT] = {
    {"vcom", {"c", "vcom vcomdc", "20 0x20"}},
    {"ww", {"", "ww w2w", "21 0x21"}},
    {"bw", {"r red", "bw kw b2w k2w", "22 0x22"}},
    {"wb", {"w white", "wb wk w2b w2k", "23 0x23"}},
    {"bb", {"b k black", "bb kk b2b k2k", "24 0x24"}},
    {"border", {"border", "bd", "25 0x25"}},
};

const char *uc_table_name(enum uc_table table)
{
    return tables[table].name;
}

uint8_t uc_table_opcode(enum uc_table table)
{
    return (uint8_t)(FIRST_OPCODE + table);
}

enum uc_table uc_table_with_opcode(int opcode)
{
    return opcode >= FIRST_OPCODE && opcode < FIRST_OPCODE + UC_TABLE_COUNT
               ? (enum uc_table)(opcode - FIRST_OPCODE)
               : UC_TABLE_NONE;
}

static enum uc_table table_spelled(const char *word, enum spelling spelling)
{
    enum uc_table table = 0;

    while (table < UC_TABLE_COUNT && !word_is_among(word, tables[table].spellings[spelling]))
        table++;
    return table;
}

enum uc_table uc_table_called(const char *word)
{
    enum uc_table table = UC_TABLE_NONE;

    for (enum spelling spelling = 0; spelling < SPELLING_COUNT; spelling++)
        table = MIN(table, table_spelled(word, spelling));
    return table;
}

static bool word_is(const struct name_words *words, size_t at, const char *list)
{
    return at < words->count && word_is_among(words->at[at], list);
}

/* The register's number may have an R in front: lut_R20. */
static bool is_beside_lut(const struct name_words *words, size_t at, enum spelling spelling)
{
    bool has_prefix = spelling == BY_OPCODE && word_is(words, at - 1, "r");

    return word_is(words, at - 1 - has_prefix, "lut") ||
           (spelling == BY_COLOUR && word_is(words, at + 1, "lut"));
}

/* In bw_lut_ww, the panel is black and white and the table is ww: what follows "lut" comes first.
 */
static enum uc_table find_table_word(const struct name_words *words, size_t *found)
{
    size_t start = 0;

    while (start < words->count && !word_is(words, start, "lut"))
        start++;
    for (enum spelling spelling = SPELLING_COUNT; spelling-- > 0;) {
        for (size_t i = 0; i < words->count; i++) {
            size_t at = (start + i) % words->count;
            enum uc_table table = table_spelled(words->at[at], spelling);

            if (table != UC_TABLE_NONE &&
                (spelling == BY_TRANSITION || is_beside_lut(words, at, spelling))) {
                *found = at;
                return table;
            }
        }
    }
    return UC_TABLE_NONE;
}

/* Steps over the words that only say the table again: 20_LUTC, 20_vcom0, vcom_DC. */
static size_t end_of_table_words(const struct name_words *words, size_t at)
{
    if (table_spelled(words->at[at], BY_OPCODE) != UC_TABLE_NONE) {
        size_t next = at + 1 + word_is(words, at + 1, "lut");

        if (next < words->count && uc_table_called(words->at[next]) != UC_TABLE_NONE)
            at = next;
    }
    return at + 1 + (word_is(words, at, "vcom") && word_is(words, at + 1, "dc 0"));
}

/* white, to, black becomes w2b. */
static void join_transitions(struct name_words *words)
{
    for (size_t at = 0; at < words->count; at++) {
        if (!word_is(words, at, "white black") || !word_is(words, at + 1, "to 2") ||
            !word_is(words, at + 2, "white black"))
            continue;
        memcpy(words->at[at] + 1, (char[]){'2', *words->at[at + 2], '\0'}, 3);
        words->count -= 2;
        memmove(words->at + at + 1, words->at + at + 3,
                (words->count - at - 1) * sizeof(*words->at));
    }
}

enum uc_table uc_table_in_name(const char *name, struct buffer *stem)
{
    struct name_words words;
    size_t start;

    name_words_split(name, &words);
    join_transitions(&words);
    enum uc_table table = find_table_word(&words, &start);
    if (table == UC_TABLE_NONE)
        return table;

    size_t end = end_of_table_words(&words, start);
    for (size_t i = 0; i < words.count; i++)
        if ((i < start || i >= end) && !word_is(&words, i, "0"))
            buffer_printf(stem, "%s ", words.at[i]);
    return table;
}

void uc_stem_of_any_table(const char *name, struct buffer *stem)
{
    struct name_words words;
    bool names_table = false;

    name_words_split(name, &words);
    join_transitions(&words);
    buffer_truncate(stem, 0);
    for (size_t i = 0; i < words.count; i++)
        names_table |= uc_table_called(words.at[i]) != UC_TABLE_NONE;
    for (size_t i = 0; names_table && i < words.count; i++)
        if (uc_table_called(words.at[i]) == UC_TABLE_NONE && !word_is(&words, i, "0 dc lut r"))
            buffer_printf(stem, "%s ", words.at[i]);
}
