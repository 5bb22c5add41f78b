/* A waveform as its author describes it, before any controller is involved. */
#ifndef LUTLIB_MODEL_WAVEFORM_H
#define LUTLIB_MODEL_WAVEFORM_H

#include "lutlib/base/findings.h"
#include "lutlib/model/controller.h"
#include "lutlib/model/lut.h"

#define MAX_BANDS 64
#define DEFAULT_TEMPERATURE_MC 25000

/* Serves above_mc < T <= up_to_mc. */
struct temperatures {
    int32_t above_mc; /* or OPEN_BELOW */
    int32_t up_to_mc; /* or OPEN_ABOVE */
};

#define ROOM_TEMPERATURE_MC 25000
#define OPEN_BELOW INT32_MIN
#define OPEN_ABOVE INT32_MAX
#define EVERY_TEMPERATURE ((struct temperatures){OPEN_BELOW, OPEN_ABOVE})

/* Bits of the LUT that have no meaning. */
struct patch {
    uint8_t opcode;
    uint16_t index;
    uint8_t mask;
    uint8_t value;
    struct place place;
};

/* One band, complete: the file's top level is merged in and the `let` names are replaced. */
struct band {
    struct temperatures temperatures;
    struct place place;
    enum mode mode;

    struct row rows[ROW_COUNT];
    bool has_row[ROW_COUNT];
    struct place row_places[ROW_COUNT];

    struct value settings[SETTING_COUNT];
    struct value group_rates[LUT_MAX_GROUPS]; /* if a list is given; the last serves the rest */
    size_t group_rate_count;
    bool gates_on[LUT_MAX_GROUPS][LUT_PAIRS];
    struct place gates_on_place;
    bool rests_border;
    struct place border_place;

    struct registers registers;
    const struct patch *patches;
    size_t patch_count;
};

struct waiver {
    const char *check;
    const char *reason;
    struct place place;
};

/* The author's number for a waveform, which is burned with it. */
struct waveform_version {
    bool given;
    uint32_t number;
    struct place place;
};

/* All that it points to is borrowed. */
struct waveform {
    const char *name;   /* or NULL */
    const char *target; /* as the file names it, or NULL */
    bool target_is_panel;
    struct place target_place;
    struct waveform_version version;
    bool banded; /* otherwise its one band serves every temperature */
    struct band *bands;
    size_t band_count;
    const struct waiver *waivers;
    size_t waiver_count;
};

bool band_uses(const struct band *band, enum level level);

/* Gives an absolute band the four rows of a differential one. It drives as before. */
void band_spell_as_transitions(struct band *band);

/*
 * Readies a band that was written for one controller for another. Fails for bare codes, registers
 * and patches, which would mean something else there.
 */
bool band_move(struct band *band, const struct controller *from, const struct controller *to,
               struct findings *notes, struct error *error);

#endif
