/*
 * A block is some settings and then five tables in a row. Each table is groups that run, followed
 * by zeros, and all five last nearly as long. With six settings and tables of two groups:
 *
 *     3c 00 21 21 03 12 | 00 1e 1e 00 00 01  00 00 00 00 00 00 | 60 1e 1e 00 00 01  00 00 ...
 *
 * Read a group early, the second table would start with zeros; a group late, the first would. Read
 * out of step, a repeat count becomes a level with no frames. So few places look like a block, and
 * a layout is a first place and a stride that hit one for every band in use.
 */
#include "lutlib/otp/search.h"

#include <string.h>

#include "lutlib/otp/selection.h"

#define GROUP_BYTES 6
#define GROUP_RUNS_AT 5
#define STOP_LEVELS 0xff

/* One block of a real UC8176 has tables of 190 and 195 frames. */
#define MOST_SPREAD_PERCENT 5

/* The tables' lengths, and where five such tables look like a block's. */
struct shape {
    uint16_t lengths[LUT_MAX_TABLES];
    size_t span;
    bool is_block[OTP_MAX_BANK_BYTES];
};

struct answer {
    uint16_t lengths[LUT_MAX_TABLES];
    size_t first; /* of the first block's first table */
    size_t stride;
};

struct search {
    struct bank bank;
    size_t bands;
    size_t end; /* of the room for blocks */
    struct answer answers[2];
    size_t answer_count;
};

const struct otp_map *otp_map_to_search(const struct controller *controller)
{
    const struct otp_map *map = controller->otp ? controller->otp : controller->otp_outline;

    return map && !map->layout.given ? map : NULL;
}

int32_t otp_table_frames(const uint8_t *table, size_t length)
{
    static const uint8_t zeros[GROUP_BYTES];
    int32_t total = 0;
    bool has_ended = false;

    for (const uint8_t *group = table; group + GROUP_BYTES <= table + length;
         group += GROUP_BYTES) {
        int32_t frames = (group[1] + group[2] + group[3] + group[4]) * group[GROUP_RUNS_AT];

        if (memcmp(group, zeros, GROUP_BYTES) == 0)
            has_ended = true;
        else if (has_ended || frames == 0 || group[0] == STOP_LEVELS)
            return -1;
        total += frames;
    }
    return total;
}

bool otp_block_has_tables(const struct otp_layout *layout, const uint8_t *block)
{
    bool runs = false;

    for (size_t i = 0; i < LUT_MAX_TABLES; i++) {
        int32_t frames =
            otp_table_frames(block + layout->tables[i].offset, layout->tables[i].length);

        if (frames < 0)
            return false;
        runs |= frames > 0;
    }
    return runs;
}

static bool looks_like_block(const uint8_t *tables, const struct shape *shape)
{
    int32_t least = INT32_MAX;
    int32_t most = 0;

    for (size_t i = 0; i < LUT_MAX_TABLES; tables += shape->lengths[i++]) {
        int32_t frames = otp_table_frames(tables, shape->lengths[i]);

        if (frames <= 0)
            return false;
        least = MIN(least, frames);
        most = MAX(most, frames);
    }
    return (most - least) * 100 <= most * MOST_SPREAD_PERCENT;
}

static bool has_block_within(const struct shape *shape, size_t from, size_t to)
{
    for (size_t at = from; at + shape->span <= to; at++)
        if (shape->is_block[at])
            return true;
    return false;
}

/* Factories fill blocks that no boundary selects, so every other block would pass for a layout. */
static bool explains_bands(const struct search *search, const struct shape *shape, size_t first,
                           size_t stride)
{
    size_t explained = header_size(search->bank.map);

    for (size_t band = 0; band < search->bands; band++) {
        size_t at = first + band * stride;

        if (at >= search->end || !shape->is_block[at] || has_block_within(shape, explained, at))
            return false;
        explained = at + shape->span;
    }
    return true;
}

static void try_answer(struct search *search, const struct shape *shape, size_t first,
                       size_t stride)
{
    struct answer answer = {.first = first, .stride = stride};

    if (!explains_bands(search, shape, first, stride))
        return;
    memcpy(answer.lengths, shape->lengths, sizeof(answer.lengths));
    if (search->answer_count < ARRAY_SIZE(search->answers))
        search->answers[search->answer_count] = answer;
    search->answer_count++;
}

