/* From the registers and the LUT to a drawing: IL3895 p25-31, SSD1681 p20, p25 and p31. */
#include "programmer/sim/ssd/ssd.h"

enum {
    SCAN_REVERSED = 0x01, /* after the number of gates */
    BORDER_FIXED = 0x40,
    BORDER_RESTS = 0x80, /* on the older chips, it follows the initial display */
};

void sim_ssd_read_lut(const struct sim_panel *panel, struct sim_stroke rows[SIM_STROKES])
{
    for (unsigned row = 0; row < SIM_STROKES; row++)
        rows[row] = sim_ssd(panel)->format->play(panel, row);
}

/* What register 0x21 does to a plane's bits on their way to the LUT. */
static unsigned bit_as_seen(const struct sim_panel *panel, int plane, unsigned bit)
{
    struct sim_ssd_plane_bits bits = sim_ssd(panel)->plane_bits[plane];
    uint8_t option = panel->logic.registers[SIM_SSD_RAM_OPTION][0];

    if (option & bits.bypass)
        return (option & bits.value) != 0;
    return bit ^ ((option & bits.invert) != 0);
}

static struct sim_stroke border_stroke(const struct sim_panel *panel,
                                       const struct sim_stroke rows[SIM_STROKES])
{
    uint8_t border = panel->logic.registers[SIM_SSD_BORDER][0];
    unsigned level = sim_bits(border, 4, 2);

    if (sim_ssd(panel)->has_old_ram && (border & BORDER_RESTS))
        return sim_stroke_none();
    if (border & BORDER_FIXED)
        return sim_stroke(sim_ssd(panel)->format->level_mv(panel, level),
                          level == SIM_SSD_SECOND_HIGH, sim_strokes_ticks(rows));
    return rows[sim_bits(border, 0, 2)];
}

/* The initial display gives every pixel the one transition in register 0x21's low bits. */
void sim_ssd_display(struct sim_panel *panel, bool initial)
{
    const uint8_t *gates = panel->logic.registers[SIM_SSD_GATES];
    unsigned initial_row = sim_bits(panel->logic.registers[SIM_SSD_RAM_OPTION][0], 0, 2);
    struct sim_stroke rows[SIM_STROKES];
    struct sim_drawing drawing = {
        .area = {0, 0, panel->chip->sources, sim_ssd_gate_count(panel)},
        .scan = {.gates = sim_ssd_gate_count(panel),
                 .gates_reversed = gates[sim_ssd(panel)->y_bytes] & SCAN_REVERSED},
    };

    sim_ssd_read_lut(panel, rows);
    for (unsigned pair = 0; pair < SIM_STROKES; pair++) {
        unsigned row = 2 * bit_as_seen(panel, SIM_OLD_PLANE, pair / 2) +
                       bit_as_seen(panel, SIM_NEW_PLANE, pair % 2);

        drawing.strokes[pair] = rows[initial ? initial_row : row];
    }
    drawing.border = border_stroke(panel, rows);
    sim_panel_draw(panel, &drawing);
}

void sim_ssd_turn_glass(const struct sim_chip *chip, uint8_t opcode, const uint8_t *bytes,
                        struct sim_mount *mount)
{
    const struct sim_ssd_model *model = chip->model;
    bool scans_back = opcode == SIM_SSD_GATES && (bytes[model->y_bytes] & SCAN_REVERSED);
    bool fills_back = opcode == SIM_SSD_DATA_ENTRY && !(bytes[0] & SIM_SSD_Y_RISES);

    mount->gates_reversed ^= scans_back || fills_back;
}
