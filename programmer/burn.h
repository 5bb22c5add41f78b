/*
 * The one route to OTP:
 *
 *     burn_admit()        before any adapter is opened
 *     device_identify()
 *     device_survey()
 *     burn_plan()         no I/O, so it can be repeated with another request
 *     burn_execute()      asks the gate, then burns, reads back and compares step by step
 *
 * To resume an interrupted burn, plan the same request again: the plan has only what is missing.
 */
#ifndef PROGRAMMER_BURN_H
#define PROGRAMMER_BURN_H

#include "programmer/bank_state.h"
#include "programmer/device.h"
#include "programmer/payload.h"

enum vcom_request {
    VCOM_NOT_REQUESTED,
    VCOM_GIVEN,
    VCOM_SENSED_BY_CHIP, /* for chips that can sense and burn a value but not report it */
};

/* Any of a waveform, a VCOM and an ID. All that it points to is borrowed. */
struct burn_request {
    const struct payload *payload; /* or NULL */
    enum vcom_request vcom;
    int32_t vcom_mv;
    const struct program *sense_conditions; /* for VCOM_SENSED_BY_CHIP; may be NULL */
    struct user_id id;                      /* empty for none */
    bool no_readback;
    struct bank_states bank_states;
};

enum step_kind {
    STEP_WAVEFORM, /* on UC chips with the VCOM and ID, which share its bank */
    STEP_VCOM,
    STEP_ID,
    STEP_OPTION,
    STEP_SELECT_BANK,
    STEP_ACTIVATE,
    STEP_RETIRE,
};

enum step_result {
    STEP_PLANNED, /* nothing of it has been burned */
    STEP_FAILED,
    STEP_UNVERIFIED, /* burned, on a chip that cannot be read */
    STEP_VERIFIED,
};

/* For JSON and records, by their enums. */
extern const char *const step_kind_names[];
extern const char *const step_result_names[];

struct burn_step {
    enum step_kind kind;
    char description[200];
    struct contents after; /* what must be read back */
    enum step_result result;
    uint64_t duration_us;
};

#define BURN_MAX_STEPS 4
#define BURN_MAX_NOTES 16

struct burn_plan {
    struct burn_request request;
    const struct panel *panel;
    struct contents before;
    struct contents after;
    struct otp_image image; /* the payload's bank; a length of 0 without a payload */
    uint8_t vcom_code;      /* for VCOM_GIVEN */
    struct burn_step steps[BURN_MAX_STEPS];
    size_t step_count;         /* 0 if all of it is there already */
    const char *documentation; /* how well the sequence is documented */
    char notes[BURN_MAX_NOTES][320];
    size_t note_count;

    /* Filled by burn_execute(). */
    bool began;    /* a command that burns may have reached the chip */
    bool verified; /* read back and equal; also true of an empty plan */
    char evidence[800];
};

/*
 * Whether this panel and fixture can do the request at all, and its files pass the checks. Fails
 * with STATUS_REFUSED. `options->adapter` says whether a fixture file is needed; a dry run needs
 * none.
 */
bool burn_admit(const struct device_options *options, const struct burn_request *request,
                bool dry_run, struct error *error);

/* Fails with STATUS_REFUSED if the request cannot be reached from the present bits. */
bool burn_plan(const struct panel *panel, const struct burn_request *request,
               const struct contents *present, struct burn_plan *plan, struct error *error);

/* The steps and the notes, as lines of text. */
void burn_describe(struct buffer *out, const struct burn_plan *plan);

/* How well the sequence is documented, for a controller that burn_admit() has let through. */
void burn_describe_sequence(struct buffer *out, const struct controller *controller);

/* Runs after the last refusal and before VPP rises. If it fails, nothing is burned. */
struct burn_gate {
    bool (*approve)(void *context, const struct burn_plan *plan, struct error *error);
    void *context;
    bool is_instant; /* it waits for nobody, so the panel need not be read again after it */
};

/*
 * An empty plan succeeds without asking the gate. Once plan->began is set, every failure has
 * STATUS_UNVERIFIED. VPP is off when this returns, unless the link is lost.
 */
bool burn_execute(struct device *device, struct burn_plan *plan, struct burn_gate gate,
                  struct error *error);

#endif
