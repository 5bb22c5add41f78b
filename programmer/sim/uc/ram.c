/* Where DTM1 and DTM2 put their data: UC8175 p11, p14-15 and p21-26, UC8151D p11 and p22-26. */
#include <string.h>

#include "programmer/sim/uc/uc.h"

#define CRC_POLYNOMIAL 0x1021
#define CRC_START 0xffff

#define LINES_MASK 0x3ff

/* Takes a number of one or two bytes, the high byte first. */
static unsigned take_number(const uint8_t **bytes, size_t length)
{
    unsigned number = 0;

    while (length-- > 0)
        number = number << 8 | *(*bytes)++;
    return number & LINES_MASK;
}

/*
 * TRES overrides the four sizes that PSR offers. Drivers leave it to the defaults that a maker
 * burns; where the model has no map of those, it takes them to be the glass's size.
 */
struct sim_area sim_uc_resolution(const struct sim_panel *panel)
{
    const struct sim_uc_model *model = sim_uc(panel);
    const struct sim_options *options = &panel->kept.options;
    const uint8_t *bytes = panel->logic.registers[SIM_UC_TRES];
    const uint16_t *size = model->sizes[panel->logic.registers[SIM_UC_PSR][0] >> 6];
    unsigned sources = take_number(&bytes, model->x_bytes) & ~7U;
    unsigned gates = take_number(&bytes, model->y_bytes);

    if (sources && gates)
        return (struct sim_area){0, 0, sources, gates};
    if (options->factory && !model->map.defaults_at)
        return (struct sim_area){0, 0, (options->width + 7U) & ~7U, options->height};
    return (struct sim_area){0, 0, size[0], size[1]};
}

static struct sim_area partial_window(const struct sim_panel *panel)
{
    const struct sim_uc_model *model = sim_uc(panel);
    const uint8_t *bytes = panel->logic.registers[SIM_UC_PTL];
    struct sim_area window;

    window.left = take_number(&bytes, model->x_bytes) & ~7U;
    window.right = (take_number(&bytes, model->x_bytes) | 7U) + 1;
    window.top = take_number(&bytes, model->y_bytes);
    window.bottom = take_number(&bytes, model->y_bytes) + 1;
    return window;
}

/* IL91874 p33-35: the present command starts with a corner and a size. */
struct sim_area sim_uc_box(const struct sim_panel *panel)
{
    const uint8_t *bytes = panel->logic.registers[panel->command->opcode];
    struct sim_area box;

    box.left = take_number(&bytes, 2) & ~7U;
    box.top = take_number(&bytes, 2);
    box.right = box.left + (take_number(&bytes, 2) & ~7U);
    box.bottom = box.top + take_number(&bytes, 2);
    return box;
}

struct sim_area sim_uc_window(const struct sim_panel *panel)
{
    return panel->logic.uc.partial ? partial_window(panel) : sim_uc_resolution(panel);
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

static void store_pixels(struct sim_panel *panel, int plane, struct sim_area window, size_t index,
                         uint8_t byte)
{
    if (!sim_require(panel,
                     window.left < window.right && window.right <= panel->chip->sources &&
                         window.top < window.bottom && window.bottom <= panel->chip->gates,
                     "has a window that is empty or larger than the chip"))
        return;

    size_t row_bytes = (window.right - window.left) / 8;
    size_t size = row_bytes * (window.bottom - window.top);
    if (index < size)
        panel->image
            ->ram[plane][window.top + index / row_bytes][window.left / 8 + index % row_bytes] =
            byte;
    panel->logic.uc.plane_full[plane] = index + 1 >= size;
    add_to_crc(panel, byte);
}

#define UC8175_PLANE_BYTES 1600 /* 80 x 160: UC8175 p3 */

static size_t staging_bytes(const struct sim_panel *panel)
{
    struct sim_area size = sim_uc_resolution(panel);

    if (sim_has_habit(panel, SIM_STAGING_STOPS))
        return MIN(size.right / 8 * size.bottom, sizeof(panel->staging));
    return sizeof(panel->staging);
}

/* Bit 4 of CDI is set after a reset, unless a bank stores another default. */
static uint8_t staging_polarity(const struct sim_panel *panel)
{
    bool is_inverted = sim_bits(panel->logic.registers[SIM_UC_CDI][0], 4, 1) == 0;

    return is_inverted && sim_has_habit(panel, SIM_STAGING_INVERTS) ? UINT8_MAX : 0;
}

void sim_uc_take_pixels(struct sim_panel *panel, size_t index, uint8_t byte)
{
    bool is_old = panel->command->opcode == SIM_UC_DTM1;

    if (!is_old || !panel->logic.uc.program_mode) {
        store_pixels(panel,
                     is_old != panel->logic.uc.planes_swapped ? SIM_OLD_PLANE : SIM_NEW_PLANE,
                     sim_uc_window(panel), index, byte);
    } else if (index < staging_bytes(panel)) {
        panel->staging[sim_has_habit(panel, SIM_STAGING_WRAPS) ? index % UC8175_PLANE_BYTES
                                                               : index] =
            byte ^ staging_polarity(panel);
        panel->logic.uc.staged = MAX(panel->logic.uc.staged, index + 1);
        panel->logic.uc.ever_staged = MAX(panel->logic.uc.ever_staged, index + 1);
        add_to_crc(panel, byte);
    }
}

void sim_uc_take_box(struct sim_panel *panel, size_t index, uint8_t byte)
{
    uint8_t opcode = panel->command->opcode;

    if (index < SIM_UC_BOX_BYTES)
        panel->logic.registers[opcode][index] = byte;
    else
        store_pixels(panel, opcode == SIM_UC_PDTM1 ? SIM_OLD_PLANE : SIM_NEW_PLANE,
                     sim_uc_box(panel), index - SIM_UC_BOX_BYTES, byte);
}

void sim_uc_copy_new_to_old(struct sim_panel *panel, struct sim_area area)
{
    size_t left = area.left / 8;
    size_t right = MIN(area.right, panel->chip->sources) / 8;

    for (size_t y = area.top; y < MIN(area.bottom, panel->chip->gates) && left < right; y++)
        memcpy(&panel->image->ram[SIM_OLD_PLANE][y][left],
               &panel->image->ram[SIM_NEW_PLANE][y][left], right - left);
}
