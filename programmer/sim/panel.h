/* A panel in the socket: what it keeps without power, its controller's state, and its pins. */
#ifndef PROGRAMMER_SIM_PANEL_H
#define PROGRAMMER_SIM_PANEL_H

#include "programmer/sim/bench.h"
#include "programmer/sim/chip.h"

#define SIM_MAX_SOURCES 960
#define SIM_MAX_GATES 680
#define SIM_LEAST_RAM_ROWS 296
#define SIM_NAME_SIZE 256
#define SIM_LUT_TABLES 5
#define SIM_LUT_BYTES 227
#define SIM_BORDER_LUT_BYTES 42
#define SIM_STAGING_BYTES 4096
#define SIM_NO_BIT UINT32_MAX

/* A stand-in for the short operations that no datasheet times. */
#define SIM_BRIEFLY SIM_MS(2)

/* Room for the largest chip. Only as much as the chip and the panel have is ever touched. */
struct sim_image {
    uint8_t glass[SIM_MAX_SOURCES * SIM_MAX_GATES];
    uint8_t ram[2][SIM_MAX_GATES][SIM_MAX_SOURCES / 8];
};

/* What the simulator's file holds, besides the glass. */
struct sim_kept {
    char name[SIM_NAME_SIZE];
    struct sim_options options; /* without its strings */
    uint32_t burns;             /* since the faults were set */
    uint32_t stuck_bit;         /* counted through struct sim_otp, or SIM_NO_BIT */
    struct sim_otp otp;
    struct sim_border border;
};

enum sim_wakefulness {
    SIM_NEVER_RESET,
    SIM_UPSET, /* just put in, or its supply dipped: deaf until a reset, and not the host's fault */
    SIM_IN_RESET,
    SIM_AWAKE,
    SIM_ASLEEP,
};

enum sim_lut_state {
    SIM_LUT_UNDEFINED,
    SIM_LUT_LOADED,
    SIM_LUT_NO_MATCH, /* the OTP had none for the temperature */
};

/* All that a reset clears. */
struct sim_logic {
    uint8_t registers[256][SIM_REGISTER_BYTES];
    uint8_t lut[SIM_LUT_TABLES][SIM_LUT_BYTES];
    bool analog_on;
    struct {
        bool clock_on;
        bool mode_2;
        bool burned_option;
        enum sim_lut_state lut_state;
        uint8_t supply_flags; /* of the status */
    } ssd;
    struct {
        size_t lut_lengths[SIM_LUT_TABLES];
        bool plane_full[2];
        bool partial;
        bool planes_swapped;
        uint8_t border_lut[SIM_BORDER_LUT_BYTES];
        bool program_mode;
        bool has_burned;
        size_t staged;      /* since program mode was last entered */
        size_t ever_staged; /* the most at once */
        bool read_too_soon;
        uint16_t crc;
        uint64_t flags_valid_at;
    } uc;
};

struct sim_serial {
    bool selected;
    bool is_data;
    bool has_flag; /* three wires: this word's D/C bit has come */
    unsigned bits;
    uint8_t shifted_in;
    unsigned bit_shown;
    bool has_output;
    int output;
    size_t words; /* since CS# fell */
    uint64_t rose_at;
    uint64_t cycle; /* of SCK, in this word */
};

struct sim_burn {
    size_t offset; /* in struct sim_otp */
    size_t length;
    uint64_t began_at;
    uint64_t ends_at;
    uint8_t before[SIM_OTP_MAX_BYTES];
};

struct sim_panel {
    struct sim_bench *bench;
    const struct sim_chip *chip;
    struct sim_kept kept;
    bool changed; /* `kept` differs from the file */
    bool removed;

    enum sim_wakefulness wakefulness;
    uint64_t reset_edge_at;
    uint64_t busy_until;
    enum sim_work work; /* the last that was begun */
    bool reset_while_awake;
    bool reset_since_power_on;
    uint8_t selection_asked; /* SSD: what 0x36 was to burn since power-on, taken or not */
    const struct sim_command *command;
    uint64_t command_at;
    size_t data_count;
    struct sim_serial serial;
    struct sim_logic logic;
    struct sim_burn burn;
    struct sim_image *image;
    uint8_t staging[SIM_STAGING_BYTES];
    uint64_t random;
    bool senses_low; /* which way the next noisy VCOM reading errs */
    bool has_sensed;
    uint8_t stale_reading; /* a UC chip's, under SIM_VCOM_STALE */
};

/* The picture that a refresh draws from: 2 x (old plane's bit) + (new plane's bit). */
enum {
    SIM_NEW_PLANE,
    SIM_OLD_PLANE,
};

/* In pixels; the ends are exclusive. */
struct sim_area {
    unsigned left;
    unsigned top;
    unsigned right;
    unsigned bottom;
};

