/* Plays the LUT registers: UC8175 p16-20 and p33-34, UC8151D p17-20 and p33-34. */
#include "programmer/sim/uc/uc.h"

enum level {
    LEVEL_GROUND,
    LEVEL_HIGH,
    LEVEL_LOW,
    LEVEL_THIRD, /* VDHR on a UC8151's source, otherwise floating */
};

enum {
    PHASES = 4,
    GROUP_RUNS_AT = 5,
    STOP_AT_ONCE = 0xff,
    TRAILING_FRAMES = 2,
    HIGHEST_SOURCE_CODE = 0x2b,
};

/* Walks through a table a phase at a time. */
struct cursor {
    const uint8_t *group;
    const uint8_t *end;
    const uint8_t *shared; /* the same group of the table that drives while all gates are on */
    unsigned gates_on;     /* a bit for this group and each later one */
    bool can_stop;         /* a level byte of FF ends the refresh */
    bool stopped;
    unsigned run;
    unsigned phase;
    unsigned level;
    unsigned frames; /* left at that level */
};

static bool is_three_colour(const struct sim_panel *panel)
{
    return sim_is(panel, SIM_UC_8151) &&
           !(panel->logic.registers[SIM_UC_PSR][0] & SIM_UC_PSR_BLACK_WHITE);
}

size_t sim_uc_table_bytes(const struct sim_panel *panel, enum sim_uc_table table)
{
    if (table == SIM_UC_TABLE_NONE || (table == SIM_UC_TABLE_WW && is_three_colour(panel)))
        return 0;
    if (sim_is(panel, SIM_UC8175))
        return table == SIM_UC_TABLE_WHITE || table == SIM_UC_TABLE_BLACK ? 42 : 0;
    if (sim_is(panel, SIM_UC8151C))
        return 42;
    return is_three_colour(panel) && (table == SIM_UC_TABLE_VCOM || table == SIM_UC_TABLE_RED) ? 60
                                                                                               : 36;
}

/* UC8175 p17, UC8151D p16, UC8151C p16. */
unsigned sim_uc_gates_on(const struct sim_panel *panel)
{
    if (sim_is(panel, SIM_UC8151C))
        return sim_bits(panel->logic.lut[SIM_UC_TABLE_VCOM][SIM_UC8151C_GATES_ON_AT], 0, 7);
    return sim_bits(panel->logic.registers[SIM_UC_LUTOPT][0], 0, sim_is(panel, SIM_UC8175) ? 7 : 6);
}

/* With all gates on no pixel gets its own drive. The model gives each the levels of a white one. */
static struct cursor cursor_on(const struct sim_panel *panel, enum sim_uc_table table)
{
    const uint8_t *bytes = panel->logic.lut[table == SIM_UC_TABLE_NONE ? 0 : table];
    bool has_own_white = sim_is(panel, SIM_UC_8151) && !is_three_colour(panel);

    return (struct cursor){
        .group = bytes,
        .end = bytes + sim_uc_table_bytes(panel, table),
        .shared = panel->logic.lut[has_own_white ? SIM_UC_TABLE_WW : SIM_UC_TABLE_WHITE],
        .gates_on = table == SIM_UC_TABLE_VCOM ? 0 : sim_uc_gates_on(panel),
        .can_stop =
            sim_is(panel, SIM_UC8175) || (sim_is(panel, SIM_UC8151D) && table == SIM_UC_TABLE_VCOM),
    };
}

static bool ends_table(const uint8_t *group)
{
    return group[GROUP_RUNS_AT] == 0 || (group[1] | group[2] | group[3] | group[4]) == 0;
}

/* False at the table's end, after which it rests at 0 V. */
static bool has_frames(struct cursor *cursor)
{
    while (cursor->frames == 0) {
        const uint8_t *group = cursor->group;

        cursor->stopped = group < cursor->end && cursor->can_stop && group[0] == STOP_AT_ONCE;
        if (group == cursor->end || cursor->stopped || ends_table(group)) {
            cursor->level = LEVEL_GROUND;
            return false;
        }
        cursor->level =
            sim_bits(cursor->gates_on & 1 ? cursor->shared[0] : group[0], 6 - 2 * cursor->phase, 2);
        cursor->frames = group[1 + cursor->phase];
        cursor->phase = (cursor->phase + 1) % PHASES;
        if (cursor->phase == 0 && ++cursor->run == group[GROUP_RUNS_AT]) {
            cursor->run = 0;
            cursor->group += SIM_UC_GROUP_BYTES;
            cursor->shared += SIM_UC_GROUP_BYTES;
            cursor->gates_on >>= 1;
        }
    }
    return true;
}

