/* The table of habits. docs/simulator.md gives the source of each. */
#include "programmer/sim/habits.h"

#include "lutlib/base/names.h"
#include "programmer/sim/ssd/ssd.h"
#include "programmer/sim/uc/uc.h"

struct chip_set {
    unsigned ids;
    const char *name;
};

static const struct chip_set all = {SIM_UC_ALL | SIM_SSD_ALL, "all"};
static const struct chip_set readable = {SIM_UC_ALL | SIM_SSD_168X, "UC, SSD1680/1"};
static const struct chip_set uc = {SIM_UC_ALL, "UC"};
static const struct chip_set uc8151 = {SIM_UC_8151, "UC8151"};
static const struct chip_set uc8151d = {SIM_UC8151D, "UC8151D"};
static const struct chip_set uc8175 = {SIM_UC8175, "UC8175"};
static const struct chip_set status_03 = {SIM_UC8175 | SIM_UC8151C, "UC8175, UC8151C"};
static const struct chip_set ssd = {SIM_SSD_ALL, "SSD"};
static const struct chip_set newer = {SIM_SSD_168X, "SSD1680/1"};
static const struct chip_set older = {SIM_SSD_OLDER, "SSD1608/73"};
static const struct chip_set ssd1681 = {SIM_SSD1681, "SSD1681"};
static const struct chip_set ssd1683 = {SIM_SSD1683, "SSD1683"};
static const struct chip_set later = {SIM_SSD_LATER, "SSD1675-83"};
static const struct chip_set ssd1673 = {SIM_SSD1673, "SSD1673"};
static const struct chip_set ssd1608 = {SIM_SSD1608, "SSD1608"};

/* Two habits that answer the same question cannot be had together. */
enum {
    WHEN_OTP_ANSWERS = 1 << 0,
    WHAT_RANGE_MEANS = 1 << 1,
    WHAT_LOADS_VCOM = 1 << 2,
    WHAT_LOADS_CELLS = 1 << 3,
    WHAT_LOADS_LUT = 1 << 4,
    HOW_CLOCK_ERRS = 1 << 5,
    WHAT_DUMMY_IS = 1 << 6,
};

