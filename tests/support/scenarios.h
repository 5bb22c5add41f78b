/* Every kind of burn on every chip, and what each must leave in the panel. */
#ifndef TESTS_SUPPORT_SCENARIOS_H
#define TESTS_SUPPORT_SCENARIOS_H

#include "tests/support/bench.h"

/* A panel file, with the numbers that it gives. */
struct test_panel {
    const char *file;
    int32_t rail_mv;
    size_t gate_at; /* in the stored settings */
    int gate_code;  /* from the datasheet; NOT_STORED if the OTP has no place for it */
    unsigned trailing_frames;
    bool has_vcom_cell;
    bool has_slot_vcom;
    bool has_spare_id;
    bool stages_unseen;  /* nothing can check an image between its arrival and the burn */
    bool has_status_pin; /* wired, so that its VCOM can be read all the same */
    bool blind;          /* its OTP cannot be read */
};

#define NOT_STORED (-1)

enum provenance {
    BLANK,
    FACTORY,
    BLANK_REVISION_B,
    FACTORY_REVISION_B,
};

struct scenario {
    const char *name;
    const struct test_panel *panel;
    enum provenance origin;
    struct order order;

    /* For a clone: its waveform is the dump of a factory panel, or of a blank one burned so. */
    bool clones;
    struct order golden;

    struct otp_area version; /* where the datasheet has it: in the display option, or the OTP */
};

extern const struct scenario scenarios[];
extern const size_t scenario_count;

#define WRONG_VCOM_CELL "the VCOM cell is wrong"

/*
 * The first way in which `sim` differs from what the scenario asks of `start`, or NULL. What is
 * expected comes from the order, the numbers in its files and the simulator's own readers.
 * `golden` is the panel that a clone copies.
 */
const char *scenario_mismatch(const struct scenario *scenario, const struct sim *start,
                              const struct sim *golden, const struct sim *sim);

#endif
