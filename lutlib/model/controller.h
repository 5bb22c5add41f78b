/* What is known about each controller. Code elsewhere asks the record, never the name. */
#ifndef LUTLIB_MODEL_CONTROLLER_H
#define LUTLIB_MODEL_CONTROLLER_H

#include "lutlib/model/layout.h"
#include "lutlib/model/protocol.h"
#include "lutlib/model/registers.h"
#include "lutlib/model/setting.h"
#include "lutlib/model/usual_lengths.h"

/* A register that holds settings. Bytes that no setting fills get their reset value. */
struct setting_register {
    uint8_t opcode;
    uint8_t length;
    uint8_t least_length; /* drivers may stop here */
    uint8_t reset[5];
};

/* For chips whose frame takes (gate lines + dummy lines) x the line time. */
struct line_clock {
    uint8_t dummy_opcode;
    uint8_t width_opcode;
    uint8_t width_us[16];     /* by code; 0 where it is unknown */
    uint16_t inferred_widths; /* bit per code whose time no datasheet gives */
    uint8_t usual_width;
    uint16_t reset_lines;
};

/* Bits of a register that say which mode the chip is in. */
struct mode_rule {
    uint8_t opcode;
    uint8_t mask; /* of the first data byte; 0 ends a list */
    uint8_t value;
    unsigned modes; /* bit per enum mode that agrees with the value */
};

struct family {
    const char *name;
    const uint8_t *burn_opcodes; /* burn or arm OTP */
    size_t burn_opcode_count;
    uint8_t image_opcodes[2];
    uint8_t gate_count_opcode; /* for chips with a line clock */
    const struct protocol *protocol;
};

/* Commands of one chip that start with a window of the panel. */
struct window_commands {
    uint8_t image_opcodes[2];
    uint8_t refresh_opcode;
    uint8_t window_bytes;
};

struct controller {
    const char *name;
    const char *aliases[4]; /* ends with NULL */
    bool is_never_guessed;  /* its LUT means the same on a commoner chip, which is taken instead */
    const struct family *family;
    const struct layout *layout;
    uint16_t sources;
    uint16_t gates;

    /* SETTING_COUNT of them. A frame rate that the LUT or a line clock holds has no width here. */
    const struct setting_field *settings;
    const struct setting_register *registers; /* a length of 0 ends it */
    const struct line_clock *line_clock;
    const struct mode_rule *mode_rules;
    const struct window_commands *windows; /* NULL if it has only its family's */
    const struct border_control *border;   /* NULL if its register is not known */

    /* A bit per group or half, where a register has them; then those in another byte. */
    struct setting_field gates_on;
    struct setting_field later_gates_on;
    bool gates_on_by_halves;

    /* The opcodes whose data follow the LUT in vendors' arrays, in order; 0 ends it. */
    uint8_t tail[6];
    uint8_t tail_padding;

    const struct otp_map *otp;         /* NULL if OTP images are not supported */
    const struct otp_map *otp_outline; /* for such a chip: enough to search its dumps by, or NULL */
    struct usual_lengths usual;
};

/* In the register's data. */
static inline struct location setting_location(const struct setting_field *field)
{
    return location_at(field->index, field->shift, field->width);
}

/* Ends with NULL. */
extern const struct controller *const controllers[];

/* By name or alias, in any letter case; NULL if there is none. */
const struct controller *controller_find(const char *name);

bool controller_burns_with(const struct controller *controller, uint8_t opcode);
bool controller_takes_image_with(const struct controller *controller, uint8_t opcode);

/* Fails for a command that a waveform or panel file may not carry. */
bool controller_admits(const struct controller *controller, const struct register_write *write,
                       struct error *error);

const struct setting_register *controller_register(const struct controller *controller,
                                                   uint8_t opcode);

/* The register bit that holds all gates on during a half of a group. Its width is 0 if none does.
 */
struct setting_field controller_gates_on_bit(const struct controller *controller, unsigned group,
                                             unsigned pair);

/* The LUT with its tail, as vendors' arrays have it; 0 if the chip has no such form. */
size_t controller_size_with_tail(const struct controller *controller);

/* Whether that many bytes are the LUT with its tail. Vendors may leave off the tail's padding. */
bool controller_has_tail_at(const struct controller *controller, size_t length);

#endif
