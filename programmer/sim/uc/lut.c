/* Which table a pixel and the border get, and at what voltages: UC8175 p16-20, UC8179 p27-28. */
#include "programmer/sim/uc/uc.h"

enum {
    TRAILING_FRAMES = 2,
    LUTOPT_ENDS_AT_ONCE = 0x80,
};

bool sim_uc_is_three_colour(const struct sim_panel *panel)
{
    return !sim_uc(panel)->has_two_tables &&
           !(panel->logic.registers[SIM_UC_PSR][0] & SIM_UC_PSR_BLACK_WHITE);
}

size_t sim_uc_table_bytes(const struct sim_panel *panel, enum sim_uc_table table)
{
    if (table >= SIM_LUT_TABLES)
        return 0;
    return sim_uc(panel)->table_bytes[sim_uc_is_three_colour(panel)][table];
}

size_t sim_uc_table_start(const struct sim_panel *panel, enum sim_uc_table table)
{
    return table == SIM_UC_TABLE_VCOM ? sim_uc(panel)->leading_mask_bytes : 0;
}

uint8_t *sim_uc_gates_on_bytes(struct sim_panel *panel)
{
    struct sim_uc_mask mask = sim_uc(panel)->gates_on;

    if (mask.opcode == SIM_UC_LUTC)
        return &panel->logic.lut[SIM_UC_TABLE_VCOM][mask.at];
    return &panel->logic.registers[mask.opcode][mask.at];
}

unsigned sim_uc_gates_on(struct sim_panel *panel)
{
    const uint8_t *bytes = sim_uc_gates_on_bytes(panel);

    return sim_bits(bytes[0] | (unsigned)bytes[1] << 8, 0, sim_uc(panel)->gates_on.bits);
}

/* UC8175 p12, UC8151D p12-13. Larger codes clamp. */
static int32_t level_mv(const struct sim_panel *panel, unsigned level)
{
    const struct sim_uc_model *model = sim_uc(panel);
    int32_t code =
        MIN(panel->logic.registers[SIM_UC_PWR][1 + level] & 0x3f, model->highest_rail_code);
    bool is_own_rail = level == SIM_LEVEL_THIRD && model->red_rail_mv;
    int32_t rail_mv = (is_own_rail ? model->red_rail_mv : model->rail_mv) + 200 * code;

    return level == SIM_LEVEL_GROUND ? 0 : level == SIM_LEVEL_LOW ? -rail_mv : rail_mv;
}

void sim_uc_read_rails(const struct sim_panel *panel, int32_t *high_mv, int32_t *low_mv)
{
    *high_mv = level_mv(panel, SIM_LEVEL_HIGH);
    *low_mv = level_mv(panel, SIM_LEVEL_LOW);
}

static struct sim_table table_of(const struct sim_panel *panel, enum sim_uc_table table)
{
    if (table == SIM_UC_TABLE_NONE)
        return (struct sim_table){0};
    if (table == SIM_UC_TABLE_BORDER)
        return (struct sim_table){panel->logic.uc.border_lut, SIM_BORDER_LUT_BYTES, false};
    return (struct sim_table){&panel->logic.lut[table][sim_uc_table_start(panel, table)],
                              sim_uc_table_bytes(panel, table),
                              sim_uc(panel)->stop_tables >> table & 1};
}

static struct sim_stroke play(struct sim_panel *panel, enum sim_uc_table table)
{
    const struct sim_uc_model *model = sim_uc(panel);
    bool has_own_white = !model->has_two_tables && !sim_uc_is_three_colour(panel);
    bool ends_at_once =
        model->has_end_option && (panel->logic.registers[SIM_UC_LUTOPT][0] & LUTOPT_ENDS_AT_ONCE);
    struct sim_player player = {
        .group_bytes = model->group_bytes,
        .ends_with_vcom = sim_has_habit(panel, SIM_VCOM_TABLE_ENDS),
        .third_level_floats = model->has_two_tables,
        .trailing_frames = ends_at_once ? 0 : TRAILING_FRAMES,
        .frame_ticks = model->frame_ticks(panel->logic.registers[SIM_UC_PLL][0]),
        .vcom = table_of(panel, SIM_UC_TABLE_VCOM),
        .gates_on = sim_uc_gates_on(panel),
        .white = panel->logic.lut[has_own_white ? SIM_UC_TABLE_WW : SIM_UC_TABLE_WHITE],
    };

    for (unsigned level = 0; level < SIM_LEVELS; level++)
        player.level_mv[level] = level_mv(panel, level);
    return sim_table_play(&player, table_of(panel, table));
}

/* The data polarity, DDX, is two neighbouring bits. */
static unsigned polarity(const struct sim_panel *panel, unsigned bit)
{
    return (panel->logic.registers[SIM_UC_CDI][0] & sim_uc(panel)->cdi.one_is_white << bit) != 0;
}

static enum sim_uc_table table_for(const struct sim_panel *panel, unsigned old, unsigned new)
{
    unsigned white = polarity(panel, 0);
    unsigned ddx1 = polarity(panel, 1);

    if (sim_uc_is_three_colour(panel))
        return new != ddx1    ? SIM_UC_TABLE_RED
               : old == white ? SIM_UC_TABLE_WHITE
                              : SIM_UC_TABLE_BLACK;
    if (sim_uc(panel)->has_two_tables && ddx1 && old == new)
        return SIM_UC_TABLE_NONE;
    if (sim_uc(panel)->has_two_tables)
        return new == white ? SIM_UC_TABLE_WHITE : SIM_UC_TABLE_BLACK;
    if ((ddx1 && sim_uc(panel)->can_ignore_old) || old != new)
        return new == white ? SIM_UC_TABLE_BW : SIM_UC_TABLE_WB;
    return new == white ? SIM_UC_TABLE_WW : SIM_UC_TABLE_BB;
}

void sim_uc_read_luts(struct sim_panel *panel, struct sim_stroke strokes[SIM_STROKES])
{
    for (unsigned pair = 0; pair < SIM_STROKES; pair++)
        strokes[pair] = play(panel, table_for(panel, pair / 2, pair % 2));
}

/* The codes count down where 0 is white. At VCOM or afloat, the border is not driven. */
struct sim_stroke sim_uc_border_stroke(struct sim_panel *panel)
{
    static const enum sim_uc_table two_tables[] = {SIM_UC_TABLE_NONE, SIM_UC_TABLE_BLACK,
                                                   SIM_UC_TABLE_WHITE, SIM_UC_TABLE_NONE};
    static const enum sim_uc_table five_tables[] = {SIM_UC_TABLE_BB, SIM_UC_TABLE_WB,
                                                    SIM_UC_TABLE_BW, SIM_UC_TABLE_BORDER};
    const struct sim_uc_model *model = sim_uc(panel);
    uint8_t cdi = panel->logic.registers[SIM_UC_CDI][0];
    unsigned code = sim_bits(polarity(panel, 0) ? cdi : ~(unsigned)cdi, model->cdi.border_shift, 2);
    enum sim_uc_table table = model->has_two_tables ? two_tables[code] : five_tables[code];

    /* Without a bit of its own for that, the first and last codes let it float. */
    bool floats = table == SIM_UC_TABLE_BORDER || (code == 0 && !sim_uc_is_three_colour(panel));
    if (model->cdi.border_floats)
        floats = cdi & model->cdi.border_floats;
    return floats || table == SIM_UC_TABLE_NONE ? sim_stroke_none() : play(panel, table);
}
