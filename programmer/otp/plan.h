/* The steps from what a panel holds to what a request asks for, and what all planners share. */
#ifndef PROGRAMMER_OTP_PLAN_H
#define PROGRAMMER_OTP_PLAN_H

#include "programmer/otp/request.h"

enum step_kind {
    STEP_WAVEFORM, /* on UC chips with the VCOM and ID, which share its bank */
    STEP_VCOM,
    STEP_ID,
    STEP_OPTION,
    STEP_SELECT_BANK,
    STEP_ACTIVATE,
    STEP_RETIRE,
    STEP_VERSION,
};

enum step_result {
    STEP_PLANNED, /* nothing of it has been burned */
    STEP_FAILED,
    STEP_BURNED_UNSEEN, /* burned, on a chip that cannot be read */
    STEP_VERIFIED,
};

/* For JSON and records, by their enums. */
extern const char *const step_kind_names[];
extern const char *const step_result_names[];

struct burn_step {
    enum step_kind kind;
    char description[400];
    struct otp_contents after; /* what must be read back */
    enum step_result result;
    uint64_t duration_us;
};

#define BURN_MAX_STEPS 4
#define BURN_MAX_NOTES 16

struct burn_plan {
    struct burn_request request;
    const struct panel *panel;
    struct otp_contents before;
    struct otp_contents after;
    struct otp_image image; /* the payload's bank; a length of 0 without a payload */
    uint8_t vcom_code;      /* for VCOM_GIVEN */
    struct burn_step steps[BURN_MAX_STEPS];
    size_t step_count;         /* 0 if all of it is there already */
    const char *documentation; /* how well the sequence is documented */
    char notes[BURN_MAX_NOTES][320];
    size_t note_count;

    /* Filled as the plan is carried out. */
    bool began;    /* a command that burns may have reached the chip */
    bool spoiled;  /* bits were burned that no step asked for, so a rerun must not be tried */
    bool verified; /* read back and equal; also true of an empty plan */
    char evidence[800];
};

/* The steps and the notes, as lines of text. */
void burn_describe(struct buffer *out, const struct burn_plan *plan);

/* Both return `length` if there is no such byte. Burning only moves bits away from `blank`. */
size_t first_difference(const uint8_t *a, const uint8_t *b, size_t length);
size_t first_unreachable(const uint8_t *present, const uint8_t *wanted, size_t length,
                         uint8_t blank);

const struct otp_contents *plan_before_step(const struct burn_plan *plan,
                                            const struct burn_step *step);
struct target plan_target(const struct burn_plan *plan);
struct quantity_text plan_vcom_text(const struct burn_plan *plan, uint8_t code);

/* ", with VCOM -1.2V", for a step that burns this bank. */
void plan_put_vcom(struct buffer *out, const struct burn_plan *plan, const uint8_t *bank);

/* A step that leads to plan->after as it is now. */
void plan_add_step(struct burn_plan *plan, enum step_kind kind, const char *format, ...)
    PRINTF_LIKE(3, 4);
void plan_note(struct burn_plan *plan, const char *format, ...) PRINTF_LIKE(2, 3);
void plan_note_second_burn(struct burn_plan *plan, const char *what);
void plan_add_evidence(struct burn_plan *plan, const char *format, ...) PRINTF_LIKE(2, 3);

/* These take whole ID areas. The first writes the request's ID, padded. */
void plan_put_id(const struct burn_plan *plan, uint8_t *area);
bool plan_check_id(struct burn_plan *plan, const uint8_t *present, const uint8_t *wanted,
                   struct error *error);

/* Turns the present ID into the request's, if it has one and the bits allow it. */
bool plan_id_in_place(struct burn_plan *plan, uint8_t *area, struct error *error);

#endif
