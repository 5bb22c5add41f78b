/*
 * Where a datasheet is silent or can be read two ways, the models take one reading and a habit
 * takes another. A chip with a habit is a good chip, unlike one with a fault.
 */
#ifndef PROGRAMMER_SIM_HABITS_H
#define PROGRAMMER_SIM_HABITS_H

#include "lutlib/base/error.h"

/* Files hold these by name, so the order is free. */
enum sim_habit {
    SIM_OTP_UNANSWERED,
    SIM_OTP_OUTSIDE_PGM,
    SIM_OTP_NEEDS_PGM,
    SIM_OTP_SLOW,
    SIM_OTP_SHORT,
    SIM_OTP_AFTER_BURN,
    SIM_STAGING_STOPS,
    SIM_BANK_LOCKS,
    SIM_READ_ENDS_AT_400,
    SIM_SLOW_FETCH,
    SIM_STAGING_WRAPS,
    SIM_STAGING_INVERTS,
    SIM_BANK1_FROM_400,
    SIM_RANGE_IGNORED,
    SIM_CRC_IDLE_IN_PGM,
    SIM_CRC_LSB_FIRST,
    SIM_VERSION_FROM_BANK0,
    SIM_STATUS_BIT4,
    SIM_BUILT_IN_ONLY,
    SIM_MAKER_TRIM,
    SIM_VCOM_TABLE_ENDS,

    SIM_VCOM_BY_SWRESET,
    SIM_VCOM_BY_RESET,
    SIM_VCOM_CELL_WINS,
    SIM_VCOM_FROM_OTP,
    SIM_VCOM_NEEDS_36,
    SIM_BURN_FROM_RED,
    SIM_VCOM_FALLS_BACK,
    SIM_CELLS_WITH_LUT,
    SIM_VCOM_RELOADS,
    SIM_VCOM_FROM_SLOT,
    SIM_CELLS_WITH_31,
    SIM_VCOM_WITH_BOOSTER,
    SIM_CELLS_BY_SWRESET,
    SIM_CELLS_BY_RESET,
    SIM_CELLS_FROM_OTP,
    SIM_CELLS_AT_POWER_ON,
    SIM_OTP_LOADS_ZEROS,
    SIM_OTP_IGNORES_WINDOW,
    SIM_RAM_200X200,
    SIM_MAKER_ID,
    SIM_LUT_UNANSWERED,
    SIM_LOAD_NEEDS_90,
    SIM_LOAD_NEEDS_DISPLAY,
    SIM_STATUS_PIN,
    SIM_ROWS_OF_25,
    SIM_SELECT_BY_REGISTER,
    SIM_SECOND_BURN_IGNORED,
    SIM_RESET_CLEARS_WINDOW,
    SIM_ROWS_BY_NAME,
    SIM_FAST_CLOCK,
    SIM_SLOW_CLOCK,

    SIM_NO_DUMMY,
    SIM_BLANK_DUMMY,
    SIM_DUMMY_A5,
    SIM_SLOW_SDA,
    SIM_MARGINAL_WRITES,
    SIM_CUT_ANY_ORDER,
    SIM_SLOW_BURN,
    SIM_SLOW_BOOSTER,
    SIM_HABIT_COUNT,
};

struct sim_options;

const char *sim_habit_name(enum sim_habit habit);
const char *sim_habit_help(enum sim_habit habit);

/* The chips that may have it, in a word or two: "UC", "SSD1680/1". */
const char *sim_habit_chips(enum sim_habit habit);

/* Fails with STATUS_USAGE. */
bool sim_habit_find(const char *name, enum sim_habit *habit, struct error *error);

/* Whether a panel with these options, and the habits that are among them, can have this one too. */
bool sim_habit_applies(const struct sim_options *options, enum sim_habit habit);

/* The same for all of the options' own habits. Fails with STATUS_USAGE and the reason. */
bool sim_habits_check(const struct sim_options *options, struct error *error);

#endif
