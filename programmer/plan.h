/* What the planners of every OTP scheme share. */
#ifndef PROGRAMMER_PLAN_H
#define PROGRAMMER_PLAN_H

#include "programmer/burn.h"

/* Both return `length` if there is no such byte. Burning only moves bits away from `blank`. */
size_t first_difference(const uint8_t *a, const uint8_t *b, size_t length);
size_t first_unreachable(const uint8_t *present, const uint8_t *wanted, size_t length,
                         uint8_t blank);

struct target plan_target(const struct burn_plan *plan);
struct quantity_text plan_vcom_text(const struct burn_plan *plan, uint8_t code);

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
