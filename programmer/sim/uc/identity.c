/* How a chip says what it is (UC8175 p23, UC8151D p23-24), and the relatives that pass for it. */
#include "programmer/sim/uc/uc.h"

#define UC8251D_CHIP_ID 0x0a

enum {
    FLG_IDLE = 0x01,
    FLG_POWER_OFF = 0x02,
    FLG_POWER_ON = 0x04,
    FLG_DATA_COMPLETE = 0x08,
    FLG_I2C_IDLE = 0x10,
    FLG_PARTIAL = 0x40,
    FLG_PUMP_OK = 0x80,
};

/* The N of the fault look-alike=N. */
enum relative {
    NO_RELATIVE,
    OTHER_CHIP_ID,
    SAME_CHIP_ID,
    UC8179,
    UC8279,
    UC8253,
};

#define RELATIVE_REPLY_BYTES 5

static enum relative relative(const struct sim_panel *panel)
{
    if (!sim_has_fault(panel, SIM_LOOK_ALIKE))
        return NO_RELATIVE;
    return (enum relative)sim_fault_number(panel, SIM_LOOK_ALIKE);
}

bool sim_uc_is_other_chip(const struct sim_panel *panel)
{
    return relative(panel) >= UC8179;
}

int sim_uc_as_look_alike(const struct sim_panel *panel, size_t address, uint8_t cell)
{
    /* What one "UC8151D-compatible" panel was found to hold, where the boundaries should be. */
    static const uint8_t header[] = {0xa5, 0x01, 0xd7, 0x00, 0x17, 0x17, 0x3e, 0x00};

    if (relative(panel) == UC8253)
        return SIM_FLOATING;
    return relative(panel) != NO_RELATIVE && address < sizeof(header) ? header[address] : cell;
}

static int chip_id(const struct sim_panel *panel)
{
    if (relative(panel) == OTHER_CHIP_ID)
        return UC8251D_CHIP_ID;
    if (sim_uc(panel)->revision.id_is_late && !panel->kept.options.revision_b)
        return SIM_FLOATING;
    return sim_uc(panel)->revision.id ? sim_uc(panel)->revision.id : SIM_FLOATING;
}

/* Read from real chips and published by the FreeInk project. */
static int other_chips_revision(const struct sim_panel *panel, size_t index)
{
    static const uint8_t replies[][RELATIVE_REPLY_BYTES] = {
        [UC8179] = {0x00, 0x00, 0x01, 0xff, 0xff},
        [UC8279] = {0x00, 0x0f, 0x68, 0x00, 0x00},
        [UC8253] = {0xff, 0xff, 0xff, 0xff, 0xff},
    };

    return index < RELATIVE_REPLY_BYTES ? replies[relative(panel)][index] : SIM_FLOATING;
}

int sim_uc_give_revision(struct sim_panel *panel, size_t index)
{
    const uint8_t *bank = sim_uc_live_bank(panel);
    const struct sim_uc_revision *revision = &sim_uc(panel)->revision;
    size_t at = sim_uc_version_in_bank(panel) + index - revision->version_at;

    if (sim_uc_is_other_chip(panel))
        return other_chips_revision(panel, index);
    if (!bank || sim_has_habit(panel, SIM_VERSION_FROM_BANK0))
        bank = panel->kept.otp.cells;
    if (index >= revision->version_at && index - revision->version_at < revision->version_bytes)
        return sim_uc_as_look_alike(panel, at, bank[at]);
    return index == MAX(revision->id_at, 1) ? chip_id(panel) : SIM_FLOATING;
}

/* The UC8151C resets to 02 (its p22), and on the UC8175 the bit is "don't care". */
static bool sets_bit_4(const struct sim_panel *panel)
{
    return sim_uc(panel)->reports_i2c_idle || sim_has_habit(panel, SIM_STATUS_BIT4) ||
           sim_uc_is_other_chip(panel);
}

int sim_uc_give_flags(struct sim_panel *panel, size_t index)
{
    bool powered = panel->logic.analog_on;
    int flags = powered ? FLG_POWER_ON : FLG_POWER_OFF;

    sim_require(panel, panel->bench->now >= panel->logic.uc.flags_valid_at,
                "came within 200 us of a refresh's start");
    flags |= sim_panel_is_working(panel) ? 0 : FLG_IDLE;
    flags |= sim_uc_data_is_complete(panel) ? FLG_DATA_COMPLETE : 0;
    flags |= panel->logic.uc.partial ? FLG_PARTIAL : 0;
    flags |= sets_bit_4(panel) ? FLG_I2C_IDLE : 0;
    flags |= sim_uc(panel)->reports_pump && powered && !sim_has_fault(panel, SIM_WEAK_BOOSTER)
                 ? FLG_PUMP_OK
                 : 0;
    return index == 0 ? flags : SIM_FLOATING;
}
