/* Where DTM1 and DTM2 put their data: UC8175 p11, p14-15 and p21-26, UC8151D p11 and p22-26. */
#include "programmer/sim/uc/uc.h"

#define CRC_POLYNOMIAL 0x1021
#define CRC_START 0xffff

/* The UC8175 has one byte for a gate's number, the UC8151 two. They follow `skip` other bytes. */
static unsigned gate_field(const struct sim_panel *panel, uint8_t opcode, size_t skip, size_t field)
{
    const uint8_t *bytes = &panel->logic.registers[opcode][skip];

    if (sim_is(panel, SIM_UC8175))
        return bytes[field];
    return (bytes[2 * field] & 1U) << 8 | bytes[2 * field + 1];
}

/* TRES overrides the four sizes that PSR offers. */
static struct sim_area resolution(const struct sim_panel *panel)
{
    static const struct sim_area sizes[2][4] = {
        {{0, 0, 80, 160}, {0, 0, 80, 128}, {0, 0, 64, 128}, {0, 0, 64, 96}},
        {{0, 0, 96, 230}, {0, 0, 96, 252}, {0, 0, 128, 296}, {0, 0, 160, 296}},
    };
    struct sim_area set = {0, 0, panel->logic.registers[SIM_UC_TRES][0] & ~7U,
                           gate_field(panel, SIM_UC_TRES, 1, 0)};

    if (set.right && set.bottom)
        return set;
    return sizes[sim_is(panel, SIM_UC_8151)][panel->logic.registers[SIM_UC_PSR][0] >> 6];
}

static struct sim_area partial_window(const struct sim_panel *panel)
{
    const uint8_t *window = panel->logic.registers[SIM_UC_PTL];

    return (struct sim_area){window[0] & ~7U, gate_field(panel, SIM_UC_PTL, 2, 0),
                             (window[1] | 7U) + 1, gate_field(panel, SIM_UC_PTL, 2, 1) + 1};
}

struct sim_area sim_uc_window(const struct sim_panel *panel)
{
    return panel->logic.uc.partial ? partial_window(panel) : resolution(panel);
}

bool sim_uc_data_is_complete(const struct sim_panel *panel)
{
    return panel->logic.uc.plane_full[0] && panel->logic.uc.plane_full[1];
}

/* The register is kept inverted, so that a reset's zero is the start value. */
static void add_to_crc(struct sim_panel *panel, uint8_t byte)
{
    unsigned crc = panel->logic.uc.crc ^ CRC_START;
    bool low_first = sim_has_habit(panel, SIM_CRC_LSB_FIRST);

    if (panel->logic.uc.program_mode && sim_has_habit(panel, SIM_CRC_IDLE_IN_PGM))
        return;
    for (unsigned bit = 0; bit < 8; bit++) {
        crc ^= sim_bits(byte, low_first ? bit : 7 - bit, 1) << 15;
        crc = crc & 0x8000 ? crc << 1 ^ CRC_POLYNOMIAL : crc << 1;
    }
    panel->logic.uc.crc = (uint16_t)(crc ^ CRC_START);
}

int sim_uc_give_crc(struct sim_panel *panel, size_t index)
{
    int crc = panel->logic.uc.crc ^ CRC_START;

    if (sim_uc_is_other_chip(panel))
        return SIM_FLOATING;
    if (index == 1)
        panel->logic.uc.crc = 0;
    return index == 0 ? crc >> 8 : index == 1 ? crc & 0xff : SIM_FLOATING;
}

static void store_pixels(struct sim_panel *panel, int plane, size_t index, uint8_t byte)
{
    struct sim_area window = sim_uc_window(panel);

    if (!sim_require(panel,
                     window.left < window.right && window.right <= panel->chip->sources &&
                         window.top < window.bottom && window.bottom <= panel->chip->gates,
                     "has a window that is empty or larger than the chip"))
        return;

    size_t row_bytes = (window.right - window.left) / 8;
    size_t size = row_bytes * (window.bottom - window.top);
    if (index < size)
        panel->ram[plane][window.top + index / row_bytes][window.left / 8 + index % row_bytes] =
            byte;
    panel->logic.uc.plane_full[plane] = index + 1 >= size;
    add_to_crc(panel, byte);
}

static size_t staging_bytes(const struct sim_panel *panel)
{
    struct sim_area size = resolution(panel);

    if (sim_has_habit(panel, SIM_STAGING_STOPS))
        return MIN(size.right / 8 * size.bottom, sizeof(panel->staging));
    return sizeof(panel->staging);
}

void sim_uc_take_pixels(struct sim_panel *panel, size_t index, uint8_t byte)
{
    bool is_old = panel->command->opcode == SIM_UC_DTM1;

    if (!is_old || !panel->logic.uc.program_mode) {
        store_pixels(panel, is_old ? SIM_OLD_PLANE : SIM_NEW_PLANE, index, byte);
    } else if (index < staging_bytes(panel)) {
        panel->staging[index] = byte;
        panel->logic.uc.staged = index + 1;
        panel->logic.uc.ever_staged = MAX(panel->logic.uc.ever_staged, index + 1);
        add_to_crc(panel, byte);
    }
}
