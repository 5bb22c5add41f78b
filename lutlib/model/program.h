/* All that a chip is sent for one waveform at one temperature: the LUT and its settings. */
#ifndef LUTLIB_MODEL_PROGRAM_H
#define LUTLIB_MODEL_PROGRAM_H

#include "lutlib/base/findings.h"
#include "lutlib/model/lut.h"
#include "lutlib/model/panel.h"

struct program {
    struct target target;
    enum mode mode;
    uint8_t lut[LUT_MAX_BYTES]; /* the tables joined; layout_size() of them count */
    struct registers registers;
    int32_t intended_rate_millihz; /* what a line clock was set for without a panel; otherwise 0 */
};

struct command {
    uint8_t opcode;
    const uint8_t *data;
    size_t length;
    struct place place;
};

/* Walks the settings and then the LUT's tables. False after the last. */
bool program_command(const struct program *program, size_t index, struct command *command);

void program_decode_lut(const struct program *program, struct lut *lut);

/*
 * What the program sets: physical where the code's meaning is known, otherwise the bare code.
 * The frame rate is that of the LUT's first group.
 */
struct value program_setting(const struct program *program, enum setting setting);

/* The bits of a setting that lives in a register. False if the program does not set it. */
bool program_setting_code(const struct program *program, enum setting setting, uint8_t *code);

/* As program_setting(), but falls back on the panel's default where the program has none. */
struct value program_effective_setting(const struct program *program, enum setting setting);

/* A group's frame rate, by the program or else the panel. 0 if it is unknown. */
int32_t program_group_rate_millihz(const struct program *program, const struct lut *lut,
                                   unsigned group);

bool program_gates_on(const struct program *program, const struct lut *lut, unsigned group,
                      unsigned pair);

/* Encodes a value into its register, which is added if need be. Not for a rate in the LUT. */
bool program_set(struct program *program, enum setting setting, struct value value,
                 struct findings *notes, struct error *error);

/* Writes bits of one of the controller's setting registers. */
bool program_set_field(struct program *program, const struct setting_field *field, uint8_t code,
                       struct place place, struct error *error);

/* Puts G in place of every level of these lanes, a bit for each. Their timing stays. */
void program_rest_lanes(struct program *program, unsigned lanes);

/* An absolute program becomes one that drives only the pixels that change. */
void program_make_differential(struct program *program);

bool program_has_rate_in_lut(const struct program *program);

/* The code for a value that is given, for a field that holds up to `most_code`. */
bool setting_encode(const struct controller *controller, enum setting setting, struct value value,
                    unsigned most_code, uint8_t *code, struct findings *notes, struct error *error);

bool program_matches_rule(const struct program *program, const struct mode_rule *rule);

/* Bit per enum mode that the program's registers allow. */
unsigned program_allowed_modes(const struct program *program);

#endif
