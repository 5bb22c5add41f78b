/* The UltraChip models. "UC8175" is issue B of its datasheet, and "IL0323" stands for issue A. */
#ifndef PROGRAMMER_SIM_UC_UC_H
#define PROGRAMMER_SIM_UC_UC_H

#include "programmer/sim/panel.h"
#include "programmer/sim/table.h"

/* For the tables of commands and habits. The models ask the chip's record. */
#define SIM_UC_8151 (SIM_UC8151D | SIM_UC8151C)
#define SIM_UC_ALL                                                                                 \
    (SIM_UC8175 | SIM_UC_8151 | SIM_UC8176 | SIM_UC8179 | SIM_UC8253 | SIM_UC8276 | SIM_IL91874 |  \
     SIM_JD79653)

enum {
    SIM_UC_PSR = 0x00,
    SIM_UC_PWR = 0x01,
    SIM_UC_PFS = 0x03,
    SIM_UC_BTST = 0x06, /* CPSET on the UC8175 */
    SIM_UC_DSLP = 0x07,
    SIM_UC_DTM1 = 0x10,
    SIM_UC_DTM2 = 0x13,
    SIM_UC_PDTM1 = 0x14,
    SIM_UC_AUTO = 0x17,
    SIM_UC_LUTC = 0x20, /* the tables follow in the order of enum sim_uc_table */
    SIM_UC_LUTOPT = 0x2a,
    SIM_UC_PLL = 0x30,
    SIM_UC_TSE = 0x41,
    SIM_UC_CDI = 0x50,
    SIM_UC_TCON = 0x60,
    SIM_UC_TRES = 0x61,
    SIM_UC_GSST = 0x65,
    SIM_UC_AMV = 0x80,
    SIM_UC_VV = 0x81,
    SIM_UC_VDCS = 0x82,
    SIM_UC_PTL = 0x90,
    SIM_UC_PGM = 0xa0,
    SIM_UC_CCSET = 0xe0,
    SIM_UC_PWS = 0xe3,
    SIM_UC_LVSEL = 0xe4,
    SIM_UC_TSSET = 0xe5,
};

enum sim_uc_table {
    SIM_UC_TABLE_VCOM,
    SIM_UC_TABLE_WW,
    SIM_UC_TABLE_BW,
    SIM_UC_TABLE_WB,
    SIM_UC_TABLE_BB,
    SIM_UC_TABLE_BORDER,
    SIM_UC_TABLE_NONE, /* 0 V throughout */
    SIM_UC_TABLE_RED = SIM_UC_TABLE_BW,
    SIM_UC_TABLE_WHITE = SIM_UC_TABLE_WB,
    SIM_UC_TABLE_BLACK = SIM_UC_TABLE_BB,
};

enum {
    SIM_UC_CHECK_CODE = 0xa5,
    SIM_UC_PSR_REGISTER_LUT = 0x20,
    SIM_UC_PSR_OTP_LUT = 0x10,     /* UC8175 */
    SIM_UC_PSR_BLACK_WHITE = 0x10, /* UC8151 */
    SIM_UC_GROUP_BYTES = 6,
    SIM_UC_BOX_BYTES = 8,
    SIM_UC8175_BUILT_IN_AT = 0x00c, /* in a bank: a key, VCOM and LUTOPT's second byte */
    SIM_UC_RANGES = 10,
    SIM_UC_MAKERS_BYTES = 16, /* at the end of each bank */
};

/* What a temperature range holds besides its tables. */
enum sim_uc_setting {
    SIM_UC_RATE,
    SIM_UC_GATE,
    SIM_UC_HIGH,
    SIM_UC_LOW,
    SIM_UC_RED,
    SIM_UC_VCOM,
    SIM_UC_GATES_ON,
    SIM_UC_EXTRA_STATES,
    SIM_UC_SETTINGS,
};

struct sim_uc_field {
    uint8_t at;
    uint8_t shift;
    uint8_t width; /* 0 if the range lacks it */
};

/* Places in a bank, and in one of its temperature ranges. */
struct sim_uc_map {
    size_t boundaries_at;
    size_t defaults_at;
    size_t id_at;
    size_t id_bytes;
    size_t ranges_at;
    size_t range_bytes;
    size_t ranges; /* that fit in a bank */
    struct sim_uc_field settings[SIM_UC_SETTINGS];
    size_t tables_at;
    uint8_t table_room[SIM_LUT_TABLES];
};

struct sim_uc_model {
    uint8_t group_bytes;
    uint8_t table_bytes[2][SIM_LUT_TABLES]; /* that run in black and white, and in three colours */
    uint8_t leading_mask_bytes;             /* before the VCOM table's groups */
    uint8_t stop_tables;                    /* a bit for each that a level byte of FF stops */
    bool has_end_option;                    /* LUTOPT can drop the trailing frames */
    struct sim_uc_mask {
        uint8_t opcode;
        uint8_t at;
        uint8_t bits;
    } gates_on;

    /* With no VCOM table and no red: PSR's bit 4 selects the OTP, and DDX1 skips what stays. */
    bool has_two_tables;
    bool can_ignore_old;    /* by DDX1 */
    bool alternates_planes; /* DTM1 and DTM2 change places at each refresh, until a reset */
    bool copies_plane;      /* the new to the old, after a refresh */
    struct {
        uint8_t one_is_white;
        uint8_t border_shift;
        uint8_t border_floats;
        uint8_t copies_plane;
    } cdi; /* its bits */

    int16_t rail_mv;     /* at code 0 */
    int16_t red_rail_mv; /* 0 if it is the same */
    uint8_t highest_rail_code;
    uint8_t vcom_step_mv;
    uint8_t highest_vcom_code;
    uint64_t (*frame_ticks)(uint8_t pll);