/* How many lines the chip scans, and from which end. */
struct sim_scan {
    unsigned sources;
    unsigned gates;
    bool sources_reversed;
    bool gates_reversed;
};

struct sim_drawing {
    struct sim_stroke strokes[SIM_STROKES];
    struct sim_stroke border;
    struct sim_area area; /* of the RAM */
    struct sim_scan scan;
};

/* drawing.c */
void sim_panel_draw(struct sim_panel *panel, const struct sim_drawing *drawing);
uint64_t sim_strokes_ticks(const struct sim_stroke strokes[SIM_STROKES]); /* of the longest */

/* panel.c: power, reset and BUSY */
void sim_panel_power_up(struct sim_panel *panel, enum sim_wakefulness wakefulness);
void sim_panel_set_reset_pin(struct sim_panel *panel, bool level);
void sim_panel_reset_registers(struct sim_panel *panel, enum sim_reset reset);
bool sim_panel_is_present(const struct sim_panel *panel);
bool sim_panel_is_working(const struct sim_panel *panel);
bool sim_panel_busy_pin(const struct sim_panel *panel);
void sim_panel_work_for(struct sim_panel *panel, uint64_t ticks);
void sim_panel_switch_analog(struct sim_panel *panel, bool on);

/* False if the chip goes through the motions and stores nothing. */
bool sim_panel_sense_vcom(struct sim_panel *panel, unsigned seconds, int32_t *vcom_mv);
uint32_t sim_panel_random(struct sim_panel *panel);

/* Reports the violation unless `holds`, and returns `holds`. */
bool sim_require(struct sim_panel *panel, bool holds, const char *complaint);

static inline unsigned sim_bits(unsigned byte, unsigned lowest, unsigned count)
{
    return byte >> lowest & ((1U << count) - 1);
}

static inline size_t sim_pixel_count(const struct sim_kept *kept)
{
    return (size_t)kept->options.width * kept->options.height;
}

static inline size_t sim_row_bytes(const struct sim_panel *panel)
{
    return (panel->chip->sources + 7U) / 8;
}

/* The SSD1681 may have more of them than gates. */
static inline size_t sim_ram_rows(const struct sim_panel *panel)
{
    return MAX(panel->chip->gates, SIM_LEAST_RAM_ROWS);
}

static inline bool sim_panel_has(const struct sim_panel *panel, const struct sim_command *command)
{
    return (panel->chip->id & command->chips) && (!command->applies || command->applies(panel));
}

static inline bool sim_has_fault(const struct sim_panel *panel, enum sim_fault fault)
{
    return panel->kept.options.faults.present[fault];
}

static inline bool sim_has_habit(const struct sim_panel *panel, enum sim_habit habit)
{
    return panel->kept.options.habits[habit];
}

/* faults.c: the fault's N, or its default */
uint32_t sim_fault_number(const struct sim_panel *panel, enum sim_fault fault);

/* Whether a fault that strikes once does so now that `count` has been reached. */
bool sim_fault_strikes(struct sim_panel *panel, enum sim_fault fault, uint32_t count);

/* serial.c: pins to words */
void sim_serial_select(struct sim_panel *panel, bool selected);
void sim_serial_set_dc_pin(struct sim_panel *panel, bool level);
void sim_serial_rise(struct sim_panel *panel, bool sda);
void sim_serial_fall(struct sim_panel *panel);

/* The six cycles after a word's first, at once. `sda` has their levels in its bits 6 to 1. */
#define SIM_MIDDLE_BITS 6
void sim_serial_take_middle(struct sim_panel *panel, uint8_t sda, uint64_t cycle);
int sim_serial_output(struct sim_panel *panel); /* 0, 1 or SIM_FLOATING */

/* The same, but floating until a byte has been asked for, so that it takes none. */
int sim_serial_peek(const struct sim_panel *panel);

/* decoder.c: words to commands */
void sim_decoder_command(struct sim_panel *panel, uint8_t opcode);
void sim_decoder_take(struct sim_panel *panel, uint8_t byte);
int sim_decoder_give(struct sim_panel *panel);

/* For a read that starts with a dummy byte: how many there are, and the byte. */
size_t sim_decoder_dummies(const struct sim_panel *panel);
uint8_t sim_decoder_dummy(struct sim_panel *panel);

/* For a command that is harmless to read, but that the chip does not answer. */
int sim_decoder_give_nothing(struct sim_panel *panel, size_t index);

/* fuses.c: `cells` points into the panel's own struct sim_otp */
void sim_fuses_burn(struct sim_panel *panel, uint8_t *cells, const uint8_t *wanted, size_t length);
bool sim_fuses_are_blank(const struct sim_panel *panel, const uint8_t *cells, size_t length);

/* Ends a burn that is under way, with only a part of its bits taken. False if there is none. */
bool sim_fuses_interrupt(struct sim_panel *panel);

#endif