/* UC8175 p12, UC8151D p12-13, UC8151C p12-13. */
static int32_t level_mv(const struct sim_panel *panel, unsigned level)
{
    int32_t code = MIN(panel->logic.registers[SIM_UC_PWR][1 + level] & 0x3f, HIGHEST_SOURCE_CODE);
    int32_t base_mv = sim_is(panel, SIM_UC8151D) && level != LEVEL_THIRD ? 6400 : 2400;

    if (level == LEVEL_GROUND)
        return 0;
    return (base_mv + 200 * code) * (level == LEVEL_LOW ? -1 : 1);
}

void sim_uc_read_rails(const struct sim_panel *panel, int32_t *high_mv, int32_t *low_mv)
{
    *high_mv = level_mv(panel, LEVEL_HIGH);
    *low_mv = level_mv(panel, LEVEL_LOW);
}

/* UC8175 p17, UC8151D p17. The UC8151 leaves M = 0 and N = 0 undefined; the model takes 1. */
static uint64_t frame_ticks(const struct sim_panel *panel)
{
    static const uint8_t uc8151_hz[7][7] = {
        {29, 14, 10, 7, 6, 5, 4},       {57, 29, 19, 14, 11, 10, 8},
        {86, 43, 29, 21, 17, 14, 12},   {114, 57, 38, 29, 23, 19, 16},
        {150, 72, 48, 36, 29, 24, 20},  {171, 86, 57, 43, 34, 29, 24},
        {200, 100, 67, 50, 40, 33, 29},
    };
    unsigned code = panel->logic.registers[SIM_UC_PLL][0] & 0x3f;

    if (sim_is(panel, SIM_UC8175))
        return 2 * SIM_SECOND / 5 / (MIN(code, 0x27) + 1);
    return SIM_SECOND / uc8151_hz[MAX(code >> 3, 1) - 1][MAX(code & 7, 1) - 1];
}

static struct sim_stroke step(const struct sim_panel *panel, unsigned source, unsigned vcom,
                              unsigned frames)
{
    bool floats = vcom == LEVEL_THIRD || (source == LEVEL_THIRD && sim_is(panel, SIM_UC8175));

    return sim_stroke(floats ? 0 : level_mv(panel, source) - level_mv(panel, vcom),
                      source == LEVEL_THIRD, frames * frame_ticks(panel));
}

static struct sim_stroke play(const struct sim_panel *panel, enum sim_uc_table table)
{
    struct cursor source = cursor_on(panel, table);
    struct cursor vcom = cursor_on(panel, SIM_UC_TABLE_VCOM);
    struct sim_stroke whole = sim_stroke_none();

    for (;;) {
        bool source_runs = has_frames(&source);
        bool vcom_runs = has_frames(&vcom);
        unsigned frames = source_runs && vcom_runs ? MIN(source.frames, vcom.frames)
                                                   : source.frames + vcom.frames;

        if (source.stopped || vcom.stopped)
            return whole;
        if (frames == 0 || (!vcom_runs && sim_has_habit(panel, SIM_VCOM_TABLE_ENDS)))
            return sim_stroke_then(whole, step(panel, LEVEL_GROUND, LEVEL_GROUND, TRAILING_FRAMES));
        whole = sim_stroke_then(whole, step(panel, source.level, vcom.level, frames));
        source.frames -= source_runs ? frames : 0;
        vcom.frames -= vcom_runs ? frames : 0;
    }
}

/* The data polarity, DDX: p20 of each datasheet. In black and white the UC8151C ignores DDX1. */
static enum sim_uc_table table_for(const struct sim_panel *panel, unsigned old, unsigned new)
{
    unsigned white = sim_bits(panel->logic.registers[SIM_UC_CDI][0], 4, 1);
    unsigned ddx1 = sim_bits(panel->logic.registers[SIM_UC_CDI][0], 5, 1);

    if (is_three_colour(panel))
        return new != ddx1    ? SIM_UC_TABLE_RED
               : old == white ? SIM_UC_TABLE_WHITE
                              : SIM_UC_TABLE_BLACK;
    if (sim_is(panel, SIM_UC8175) && ddx1 && old == new)
        return SIM_UC_TABLE_NONE;
    if (sim_is(panel, SIM_UC8175))
        return new == white ? SIM_UC_TABLE_WHITE : SIM_UC_TABLE_BLACK;
    if ((ddx1 && sim_is(panel, SIM_UC8151D)) || old != new)
        return new == white ? SIM_UC_TABLE_BW : SIM_UC_TABLE_WB;
    return new == white ? SIM_UC_TABLE_WW : SIM_UC_TABLE_BB;
}

void sim_uc_read_luts(const struct sim_panel *panel, struct sim_stroke strokes[SIM_STROKES])
{
    for (unsigned pair = 0; pair < SIM_STROKES; pair++)
        strokes[pair] = play(panel, table_for(panel, pair / 2, pair % 2));
}
