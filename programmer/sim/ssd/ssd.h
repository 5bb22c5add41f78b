/* The Solomon Systech models. "IL3895" is the datasheet that stands for the SSD1673. */
#ifndef PROGRAMMER_SIM_SSD_SSD_H
#define PROGRAMMER_SIM_SSD_SSD_H

#include "programmer/sim/panel.h"

/* For the tables of commands and habits. The models ask the chip's record. */
#define SIM_SSD_OLDER (SIM_SSD1607 | SIM_SSD1608 | SIM_SSD1673)
#define SIM_SSD_168X (SIM_SSD1680 | SIM_SSD1681)
#define SIM_SSD_LATER (SIM_SSD1675A | SIM_SSD1675B | SIM_SSD1677 | SIM_SSD_168X | SIM_SSD1683)
#define SIM_SSD_ALL (SIM_SSD_OLDER | SIM_SSD_LATER)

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
    SIM_SSD_BORDER = 0x3c,
    SIM_SSD_END_OPTION = 0x3f,
    SIM_SSD_READ_PLANE = 0x41,
    SIM_SSD_X_WINDOW = 0x44,
    SIM_SSD_Y_WINDOW = 0x45,
    SIM_SSD_X_COUNTER = 0x4e,
    SIM_SSD_Y_COUNTER = 0x4f,
};

#define SIM_SSD_Y_RISES 0x02 /* in the data entry mode */

/* Register 0x37. The older chips have the first byte alone. */
enum {
    SIM_SSD_SPARE_VCOM = 0x80,
    SIM_SSD_VCOM_USED = 0x40,
    SIM_SSD_SPARE_BANK = 0x20,
    SIM_SSD_BANK_USED = 0x10,
    SIM_SSD_OPTION_MODES_AT = 1,
    SIM_SSD_PING_PONG = 0x40,
    SIM_SSD_OPTION_VERSION_AT = 6,
};

enum sim_ssd_level {
    SIM_SSD_GROUND,
    SIM_SSD_HIGH,
    SIM_SSD_LOW,
    SIM_SSD_SECOND_HIGH,
};

/* A waveform of two phases. */
struct sim_ssd_pushes {
    const uint8_t *levels; /* for each row, in the top four bits */
    uint8_t frames;
    bool mode_2;
};

struct sim_ssd_model;

/* One way of laying a LUT out. A row is 2 x old + new. */
struct sim_ssd_format {
    struct sim_stroke (*play)(const struct sim_panel *panel, unsigned row);
    int32_t (*level_mv)(const struct sim_panel *panel, unsigned level);
    void (*put)(const struct sim_ssd_model *model, uint8_t *lut,
                const struct sim_ssd_pushes *pushes);
    size_t gates_on_at; /* from there to the LUT's end; 0 if it has no such bits */
};

extern const struct sim_ssd_format sim_ssd_pairs_format, sim_ssd_phases_format,
    sim_ssd_groups_format, sim_ssd_halves_format, sim_ssd_tables_format;

/* A register that follows the LUT in a slot of the OTP. */
struct sim_ssd_stored {
    uint8_t opcode;
    uint8_t length; /* 0 ends a list */
    uint8_t usual[3];
};

struct sim_ssd_model {
    const struct sim_ssd_format *format;
    uint8_t lut_bytes;
    uint8_t groups;
    const uint8_t *line_us; /* by the code in register 0x3B; NULL if the LUT has the rates */

    uint8_t y_bytes;
    bool x_in_pixels;        /* and in two bytes; otherwise an X address counts bytes */
    uint16_t large_ram_rows; /* if it may have more than gates */

    /* With it come the two display modes, and the later codes of the border and VCOM. */
    bool has_old_ram;
    uint8_t ping_pong_at; /* in register 0x37 */
    struct sim_ssd_plane_bits {
        uint8_t bypass;
        uint8_t value; /* that a bypass gives */
        uint8_t invert;
    } plane_bits[2]; /* in register 0x21 */

    /* A spare bank and a byte of states. Slot 0 has no range, and serves when no other does. */
    bool has_banks;
    uint8_t slots;
    uint8_t slot_bytes;
    uint8_t range_bytes; /* two of 12 bits, or two of 8 */
    struct sim_ssd_stored tail[6];
};

static inline const struct sim_ssd_model *sim_ssd(const struct sim_panel *panel)
{
    return panel->chip->model;
}

/* IL3895 p22, SSD1608 p22, SSD1681 p18: the slots, and then their ranges. */
#define SIM_SSD_SPARE_BANK_AT 256

static inline size_t sim_ssd_range_at(const struct sim_ssd_model *model, size_t slot)
{
    return (size_t)model->slots * model->slot_bytes +
           model->range_bytes * (slot - model->has_banks);
}

static inline size_t sim_ssd_image_bytes(const struct sim_panel *panel)
{
    return sim_ssd_range_at(sim_ssd(panel), sim_ssd(panel)->slots);
}

/* ram.c: the first two move the address counter on */
void sim_ssd_ram_put(struct sim_panel *panel, int plane, uint8_t byte);
uint8_t sim_ssd_ram_get(struct sim_panel *panel, int plane);
uint8_t *sim_ssd_ram_at(struct sim_panel *panel, size_t row_bytes, size_t index); /* or NULL */
void sim_ssd_ram_fill(struct sim_panel *panel, int plane, uint8_t pattern);
bool sim_ssd_ram_is_at_origin(const struct sim_panel *panel);
void sim_ssd_swap_planes(struct sim_panel *panel);
unsigned sim_ssd_gate_count(const struct sim_panel *panel);

/* lut.c */
int32_t sim_ssd_level_mv(const struct sim_panel *panel, unsigned level);
uint64_t sim_ssd_line_clock_ticks(const struct sim_panel *panel); /* of a frame */

/* display.c */
void sim_ssd_read_lut(const struct sim_panel *panel, struct sim_stroke rows[SIM_STROKES]);
void sim_ssd_display(struct sim_panel *panel, bool initial);
void sim_ssd_turn_glass(const struct sim_chip *chip, uint8_t opcode, const uint8_t *bytes,
                        struct sim_mount *mount);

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
void sim_ssd_load_option_and_id(struct sim_panel *panel);
void sim_ssd_load_vcom(struct sim_panel *panel);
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
