/* The Solomon Systech models. "IL3895" is the datasheet that stands for the SSD1673. */
#ifndef PROGRAMMER_SIM_SSD_SSD_H
#define PROGRAMMER_SIM_SSD_SSD_H

#include "programmer/sim/panel.h"

#define SIM_SSD_OLDER (SIM_SSD1673 | SIM_SSD1608)
#define SIM_SSD_NEWER (SIM_SSD1681 | SIM_SSD1680)
#define SIM_SSD_ALL (SIM_SSD_OLDER | SIM_SSD_NEWER)

/* The registers that the models look at. */
enum {
    SIM_SSD_GATES = 0x01,
    SIM_SSD_GATE_VOLTAGE = 0x03,
    SIM_SSD_SOURCE_VOLTAGE = 0x04,
    SIM_SSD_INITIAL_CODE = 0x09,
    SIM_SSD_SLEEP = 0x10,
    SIM_SSD_DATA_ENTRY = 0x11,
    SIM_SSD_SENSOR = 0x18,
    SIM_SSD_TEMPERATURE = 0x1a,
    SIM_SSD_RAM_OPTION = 0x21,
    SIM_SSD_SEQUENCE = 0x22,
    SIM_SSD_SENSE_DURATION = 0x29,
    SIM_SSD_VCOM = 0x2c,
    SIM_SSD_OPTION = 0x37,
    SIM_SSD_USER_ID = 0x38,
    SIM_SSD_PROGRAM_MODE = 0x39,
    SIM_SSD_DUMMY_LINES = 0x3a,
    SIM_SSD_LINE_WIDTH = 0x3b,
    SIM_SSD_END_OPTION = 0x3f,
    SIM_SSD_READ_PLANE = 0x41,
    SIM_SSD_X_WINDOW = 0x44,
    SIM_SSD_Y_WINDOW = 0x45,
    SIM_SSD_X_COUNTER = 0x4e,
    SIM_SSD_Y_COUNTER = 0x4f,
};

/* Register 0x37. The older chips have the first byte alone. */
enum {
    SIM_SSD_SPARE_VCOM = 0x80,
    SIM_SSD_VCOM_USED = 0x40,
    SIM_SSD_SPARE_BANK = 0x20,
    SIM_SSD_BANK_USED = 0x10,
    SIM_SSD_OPTION_MODES_AT = 1,
    SIM_SSD_OPTION_PING_PONG_AT = 5,
    SIM_SSD_PING_PONG = 0x40,
    SIM_SSD_OPTION_VERSION_AT = 6,
};

/* IL3895 p22, SSD1608 p22, SSD1681 p18. */
enum {
    SIM_SSD_RANGE_BYTES = 3,
    SIM_SSD_OLDER_SLOTS = 7,
    SIM_SSD_OLDER_SLOT_BYTES = 32,
    SIM_SSD_OLDER_RANGES_AT = 224,
    SIM_SSD_OLDER_IMAGE_BYTES = 242,
    SIM_SSD_OLDER_SPARE_AT = 256,
    SIM_SSD_NEWER_SLOTS = 36,
    SIM_SSD_NEWER_SLOT_BYTES = 159,
    SIM_SSD_NEWER_GATES_ON_AT = 150,
    SIM_SSD_NEWER_VCOM_AT = 158,
    SIM_SSD_NEWER_RANGES_AT = 5724,
    SIM_SSD_NEWER_IMAGE_BYTES = 5832,
};

/* ram.c: the first two move the address counter on */
void sim_ssd_ram_put(struct sim_panel *panel, int plane, uint8_t byte);
uint8_t sim_ssd_ram_get(struct sim_panel *panel, int plane);
uint8_t *sim_ssd_ram_at(struct sim_panel *panel, size_t row_bytes, size_t index); /* or NULL */
void sim_ssd_ram_fill(struct sim_panel *panel, int plane, uint8_t pattern);
bool sim_ssd_ram_is_at_origin(const struct sim_panel *panel);
unsigned sim_ssd_gate_count(const struct sim_panel *panel);

/* lut.c: a stroke for each of the LUT's rows */
void sim_ssd_read_lut(const struct sim_panel *panel, struct sim_stroke rows[SIM_STROKES]);
void sim_ssd_read_rails(const struct sim_panel *panel, int32_t *high_mv, int32_t *low_mv);

/* update.c */
void sim_ssd_activate(struct sim_panel *panel);
void sim_ssd_sense_vcom(struct sim_panel *panel);
void sim_ssd_load_temperature(struct sim_panel *panel);
bool sim_ssd_require_clock(struct sim_panel *panel);
uint8_t sim_ssd_vcom_code(const struct sim_panel *panel, int32_t vcom_mv);

/* otp.c */
uint8_t *sim_ssd_vcom_cell(struct sim_panel *panel);
uint8_t *sim_ssd_bank(struct sim_panel *panel);
const uint8_t *sim_ssd_option_in_force(const struct sim_panel *panel);
void sim_ssd_load_otp_defaults(struct sim_panel *panel, enum sim_reset reset,
                               const struct sim_logic *before);
const uint8_t *sim_ssd_load_slot(struct sim_panel *panel, bool mode_2); /* NULL if none matches */

/* program.c */
void sim_ssd_copy_otp_to_ram(struct sim_panel *panel);
void sim_ssd_burn_waveform(struct sim_panel *panel);
void sim_ssd_burn_vcom(struct sim_panel *panel);
void sim_ssd_burn_option(struct sim_panel *panel);
void sim_ssd_burn_initial_code(struct sim_panel *panel);

/* holdings.c */
void sim_ssd_read_holdings(struct sim_panel *panel, bool mode_2, struct sim_holdings *held,
                           struct sim_stroke strokes[SIM_STROKES]);

/* factory.c */
void sim_ssd_program_at_factory(struct sim_panel *panel);

#endif