    uint8_t x_bytes; /* of a source's number */
    uint8_t y_bytes;
    uint16_t sizes[4][2]; /* that PSR offers */

    struct sim_uc_revision {
        uint16_t version_in_bank; /* 0 if it follows the check code */
        uint8_t version_at;
        uint8_t version_bytes;
        uint8_t id_at;
        uint8_t id;      /* 0 if it has none */
        bool id_is_late; /* only the later revision has it */
    } revision;
    bool reports_i2c_idle;
    bool reports_pump;

    bool has_ranges; /* PGM takes one */
    bool program_needs_key;
    bool reads_without_dummy;
    uint8_t banks;
    uint8_t first_bank;              /* that the chip tries */
    uint8_t most_stored_table_bytes; /* 0 if a range has all that run */
    uint8_t stored_mask_bytes;       /* that a range has with the VCOM table */
    uint16_t spare_id_at;
    struct sim_uc_map map; /* without `defaults_at`, neither defaults nor burns are modelled */
    struct {
        uint8_t rate;
        uint8_t gate;
        uint8_t rail;
    } usual; /* the imaginary maker's codes: 50 Hz, gates of 15 to 20 V, rails of 11 to 15 V */
};

static inline const struct sim_uc_model *sim_uc(const struct sim_panel *panel)
{
    return panel->chip->model;
}

static inline size_t sim_uc_version_in_bank(const struct sim_panel *panel)
{
    return MAX(sim_uc(panel)->revision.version_in_bank, 1);
}

/* ram.c */
struct sim_area sim_uc_resolution(const struct sim_panel *panel);
struct sim_area sim_uc_box(const struct sim_panel *panel);
void sim_uc_take_box(struct sim_panel *panel, size_t index, uint8_t byte);
void sim_uc_copy_new_to_old(struct sim_panel *panel, struct sim_area area);
struct sim_area sim_uc_window(const struct sim_panel *panel);
void sim_uc_take_pixels(struct sim_panel *panel, size_t index, uint8_t byte);
bool sim_uc_data_is_complete(const struct sim_panel *panel);
int sim_uc_give_crc(struct sim_panel *panel, size_t index);

/* lut.c: the length is that of the groups that run in the present mode, 0 for an unused table */
size_t sim_uc_table_bytes(const struct sim_panel *panel, enum sim_uc_table table);
size_t sim_uc_table_start(const struct sim_panel *panel, enum sim_uc_table table);
bool sim_uc_is_three_colour(const struct sim_panel *panel);
struct sim_stroke sim_uc_border_stroke(struct sim_panel *panel);
uint8_t *sim_uc_gates_on_bytes(struct sim_panel *panel);
void sim_uc_read_luts(struct sim_panel *panel, struct sim_stroke strokes[SIM_STROKES]);
void sim_uc_read_rails(const struct sim_panel *panel, int32_t *high_mv, int32_t *low_mv);
unsigned sim_uc_gates_on(struct sim_panel *panel); /* a bit for each group */

/* refresh.c */
void sim_uc_power_on(struct sim_panel *panel);
void sim_uc_power_off(struct sim_panel *panel);
void sim_uc_refresh(struct sim_panel *panel);
void sim_uc_take_box_refresh(struct sim_panel *panel, size_t index, uint8_t byte);
void sim_uc_turn_glass(const struct sim_chip *chip, uint8_t opcode, const uint8_t *bytes,
                       struct sim_mount *mount);
void sim_uc_measure_vcom(struct sim_panel *panel);
int sim_uc_sensed_c(const struct sim_panel *panel);
uint8_t sim_uc_vcom_code(const struct sim_panel *panel, int32_t vcom_mv);

/* otp.c */
struct sim_uc_map sim_uc_map(const struct sim_panel *panel);
uint8_t sim_uc_stored_setting(const struct sim_uc_map *map, const uint8_t *range,
                              enum sim_uc_setting setting);
void sim_uc_store_settings(const struct sim_uc_map *map, const uint8_t values[SIM_UC_SETTINGS],
                           uint8_t *range);
const uint8_t *sim_uc_live_bank(const struct sim_panel *panel);         /* or NULL */
const uint8_t *sim_uc_built_in_settings(const struct sim_panel *panel); /* past the key, or NULL */
void sim_uc_load_otp_defaults(struct sim_panel *panel, enum sim_reset reset,
                              const struct sim_logic *before);
const uint8_t *sim_uc_load_range(struct sim_panel *panel); /* NULL without a live bank */
size_t sim_uc_stored_table_bytes(const struct sim_panel *panel, enum sim_uc_table table);

/* layouts.c: the first changes the usual map; the second fills a bank but for its first two bytes
 */
void sim_uc_invent_layout(uint32_t number, struct sim_uc_map *map);
void sim_uc_invent_bank(const struct sim_panel *panel, uint8_t *bank);

/* program.c */
void sim_uc_enter_program_mode(struct sim_panel *panel);
void sim_uc_burn(struct sim_panel *panel);
int sim_uc_give_otp(struct sim_panel *panel, size_t index);

/* identity.c */
int sim_uc_give_revision(struct sim_panel *panel, size_t index);
int sim_uc_give_flags(struct sim_panel *panel, size_t index);
bool sim_uc_is_other_chip(const struct sim_panel *panel);
int sim_uc_as_look_alike(const struct sim_panel *panel, size_t address, uint8_t cell);

/* holdings.c */
void sim_uc_read_holdings(struct sim_panel *panel, bool mode_2, struct sim_holdings *held,
                          struct sim_stroke strokes[SIM_STROKES]);

/* factory.c */
void sim_uc_program_at_factory(struct sim_panel *panel);
void sim_uc_load_built_in_waveform(struct sim_panel *panel);

#endif