static const struct habit {
    const char *name;
    const struct chip_set *chips;
    const char *help;
    unsigned answers;
} habits[SIM_HABIT_COUNT] = {
    [SIM_OTP_UNANSWERED] = {"otp-unanswered", &uc, "0xA2 is never answered", WHEN_OTP_ANSWERS},
    [SIM_OTP_OUTSIDE_PGM] = {"otp-outside-pgm", &uc,
                             "in program mode 0xA2 gives only as much as was staged",
                             WHEN_OTP_ANSWERS},
    [SIM_OTP_NEEDS_PGM] = {"otp-needs-pgm", &uc, "0xA2 is answered only in program mode",
                           WHEN_OTP_ANSWERS},
    [SIM_OTP_SLOW] = {"otp-slow", &uc, "0xA2 needs 10 ms before its first byte is read"},
    [SIM_OTP_SHORT] = {"otp-short", &uc, "0xA2 stops after the last programmed byte"},
    [SIM_OTP_AFTER_BURN] = {"otp-after-burn", &uc, "0xA2 gives data only after 0xA1, until a reset",
                            WHEN_OTP_ANSWERS},
    [SIM_STAGING_STOPS] = {"staging-stops", &uc8151d,
                           "an image is staged only as far as the resolution goes"},
    [SIM_BANK_LOCKS] = {"bank-locks", &uc8151d, "a valid bank takes no more bits"},
    [SIM_READ_ENDS_AT_400] = {"read-ends-at-400", &uc8175,
                              "a read of the whole OTP ends after bank 0", WHAT_RANGE_MEANS},
    [SIM_SLOW_FETCH] = {"slow-fetch", &uc8151d, "a refresh from OTP takes 10 ms more"},
    [SIM_STAGING_WRAPS] = {"staging-wraps", &uc8175,
                           "an image wraps round after one plane of 1600 bytes", WHAT_RANGE_MEANS},
    [SIM_STAGING_INVERTS] = {"staging-inverts", &uc8175,
                             "the data polarity of 0x50 also inverts an image"},
    [SIM_BANK1_FROM_400] = {"bank1-from-400", &uc8175, "bank 1 is burned from SRAM 0x400, not 0",
                            WHAT_RANGE_MEANS},
    [SIM_RANGE_IGNORED] = {"range-ignored", &uc8175, "0xA0 takes no range: it is the whole OTP",
                           WHAT_RANGE_MEANS},
    [SIM_CRC_IDLE_IN_PGM] = {"crc-idle-in-pgm", &uc8175, "the CRC does not count a staged image"},
    [SIM_CRC_LSB_FIRST] = {"crc-lsb-first", &uc8175, "the CRC takes each byte from its low bit"},
    [SIM_VERSION_FROM_BANK0] = {"version-from-bank0", &uc,
                                "0x70 gives bank 0's version, whichever is live"},
    [SIM_STATUS_BIT4] = {"status-bit4", &status_03, "bit 4 of the status is set"},
    [SIM_BUILT_IN_ONLY] = {"built-in-only", &uc8175,
                           "its maker burned only the built-in waveform's VCOM"},
    [SIM_MAKER_TRIM] = {"maker-trim", &uc, "the chip maker's area is not blank"},
    [SIM_VCOM_TABLE_ENDS] = {"vcom-table-ends", &uc8151,
                             "a refresh ends with the VCOM table, not the longest"},

    [SIM_VCOM_BY_SWRESET] = {"vcom-by-swreset", &newer, "0x12 loads VCOM from OTP; RES# gives 00",
                             WHAT_LOADS_VCOM},
    [SIM_VCOM_BY_RESET] = {"vcom-by-reset", &newer, "RES# loads VCOM from OTP; 0x12 gives 00",
                           WHAT_LOADS_VCOM},
    [SIM_VCOM_CELL_WINS] = {"vcom-cell-wins", &newer, "a burned VCOM cell overrides a slot's VCOM"},
    [SIM_VCOM_FROM_OTP] = {"vcom-from-otp", &newer, "0x2D gives the VCOM cell, not the register",
                           WHAT_LOADS_VCOM},
    [SIM_VCOM_NEEDS_36] = {"vcom-needs-36", &newer,
                           "0x2A burns the default cell, unless 0x36 came since the reset"},
    [SIM_BURN_FROM_RED] = {"burn-from-red", &newer, "0x30 burns from RAM 0x26"},
    [SIM_VCOM_FALLS_BACK] = {"vcom-falls-back", &newer,
                             "a blank spare VCOM cell reads as the default one", WHAT_LOADS_VCOM},
    [SIM_CELLS_WITH_LUT] = {"cells-with-lut", &newer,
                            "option, ID and VCOM are loaded only with a LUT",
                            WHAT_LOADS_VCOM | WHAT_LOADS_CELLS},
    [SIM_VCOM_RELOADS] = {"vcom-reloads", &newer, "0x36 loads the VCOM register from its cell"},
    [SIM_VCOM_FROM_SLOT] = {"vcom-from-slot", &newer,
                            "a blank VCOM cell reads as the first slot's VCOM", WHAT_LOADS_VCOM},
    [SIM_CELLS_WITH_31] = {"cells-with-31", &newer, "option and ID are loaded only by 0x31",
                           WHAT_LOADS_CELLS},
    [SIM_VCOM_WITH_BOOSTER] = {"vcom-with-booster", &newer,
                               "VCOM is loaded only as the booster starts, unless one was sent",
                               WHAT_LOADS_VCOM},
    [SIM_CELLS_BY_SWRESET] = {"cells-by-swreset", &newer, "0x12 loads option and ID; RES# gives 00",
                              WHAT_LOADS_CELLS},
    [SIM_CELLS_BY_RESET] = {"cells-by-reset", &newer, "RES# loads option and ID; 0x12 gives 00",
                            WHAT_LOADS_CELLS},
    [SIM_CELLS_FROM_OTP] = {"cells-from-otp", &newer,
                            "option and ID are read from OTP, not the registers"},
    [SIM_CELLS_AT_POWER_ON] = {"cells-at-power-on", &newer, "no reset reloads option, ID or VCOM",
                               WHAT_LOADS_VCOM | WHAT_LOADS_CELLS},
    [SIM_OTP_LOADS_ZEROS] = {"otp-loads-zeros", &newer, "0x31 gives 00, whatever is burned"},
    [SIM_OTP_IGNORES_WINDOW] = {"otp-ignores-window", &newer,
                                "0x30 and 0x31 use rows of the chip's full width"},
    [SIM_RAM_200X200] = {"ram-200x200", &ssd1681, "the RAM is too small for an OTP image"},
    [SIM_MAKER_ID] = {"maker-id", &newer, "its maker has burned a user ID"},
    [SIM_LUT_UNANSWERED] = {"lut-unanswered", &later, "0x33 is never answered"},
    [SIM_LOAD_NEEDS_90] = {"load-needs-90", &older, "22:90 loads the LUT from OTP; 22:91 does not",
                           WHAT_LOADS_LUT},
    [SIM_LOAD_NEEDS_DISPLAY] = {"load-needs-display", &older,
                                "only 22:F7 and 22:FF load the LUT from OTP", WHAT_LOADS_LUT},
    [SIM_STATUS_PIN] = {"status-pin", &ssd1673,
                        "0x2F and 0x2D are answered, as if pin 7 were wired"},
    [SIM_ROWS_OF_25] = {"rows-of-25", &ssd1608, "0x30 burns from rows of 25 bytes, not 30"},
    [SIM_SELECT_BY_REGISTER] = {"select-by-register", &ssd,
                                "register 0x37 selects a spare, burned or not"},
    [SIM_SECOND_BURN_IGNORED] = {"second-burn-ignored", &ssd,
                                 "an area that holds anything takes no more"},
    [SIM_RESET_CLEARS_WINDOW] = {"reset-clears-window", &ssd,
                                 "RES# clears the RAM window and the scan, as 0x12 does"},
    [SIM_ROWS_BY_NAME] = {"rows-by-name", &ssd1683, "table BW, not WB, turns black to white"},
    [SIM_FAST_CLOCK] = {"fast-clock", &ssd, "the oscillator is 5% fast", HOW_CLOCK_ERRS},
    [SIM_SLOW_CLOCK] = {"slow-clock", &ssd, "the oscillator is 5% slow", HOW_CLOCK_ERRS},

    [SIM_NO_DUMMY] = {"no-dummy", &readable, "0xA2 and 0x27 give no dummy byte", WHAT_DUMMY_IS},
    [SIM_BLANK_DUMMY] = {"blank-dummy", &readable, "the dummy byte looks like blank OTP",
                         WHAT_DUMMY_IS},
    [SIM_DUMMY_A5] = {"dummy-a5", &uc, "the dummy byte looks like a check code", WHAT_DUMMY_IS},
    [SIM_SLOW_SDA] = {"slow-sda", &all, "a released SDA takes 3 us to read high"},
    [SIM_MARGINAL_WRITES] = {"marginal-writes", &all,
                             "above 2 MHz, long writes get an occasional wrong bit"},
    [SIM_CUT_ANY_ORDER] = {"cut-any-order", &all, "a cut burn keeps a random share of its bits"},
    [SIM_SLOW_BURN] = {"slow-burn", &all, "a burn takes 20 times as long"},
    [SIM_SLOW_BOOSTER] = {"slow-booster", &all, "the booster takes 120 ms more, on and off"},
};

