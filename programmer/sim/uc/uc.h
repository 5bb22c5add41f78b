/* The UltraChip models. "UC8175" is issue B of its datasheet, and "IL0323" stands for issue A. */
#ifndef PROGRAMMER_SIM_UC_UC_H
#define PROGRAMMER_SIM_UC_UC_H

#include "programmer/sim/panel.h"

#define SIM_UC_8151 (SIM_UC8151D | SIM_UC8151C)
#define SIM_UC_ALL (SIM_UC8175 | SIM_UC_8151)

enum {
    SIM_UC_PSR = 0x00,
    SIM_UC_PWR = 0x01,
    SIM_UC_PFS = 0x03,
    SIM_UC_BTST = 0x06, /* CPSET on the UC8175 */
    SIM_UC_DSLP = 0x07,
    SIM_UC_DTM1 = 0x10,
    SIM_UC_DTM2 = 0x13,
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
    SIM_UC_CDI_ONE_IS_WHITE = 0x10,
    SIM_UC_GROUP_BYTES = 6,
    SIM_UC8151C_GATES_ON_AT = 42,   /* in the VCOM table */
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

/* ram.c */
struct sim_area sim_uc_window(const struct sim_panel *panel);
void sim_uc_take_pixels(struct sim_panel *panel, size_t index, uint8_t byte);
bool sim_uc_data_is_complete(const struct sim_panel *panel);
int sim_uc_give_crc(struct sim_panel *panel, size_t index);

/* lut.c: the length is that of the groups that run in the present mode, 0 for an unused table */
size_t sim_uc_table_bytes(const struct sim_panel *panel, enum sim_uc_table table);
void sim_uc_read_luts(const struct sim_panel *panel, struct sim_stroke strokes[SIM_STROKES]);
void sim_uc_read_rails(const struct sim_panel *panel, int32_t *high_mv, int32_t *low_mv);
unsigned sim_uc_gates_on(const struct sim_panel *panel); /* a bit for each group */

/* refresh.c */
void sim_uc_power_on(struct sim_panel *panel);
void sim_uc_power_off(struct sim_panel *panel);
void sim_uc_refresh(struct sim_panel *panel);
void sim_uc_measure_vcom(struct sim_panel *panel);
int sim_uc_sensed_c(const struct sim_panel *panel);
uint8_t sim_uc_vcom_code(int32_t vcom_mv);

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
