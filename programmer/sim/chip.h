/* The simulator's own records of the controllers, taken from their datasheets. */
#ifndef PROGRAMMER_SIM_CHIP_H
#define PROGRAMMER_SIM_CHIP_H

#include "programmer/sim/glass.h"
#include "programmer/sim/sim.h"

struct sim_chip;
struct sim_logic;
struct sim_panel;

/* Bits, so that a row of a command table can name all the chips that have it. */
enum sim_chip_id {
    SIM_SSD1607 = 1 << 0,
    SIM_SSD1608 = 1 << 1,
    SIM_SSD1673 = 1 << 2,
    SIM_SSD1675A = 1 << 3,
    SIM_SSD1675B = 1 << 4,
    SIM_SSD1677 = 1 << 5,
    SIM_SSD1680 = 1 << 6,
    SIM_SSD1681 = 1 << 7,
    SIM_SSD1683 = 1 << 8,
    SIM_UC8151C = 1 << 9,
    SIM_UC8151D = 1 << 10,
    SIM_UC8175 = 1 << 11,
    SIM_UC8176 = 1 << 12,
    SIM_UC8179 = 1 << 13,
    SIM_UC8253 = 1 << 14,
    SIM_UC8276 = 1 << 15,
    SIM_IL91874 = 1 << 16,
    SIM_JD79653 = 1 << 17,
};

#define SIM_REGISTER_BYTES 10
#define SIM_ANY_LENGTH UINT32_MAX
#define SIM_FLOATING (-1)

enum sim_reset {
    SIM_BY_PIN,
    SIM_BY_COMMAND,
    SIM_BY_READER, /* sim_holds(): loads all that is burned, whatever the chip's habits */
};

/* What keeps a chip busy. Bits, so that a command can name all during which it is accepted. */
enum sim_work {
    SIM_WAKING = 1 << 0,
    SIM_LOADING = 1 << 1,
    SIM_REFRESHING = 1 << 2,
    SIM_POWERING_OFF = 1 << 3,
    SIM_OTHER_WORK = 1 << 4,
    SIM_ANY_WORK = 0xff,
};

struct sim_command {
    uint8_t opcode;
    uint32_t chips;
    uint16_t least; /* data bytes */
    uint32_t most;
    uint8_t reset[5]; /* the register's first bytes after a reset */
    uint8_t during;   /* the work during which it is accepted */

    /* Each may be NULL. Without take(), the data goes into the opcode's register. */
    void (*run)(struct sim_panel *panel); /* once `least` data bytes have come */
    void (*take)(struct sim_panel *panel, size_t index, uint8_t byte);
    int (*give)(struct sim_panel *panel, size_t index); /* a byte, or SIM_FLOATING */
    bool (*applies)(const struct sim_panel *panel);     /* if not, a later row has the opcode */
};

struct sim_family {
    const struct sim_command *commands;
    size_t command_count;
    uint8_t blank_otp;
    bool busy_level;
    bool ignores_surplus_data;
    bool selects_per_read_byte; /* if not, CS# must stay low from the command to the last bit */
    bool busy_after_reset;      /* if not, the host has to count the time itself */
    uint8_t listens_during;     /* the work during which it accepts every command */

    void (*turn_glass)(const struct sim_chip *chip, uint8_t opcode, const uint8_t *bytes,
                       struct sim_mount *mount);

    /* After a reset has put the registers' own defaults in place of those in `before`. */
    void (*load_otp_defaults)(struct sim_panel *panel, enum sim_reset reset,
                              const struct sim_logic *before);

    /* What the options and habits say that the makers of chip and panel have burned. */
    void (*program_at_factory)(struct sim_panel *panel);

    /* Of a chip just reset, at the panel's temperature. Spoils the registers. */
    void (*read_holdings)(struct sim_panel *panel, bool mode_2, struct sim_holdings *held,
                          struct sim_stroke strokes[SIM_STROKES]);
};

struct sim_chip {
    const char *name;
    enum sim_chip_id id;
    const struct sim_family *family;
    const void *model; /* the family's own record */
    uint16_t sources;
    uint16_t gates;
    uint16_t otp_bytes;
    uint32_t write_hz;
    uint32_t read_hz;
    uint32_t dc_hold_ns; /* after SCK rises; 0 where half a cycle is always enough */
    uint32_t reset_low_us;
    int32_t vpp_least_mv;
    int32_t vpp_most_mv;
    uint32_t vpp_settle_us;
    uint32_t power_on_ms;
    uint32_t power_off_ms;
};

extern const struct sim_family sim_ssd_family;
extern const struct sim_family sim_uc_family;

/* Both end with a row whose name is NULL. */
extern const struct sim_chip sim_ssd_chips[];
extern const struct sim_chip sim_uc_chips[];

/* NULL if there is none. */
const struct sim_chip *sim_chip_named(const char *name);

#endif