const char *sim_habit_name(enum sim_habit habit)
{
    return habits[habit].name;
}

const char *sim_habit_help(enum sim_habit habit)
{
    return habits[habit].help;
}

const char *sim_habit_chips(enum sim_habit habit)
{
    return habits[habit].chips->name;
}

bool sim_habit_find(const char *name, enum sim_habit *habit, struct error *error)
{
    const char *names[SIM_HABIT_COUNT + 1] = {0};

    for (size_t i = 0; i < SIM_HABIT_COUNT; i++)
        names[i] = habits[i].name;

    int found = names_find(names, name);
    if (found >= 0) {
        *habit = (enum sim_habit)found;
        return true;
    }

    const char *nearest = names_nearest(names, name);
    if (nearest)
        return FAIL(error, STATUS_USAGE, "unknown habit '%s'; did you mean '%s'?", name, nearest);
    return FAIL(error, STATUS_USAGE, "unknown habit '%s'; 'epdprog sim new --help' lists them",
                name);
}

static bool check_habit(const struct sim_options *options, enum sim_habit habit,
                        struct error *error)
{
    const struct sim_chip *chip = sim_chip_named(options->controller);
    const struct habit *row = &habits[habit];

    if (!chip || !(chip->id & row->chips->ids))
        return FAIL(error, STATUS_USAGE, "the %s cannot have the habit %s, which is for: %s",
                    options->controller, row->name, row->chips->name);
    if (habit == SIM_BUILT_IN_ONLY && (options->factory || options->revision_b))
        return FAIL(error, STATUS_USAGE,
                    "the habit %s is a first revision with no waveform in its OTP; leave out "
                    "--factory and --revision-b",
                    row->name);
    for (enum sim_habit other = 0; other < SIM_HABIT_COUNT; other++) {
        if (other != habit && options->habits[other] && habits[other].answers & row->answers)
            return FAIL(error, STATUS_USAGE, "the habits %s and %s contradict each other; keep one",
                        row->name, habits[other].name);
    }
    return true;
}

bool sim_habit_applies(const struct sim_options *options, enum sim_habit habit)
{
    struct error reason;

    return check_habit(options, habit, &reason);
}

bool sim_habits_check(const struct sim_options *options, struct error *error)
{
    for (enum sim_habit habit = 0; habit < SIM_HABIT_COUNT; habit++) {
        if (options->habits[habit] && !check_habit(options, habit, error))
            return false;
    }
    return true;
}
