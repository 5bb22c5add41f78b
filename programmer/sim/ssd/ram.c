/* The RAM window and its address counter: SSD1681 p23 and p31-33. */
#include <string.h>

#include "programmer/sim/ssd/ssd.h"

enum {
    X_RISES = 0x01,
    Y_FIRST = 0x04,
    BYTES_MASK = 0x3f,
    LINES_MASK = 0x3ff,
    PATTERN_STARTS_HIGH = 0x80,
};

struct axis {
    unsigned at;
    unsigned start;
    unsigned end;
    bool rises;
};

/* One of a register's numbers, each of which takes a byte or two. */
static unsigned field(const struct sim_panel *panel, uint8_t opcode, size_t index, size_t bytes)
{
    const uint8_t *at = &panel->logic.registers[opcode][index * bytes];

    return bytes == 1 ? at[0] : (at[0] | (unsigned)at[1] << 8) & LINES_MASK;
}

static unsigned x_field(const struct sim_panel *panel, uint8_t opcode, size_t index)
{
    if (sim_ssd(panel)->x_in_pixels)
        return field(panel, opcode, index, 2) / 8;
    return field(panel, opcode, index, 1) & BYTES_MASK;
}

static unsigned y_field(const struct sim_panel *panel, uint8_t opcode, size_t index)
{
    return field(panel, opcode, index, sim_ssd(panel)->y_bytes);
}

unsigned sim_ssd_gate_count(const struct sim_panel *panel)
{
    return MIN(y_field(panel, SIM_SSD_GATES, 0) + 1, panel->chip->gates);
}

static struct axis x_axis(const struct sim_panel *panel)
{
    return (struct axis){x_field(panel, SIM_SSD_X_COUNTER, 0), x_field(panel, SIM_SSD_X_WINDOW, 0),
                         x_field(panel, SIM_SSD_X_WINDOW, 1),
                         panel->logic.registers[SIM_SSD_DATA_ENTRY][0] & X_RISES};
}

static struct axis y_axis(const struct sim_panel *panel)
{
    return (struct axis){y_field(panel, SIM_SSD_Y_COUNTER, 0), y_field(panel, SIM_SSD_Y_WINDOW, 0),
                         y_field(panel, SIM_SSD_Y_WINDOW, 1),
                         panel->logic.registers[SIM_SSD_DATA_ENTRY][0] & SIM_SSD_Y_RISES};
}

/* True when it wraps. Waveshare's 4.26 inch driver counts down with the window's ends either way.
 */
static bool step(struct axis *axis)
{
    unsigned first = axis->rises ? axis->start : MAX(axis->start, axis->end);
    unsigned last = axis->rises ? axis->end : MIN(axis->start, axis->end);
    bool wraps = axis->at == last;

    axis->at = wraps ? first : (axis->rises ? axis->at + 1 : axis->at - 1) & LINES_MASK;
    return wraps;
}

static void set_counter(struct sim_panel *panel, uint8_t opcode, unsigned value)
{
    panel->logic.registers[opcode][0] = (uint8_t)value;
    panel->logic.registers[opcode][1] = (uint8_t)(value >> 8);
}

static unsigned ram_rows(const struct sim_panel *panel)
{
    bool is_small = sim_has_fault(panel, SIM_SMALL_RAM) || sim_has_habit(panel, SIM_RAM_200X200);

    return MAX(is_small ? 0 : sim_ssd(panel)->large_ram_rows, panel->chip->gates);
}

/*
 * NULL where there is no RAM. A host may go there to find a size that is in doubt, and
 * Waveshare's 2.66 inch driver goes one row too far.
 */
static uint8_t *next_cell(struct sim_panel *panel, int plane)
{
    struct axis x = x_axis(panel);
    struct axis y = y_axis(panel);
    bool y_first = panel->logic.registers[SIM_SSD_DATA_ENTRY][0] & Y_FIRST;
    bool exists = x.at < sim_row_bytes(panel) && y.at < ram_rows(panel);
    uint8_t *cell = exists ? &panel->image->ram[plane][y.at][x.at] : NULL;

    sim_require(panel, exists || sim_ssd(panel)->large_ram_rows || y.at == ram_rows(panel),
                "reaches outside the RAM");
    if (step(y_first ? &y : &x))
        step(y_first ? &x : &y);
    set_counter(panel, SIM_SSD_X_COUNTER, sim_ssd(panel)->x_in_pixels ? 8 * x.at : x.at);
    set_counter(panel, SIM_SSD_Y_COUNTER, y.at);
    return cell;
}

void sim_ssd_swap_planes(struct sim_panel *panel)
{
    uint8_t shown[SIM_MAX_SOURCES / 8];

    for (size_t y = 0; y < sim_ram_rows(panel); y++) {
        uint8_t *new_row = panel->image->ram[SIM_NEW_PLANE][y];
        uint8_t *old_row = panel->image->ram[SIM_OLD_PLANE][y];

        memcpy(shown, new_row, sim_row_bytes(panel));
        memcpy(new_row, old_row, sim_row_bytes(panel));
        memcpy(old_row, shown, sim_row_bytes(panel));
    }
}

void sim_ssd_ram_put(struct sim_panel *panel, int plane, uint8_t byte)
{
    uint8_t *cell = next_cell(panel, plane);

    if (cell)
        *cell = byte;
}

uint8_t sim_ssd_ram_get(struct sim_panel *panel, int plane)
{
    const uint8_t *cell = next_cell(panel, plane);

    return cell ? *cell : 0;
}

uint8_t *sim_ssd_ram_at(struct sim_panel *panel, size_t row_bytes, size_t index)
{
    size_t row = index / row_bytes;

    return row < ram_rows(panel) ? &panel->image->ram[SIM_NEW_PLANE][row][index % row_bytes] : NULL;
}

bool sim_ssd_ram_is_at_origin(const struct sim_panel *panel)
{
    return x_axis(panel).at == 0 && y_axis(panel).at == 0;
}

/* A chequerboard whose squares are 8 << n pixels high and wide (SSD1681 p32). */
void sim_ssd_ram_fill(struct sim_panel *panel, int plane, uint8_t pattern)
{
    unsigned height = 8U << (pattern >> 4 & 7);
    unsigned width_bytes = 1U << (pattern & 7);

    for (unsigned y = 0; y < panel->chip->gates; y++) {
        for (unsigned x = 0; x * 8 < panel->chip->sources; x++) {
            bool like_first = (y / height + x / width_bytes) % 2 == 0;

            panel->image->ram[plane][y][x] =
                like_first == !!(pattern & PATTERN_STARTS_HIGH) ? 0xff : 0;
        }
    }
    sim_panel_work_for(panel, SIM_BRIEFLY);
}
