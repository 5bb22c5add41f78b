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

static void put_range(uint8_t *range, const struct band *band)
{
    unsigned lower = (unsigned)(band->above_c * 16) & 0xfff;
    unsigned upper = (unsigned)(band->up_to_c * 16) & 0xfff;

    range[0] = (uint8_t)lower;
    range[1] = (uint8_t)(upper << 4 | lower >> 8);
    range[2] = (uint8_t)(upper >> 4);
}

static void put_older_slot(const struct sim_panel *panel, uint8_t *slot, uint8_t frames)
{
    slot[0] = 0x66; /* low for what ends black, high for what ends white */
    slot[1] = 0x99;
    if (sim_is(panel, SIM_SSD1673)) {
        slot[16] = slot[17] = frames;
        memcpy(&slot[29], (const uint8_t[]){0x06, 0x19, 0x0b}, 3); /* 50 Hz and 15 V */
    } else {
        slot[20] = (uint8_t)(frames << 4 | frames);
        slot[30] = 0x0a; /* 15 V */
    }
}

static void program_older(struct sim_panel *panel)
{
    struct sim_otp *otp = &panel->kept.otp;

    put_older_slot(panel, otp->cells, bands[1].frames);
    for (size_t n = 0; n < ARRAY_SIZE(bands); n++) {
        put_older_slot(panel, &otp->cells[SIM_SSD_OLDER_SLOT_BYTES * (n + 1)], bands[n].frames);
        put_range(&otp->cells[SIM_SSD_OLDER_RANGES_AT + SIM_SSD_RANGE_BYTES * n], &bands[n]);
    }
    otp->option[0] = SIM_SSD_VCOM_USED | SIM_SSD_BANK_USED;
}

static void put_newer_slot(struct sim_otp *otp, size_t n, const uint8_t levels[SIM_STROKES])
{
    static const uint8_t settings[] = {0x22, 0x17, 0x41, 0xa8, 0x32}; /* 20 V, +15, +5, -15 */
    const struct band *band = &bands[n % ARRAY_SIZE(bands)];
    uint8_t *slot = &otp->cells[SIM_SSD_NEWER_SLOT_BYTES * n];

    for (size_t row = 0; row < SIM_STROKES; row++)
        slot[12 * row] = levels[row];
    slot[60] = slot[61] = band->frames;
    memset(&slot[144], 0x22, 6); /* 50 Hz */
    memcpy(&slot[153], settings, sizeof(settings));
    slot[SIM_SSD_NEWER_VCOM_AT] = otp->vcom[0];
    put_range(&otp->cells[SIM_SSD_NEWER_RANGES_AT + SIM_SSD_RANGE_BYTES * n], band);
}

static void program_newer(struct sim_otp *otp)
{
    static const uint8_t full[] = {0x90, 0x60, 0x90, 0x60};
    static const uint8_t partial[] = {0x00, 0x80, 0x40, 0x00};

    for (size_t n = 0; n < 2 * ARRAY_SIZE(bands); n++)
        put_newer_slot(otp, n, PARTIAL_SLOTS >> n & 1 ? partial : full);
    otp->option[SIM_SSD_OPTION_MODES_AT] = PARTIAL_SLOTS;
    otp->option[SIM_SSD_OPTION_PING_PONG_AT] = SIM_SSD_PING_PONG;
    otp->option[SIM_SSD_OPTION_VERSION_AT] = 3;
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
    if (sim_is(panel, SIM_SSD_OLDER))
        program_older(panel);
    else
        program_newer(&panel->kept.otp);
}