/* A table is stored as long as its register, or with only `most_groups` unless that is 0. */
static void make_shape(struct shape *shape, const struct layout *lut, unsigned most_groups)
{
    memset(shape, 0, sizeof(*shape));
    for (size_t i = 0; i < LUT_MAX_TABLES; i++) {
        bool is_cut = most_groups > 0 && lut->tables[i].groups > most_groups;

        shape->lengths[i] = is_cut ? (uint16_t)(most_groups * GROUP_BYTES) : lut->tables[i].length;
        shape->span += shape->lengths[i];
    }
}

static void try_shape(struct search *search, struct shape *shape)
{
    /* A lone band shows no stride, and needs none. */
    size_t most_stride = search->bands > 1 ? OTP_MAX_BLOCK_BYTES : shape->span;

    for (size_t at = header_size(search->bank.map); at + shape->span <= search->end; at++)
        shape->is_block[at] = looks_like_block(search->bank.bytes + at, shape);
    for (size_t first = 0; first < search->end; first++)
        for (size_t stride = shape->span; shape->is_block[first] && stride <= most_stride; stride++)
            try_answer(search, shape, first, stride);
}

/* How many bytes before the tables belong to a block: as far back as the first has any data. */
static size_t count_settings(const struct search *search, const struct answer *answer, size_t span)
{
    const struct otp_map *map = search->bank.map;
    size_t room = (search->bands > 1 ? answer->stride : OTP_MAX_BLOCK_BYTES) - span;
    size_t count = MIN(room, answer->first - header_size(map));

    if (map->layout.byte_count > 0)
        return map->layout.byte_count <= count ? map->layout.byte_count : 0;
    while (count > 0 && search->bank.bytes[answer->first - count] == map->blank)
        count--;
    return count;
}

static bool take_answer(const struct search *search, struct otp_layout *layout, struct error *error)
{
    const struct answer *answer = &search->answers[0];
    size_t span = 0;

    for (size_t i = 0; i < LUT_MAX_TABLES; i++)
        span += answer->lengths[i];

    size_t at = count_settings(search, answer, span);
    if (at == 0)
        return FAIL(error, STATUS_INVALID,
                    "the tables at 0x%03zx have no settings before them, unlike any known chip's",
                    answer->first);
    *layout = search->bank.map->layout;
    layout->given = true;
    layout->slot_count = (uint8_t)search->bands;
    layout->start = (uint16_t)(answer->first - at);
    layout->stride = (uint16_t)(search->bands > 1 ? answer->stride : at + span);
    for (size_t i = 0; i < LUT_MAX_TABLES; at += answer->lengths[i++])
        layout->tables[i] = (struct otp_area){(uint16_t)at, answer->lengths[i]};
    if (layout->start + search->bands * layout->stride > search->end)
        return FAIL(error, STATUS_INVALID, "the last block would pass 0x%03zx, where blocks end",
                    search->end);
    return true;
}

bool otp_search(const struct controller *controller, struct bank bank, struct otp_layout *layout,
                struct error *error)
{
    const struct layout *lut = controller->layout;
    const struct otp_map *map = bank.map;
    struct search search = {.bank = bank,
                            .bands = selection_reach(bank),
                            .end = map->maker.length ? map->maker.offset : map->bank_size};
    const struct answer *answers = search.answers;
    struct shape shape;

    if (otp_live_bank(map, bank.bytes, map->bank_size) < 0)
        return FAIL(error, STATUS_INVALID, "no bank has its check code");
    if (selection_has_holes(bank))
        return FAIL(error, STATUS_INVALID, "the temperature boundaries do not rise");
    make_shape(&shape, lut, 0);
    try_shape(&search, &shape);
    if (lut->modes[MODE_DIFFERENTIAL].live_groups > 0) {
        make_shape(&shape, lut, lut->modes[MODE_DIFFERENTIAL].live_groups);
        try_shape(&search, &shape);
    }
    if (search.answer_count == 0)
        return FAIL(error, STATUS_INVALID,
                    "no layout gives five tables of nearly equal length to each of the %zu band%s "
                    "in use",
                    search.bands, PLURAL(search.bands));
    if (search.answer_count > 1)
        return FAIL(error, STATUS_INVALID,
                    "%zu layouts explain every band, such as tables from 0x%03zx with a stride of "
                    "%zu, and from 0x%03zx with %zu",
                    search.answer_count, answers[0].first, answers[0].stride, answers[1].first,
                    answers[1].stride);
    return take_answer(&search, layout, error);
}
