/* The RAM window and its address counter: SSD1681 p23 and p31-33. */
#include "programmer/sim/ssd/ssd.h"

enum {
    X_RISES = 0x01,
    Y_RISES = 0x02,
    Y_FIRST = 0x04,
    X_MASK = 0x3f,
    Y_MASK = 0x1ff,
    PATTERN_STARTS_HIGH = 0x80,
};

/* The SSD1681's reset window has 296 rows, though the chip has 200 gates (p31). */
#define SSD1681_LARGE_RAM_ROWS 296

struct axis {
    unsigned at;
    unsigned start;
    unsigned end;
    unsigned mask;
    bool rises;
};

/* The SSD1673 has one byte for a gate's number, the others two. */
static unsigned gate_field(const struct sim_panel *panel, uint8_t opcode, size_t field)
{
    const uint8_t *bytes = panel->logic.registers[opcode];

    if (sim_is(panel, SIM_SSD1673))
        return bytes[field];
    return (bytes[2 * field] | (unsigned)bytes[2 * field + 1] << 8) & Y_MASK;
}

unsigned sim_ssd_gate_count(const struct sim_panel *panel)
{
    return gate_field(panel, SIM_SSD_GATES, 0) + 1;
}

static struct axis x_axis(const struct sim_panel *panel)
{
    const uint8_t *window = panel->logic.registers[SIM_SSD_X_WINDOW];

    return (struct axis){panel->logic.registers[SIM_SSD_X_COUNTER][0] & X_MASK, window[0] & X_MASK,
                         window[1] & X_MASK, X_MASK,
                         panel->logic.registers[SIM_SSD_DATA_ENTRY][0] & X_RISES};
}

static struct axis y_axis(const struct sim_panel *panel)
{
    return (struct axis){gate_field(panel, SIM_SSD_Y_COUNTER, 0),
                         gate_field(panel, SIM_SSD_Y_WINDOW, 0),
                         gate_field(panel, SIM_SSD_Y_WINDOW, 1), Y_MASK,
                         panel->logic.registers[SIM_SSD_DATA_ENTRY][0] & Y_RISES};
}

/* True when it wraps. */
static bool step(struct axis *axis)
{
    bool wraps = axis->at == axis->end;

    axis->at = wraps ? axis->start : (axis->rises ? axis->at + 1 : axis->at - 1) & axis->mask;
    return wraps;
}

static unsigned ram_rows(const struct sim_panel *panel)
{
    bool large = sim_is(panel, SIM_SSD1681) && !sim_has_fault(panel, SIM_SMALL_RAM) &&
                 !sim_has_habit(panel, SIM_RAM_200X200);

    return large ? SSD1681_LARGE_RAM_ROWS : panel->chip->gates;
}

/* NULL where there is no RAM. Only on the SSD1681 may a host go there, to find its size. */
static uint8_t *next_cell(struct sim_panel *panel, int plane)
{
    struct axis x = x_axis(panel);
    struct axis y = y_axis(panel);
    bool y_first = panel->logic.registers[SIM_SSD_DATA_ENTRY][0] & Y_FIRST;
    bool exists = x.at * 8 < panel->chip->sources && y.at < ram_rows(panel);
    uint8_t *cell = exists ? &panel->ram[plane][y.at][x.at] : NULL;

    sim_require(panel, exists || sim_is(panel, SIM_SSD1681), "reaches outside the RAM");
    if (step(y_first ? &y : &x))
        step(y_first ? &x : &y);
    panel->logic.registers[SIM_SSD_X_COUNTER][0] = (uint8_t)x.at;
    panel->logic.registers[SIM_SSD_Y_COUNTER][0] = (uint8_t)y.at;
    panel->logic.registers[SIM_SSD_Y_COUNTER][1] = (uint8_t)(y.at >> 8);
    return cell;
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

    return row < ram_rows(panel) ? &panel->ram[SIM_NEW_PLANE][row][index % row_bytes] : NULL;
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

            panel->ram[plane][y][x] = like_first == !!(pattern & PATTERN_STARTS_HIGH) ? 0xff : 0;
        }
    }
    sim_panel_work_for(panel, SIM_BRIEFLY);
}
