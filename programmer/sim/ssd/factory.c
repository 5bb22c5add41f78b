/* What an imaginary maker burns: push one way and then the other, for longer in the cold. */
#include <string.h>

#include "programmer/sim/ssd/ssd.h"

static const struct band {
    int above_c;
    int up_to_c;
    uint8_t frames;
} bands[] = {{-40, 10, 15}, {10, 30, 13}, {30, 127, 11}};

/* Register 0x37 puts the partial waveforms' slots, the second three, in display mode 2. */
#define PARTIAL_SLOTS 0x38

static const uint8_t full_levels[SIM_STROKES] = {0x90, 0x60, 0x90, 0x60};
static const uint8_t partial_levels[SIM_STROKES] = {0x00, 0x80, 0x40, 0x00};

/* As in the datasheets' examples, the top band takes in the temperature that a reset leaves. */
static void put_range(struct sim_panel *panel, size_t slot, const struct band *band)
{
    uint8_t *range = &panel->kept.otp.cells[sim_ssd_range_at(sim_ssd(panel), slot)];
    unsigned lower = (unsigned)(band->above_c * 16) & 0xfff;
    unsigned upper = band->up_to_c == INT8_MAX ? 0x7ff : (unsigned)(band->up_to_c * 16);

    if (sim_ssd(panel)->range_bytes == 2) {
        range[0] = (uint8_t)band->above_c;
        range[1] = (uint8_t)band->up_to_c;
        return;
    }
    range[0] = (uint8_t)lower;
    range[1] = (uint8_t)(upper << 4 | lower >> 8);
    range[2] = (uint8_t)(upper >> 4);
}

static void put_slot(struct sim_panel *panel, size_t slot, uint8_t frames, bool is_partial)
{
    const struct sim_ssd_model *model = sim_ssd(panel);
    struct sim_ssd_pushes pushes = {is_partial ? partial_levels : full_levels, frames, is_partial};
    uint8_t *bytes = &panel->kept.otp.cells[model->slot_bytes * slot];

    model->format->put(model, bytes, &pushes);
    bytes += model->lut_bytes;
    for (const struct sim_ssd_stored *stored = model->tail; stored->length; stored++) {
        memcpy(bytes, stored->opcode == SIM_SSD_VCOM ? panel->kept.otp.vcom : stored->usual,
               stored->length);
        bytes += stored->length;
    }
}

static void put_bands(struct sim_panel *panel, size_t first_slot, bool is_partial)
{
    for (size_t n = 0; n < ARRAY_SIZE(bands); n++) {
        put_slot(panel, first_slot + n, bands[n].frames, is_partial);
        put_range(panel, first_slot + n, &bands[n]);
    }
}

static void program_bank(struct sim_panel *panel)
{
    put_slot(panel, 0, bands[1].frames, false);
    put_bands(panel, 1, false);
    panel->kept.otp.option[0] = SIM_SSD_VCOM_USED | SIM_SSD_BANK_USED;
}

static void program_both_modes(struct sim_panel *panel)
{
    uint8_t *option = panel->kept.otp.option;

    put_bands(panel, 0, false);
    put_bands(panel, ARRAY_SIZE(bands), true);
    option[SIM_SSD_OPTION_MODES_AT] = PARTIAL_SLOTS;
    option[sim_ssd(panel)->ping_pong_at] = SIM_SSD_PING_PONG;
    option[SIM_SSD_OPTION_VERSION_AT] = 3;
}

void sim_ssd_program_at_factory(struct sim_panel *panel)
{
    /* As CircuitPython's MagTag board reads it from one lot of SSD1680 panels. */
    static const uint8_t makers_id[] = {0xca, 0xfe, 0x00, 0x16, 0x80, 0x00, 0x75, 0x01, 0x00, 0x98};

    if (sim_has_habit(panel, SIM_MAKER_ID))
        memcpy(panel->kept.otp.user_id, makers_id, sizeof(makers_id));
    if (!panel->kept.options.factory)
        return;
    panel->kept.otp.vcom[0] = sim_ssd_vcom_code(panel, panel->kept.options.vcom_mv);
    if (sim_ssd(panel)->has_banks)
        program_bank(panel);
    else
        program_both_modes(panel);
}
