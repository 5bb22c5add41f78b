/* What a factory's panel shows of its OTP's layout, and how far each part is proved. No I/O. */
#ifndef PROGRAMMER_OTP_LEARNING_H
#define PROGRAMMER_OTP_LEARNING_H

#include "formats/yaml/otp_learned.h"
#include "programmer/otp/contents.h"

#define LEARNING_MAX_EVIDENCE 8

/* A setting that is packed with another may lie this far up its byte. */
#define LEARNING_MOST_SHIFT 2

struct timed_band {
    struct temperatures temperatures;
    int32_t timed_at_mc;
    uint64_t otp_us;
    uint64_t registers_us;
};

struct learning {
    struct target target;
    struct otp_contents contents; /* empty until the OTP has been read */
    struct otp_layout layout;
    struct timed_band bands[OTP_MAX_SLOTS]; /* one for each of the layout's slots */
    struct otp_evidence evidence[LEARNING_MAX_EVIDENCE];
    size_t evidence_count;
};

/* Needs no panel. Fails unless the target has a layout to learn. */
bool learning_admit(struct target target, struct error *error);

/* Every function below fails with STATUS_REFUSED where there is no answer, or more than one. */

/* From the contents to the places of the blocks and tables. */
bool learning_find_tables(struct learning *learning, struct error *error);

/* How many bytes a block has before its tables, and a setting's code if it lay in one of them. */
size_t learning_settings_bytes(const struct learning *learning);
uint8_t learning_code(const struct learning *learning, enum setting setting, size_t slot, size_t at,
                      unsigned shift);

/* A slot's tables, at the frame rate of a code. */
bool learning_program(const struct learning *learning, size_t slot, uint8_t rate_code,
                      struct program *program, struct error *error);

/* Once the bands are timed: records the frame rate's byte, and names candidates for the rest. */
void learning_conclude(struct learning *learning, size_t rate_at);

/* Proves VCOM's place by what a meter read while the band of ROOM_TEMPERATURE_MC ran from OTP. */
bool learning_take_meter(struct learning *learning, int32_t meter_mv, struct error *error);

/* What the evidence says of a field; "" if nothing. */
const char *learning_evidence(const struct learning *learning, const char *field);

#endif
