/* UC8175 p16 and p33-34, UC8253 p22 and p44, SSD1683 p14. */
#include "programmer/sim/table.h"

#include <string.h>

#include "programmer/sim/panel.h"

enum {
    PHASES = 4,
    STOP_AT_ONCE = 0xff,
};

struct group {
    uint8_t levels[PHASES];
    uint8_t frames[PHASES];
    uint8_t half_runs[2];
    uint8_t runs;
};

/* Walks through a table a phase at a time. */
struct cursor {
    struct sim_table table;
    unsigned gates_on;
    size_t groups_read;
    struct group group;
    unsigned run;
    unsigned half_run;
    unsigned phase; /* the next */
    bool stopped;
    unsigned level;
    unsigned frames; /* left at that level */
};

static struct group read_group(const uint8_t *bytes, size_t group_bytes)
{
    bool is_long = group_bytes == SIM_LONG_GROUP_BYTES;
    struct group group = {.runs = bytes[is_long ? 0 : 5]};

    for (unsigned phase = 0; phase < PHASES; phase++) {
        uint8_t byte = bytes[1 + phase];

        group.levels[phase] = (uint8_t)(is_long ? byte >> 6 : sim_bits(bytes[0], 6 - 2 * phase, 2));
        group.half_runs[phase / 2] = is_long ? bytes[5 + phase / 2] : 1;
        group.frames[phase] = group.half_runs[phase / 2] == 0 ? 0 : is_long ? byte & 0x3f : byte;
    }
    return group;
}

static bool is_idle(const struct group *group)
{
    const uint8_t *frames = group->frames;

    return group->runs == 0 || (frames[0] | frames[1] | frames[2] | frames[3]) == 0;
}

static void share_levels(const struct sim_player *player, struct cursor *cursor, size_t index)
{
    bool by_halves = player->group_bytes == SIM_LONG_GROUP_BYTES;
    struct group white =
        read_group(&player->white[index * player->group_bytes], player->group_bytes);

    for (unsigned phase = 0; phase < PHASES; phase++)
        if (cursor->gates_on >> (by_halves ? 2 * index + phase / 2 : index) & 1)
            cursor->group.levels[phase] = white.levels[phase];
}

static bool next_group(const struct sim_player *player, struct cursor *cursor)
{
    while (cursor->groups_read < cursor->table.length / player->group_bytes) {
        size_t index = cursor->groups_read++;
        const uint8_t *bytes = &cursor->table.bytes[index * player->group_bytes];

        cursor->group = read_group(bytes, player->group_bytes);
        cursor->run = 0;
        cursor->stopped = cursor->table.can_stop && bytes[0] == STOP_AT_ONCE;
        if (cursor->stopped || (is_idle(&cursor->group) && !player->skips_idle_groups))
            break;
        share_levels(player, cursor, index);
        if (!is_idle(&cursor->group))
            return true;
    }
    cursor->table.length = 0;
    cursor->group.runs = 0;
    return false;
}

static void take_phase(struct cursor *cursor)
{
    unsigned phase = cursor->phase++;

    cursor->level = cursor->group.levels[phase];
    cursor->frames = cursor->group.frames[phase];
    if (phase % 2 == 0)
        return;
    if (++cursor->half_run < cursor->group.half_runs[phase / 2]) {
        cursor->phase -= 2;
        return;
    }
    cursor->half_run = 0;
    cursor->run += cursor->phase / PHASES;
    cursor->phase %= PHASES;
}

/* False at the table's end, after which it rests at 0 V. */
static bool has_frames(const struct sim_player *player, struct cursor *cursor)
{
    while (cursor->frames == 0) {
        if (cursor->run >= cursor->group.runs && !next_group(player, cursor)) {
            cursor->level = SIM_LEVEL_GROUND;
            return false;
        }
        take_phase(cursor);
    }
    return true;
}

static struct sim_stroke step(const struct sim_player *player, unsigned source, unsigned vcom,
                              unsigned frames)
{
    bool floats =
        vcom == SIM_LEVEL_THIRD || (source == SIM_LEVEL_THIRD && player->third_level_floats);

    return sim_stroke(floats ? 0 : player->level_mv[source] - player->level_mv[vcom],
                      source == SIM_LEVEL_THIRD, frames * player->frame_ticks);
}

struct sim_stroke sim_table_play(const struct sim_player *player, struct sim_table table)
{
    struct cursor source = {.table = table, .gates_on = player->gates_on};
    struct cursor vcom = {.table = player->vcom};
    struct sim_stroke whole = sim_stroke_none();

    for (;;) {
        bool source_runs = has_frames(player, &source);
        bool vcom_runs = has_frames(player, &vcom);
        unsigned frames = source_runs && vcom_runs ? MIN(source.frames, vcom.frames)
                                                   : source.frames + vcom.frames;

        if (source.stopped || vcom.stopped)
            return whole;
        if (frames == 0 || (!vcom_runs && player->ends_with_vcom))
            return sim_stroke_then(
                whole, step(player, SIM_LEVEL_GROUND, SIM_LEVEL_GROUND, player->trailing_frames));
        whole = sim_stroke_then(whole, step(player, source.level, vcom.level, frames));
        source.frames -= source_runs ? frames : 0;
        vcom.frames -= vcom_runs ? frames : 0;
    }
}

void sim_table_put_group(uint8_t *group, size_t group_bytes, uint8_t levels, uint8_t frames)
{
    uint8_t first = (uint8_t)((levels & 0xc0) | frames);
    uint8_t second = (uint8_t)((levels << 2 & 0xc0) | frames);

    if (group_bytes == SIM_LONG_GROUP_BYTES)
        memcpy(group, (const uint8_t[]){1, first, second, 0, 0, 1, 1}, group_bytes);
    else
        memcpy(group, (const uint8_t[]){levels, frames, frames, 0, 0, 1}, group_bytes);
}
