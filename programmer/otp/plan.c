#include "programmer/otp/plan.h"

#include <stdio.h>
#include <string.h>

const char *const step_kind_names[] = {"waveform",    "vcom",     "id",     "option",
                                       "select-bank", "activate", "retire", "version"};
const char *const step_result_names[] = {"planned", "failed", "unverified", "verified"};

size_t first_difference(const uint8_t *a, const uint8_t *b, size_t length)
{
    size_t at = 0;

    while (at < length && a[at] == b[at])
        at++;
    return at;
}

size_t first_unreachable(const uint8_t *present, const uint8_t *wanted, size_t length,
                         uint8_t blank)
{
    size_t at = 0;

    while (at < length && !((present[at] ^ blank) & ~(wanted[at] ^ blank)))
        at++;
    return at;
}

const struct otp_contents *plan_before_step(const struct burn_plan *plan,
                                            const struct burn_step *step)
{
    return step == plan->steps ? &plan->before : &step[-1].after;
}

struct target plan_target(const struct burn_plan *plan)
{
    return (struct target){plan->panel->controller, plan->panel};
}

struct quantity_text plan_vcom_text(const struct burn_plan *plan, uint8_t code)
{
    return value_text(SETTING_VCOM, vcom_of_code(plan->panel->controller, code));
}

void plan_put_vcom(struct buffer *out, const struct burn_plan *plan, const uint8_t *bank)
{
    uint8_t codes[OTP_MAX_SLOTS];
    size_t count = bank_vcoms(plan_target(plan), bank, codes);

    if (count == 0)
        buffer_puts(out, ", with a VCOM that cannot be shown, since its place is not known");
    for (size_t i = 0; i < count; i++)
        buffer_printf(out, "%s%s", i == 0 ? ", with VCOM " : " or ",
                      plan_vcom_text(plan, codes[i]).text);
    if (count > 1)
        buffer_puts(out, " by band");
}

void plan_add_step(struct burn_plan *plan, enum step_kind kind, const char *format, ...)
{
    struct burn_step *step = &plan->steps[plan->step_count++];
    va_list arguments;

    *step = (struct burn_step){.kind = kind, .after = plan->after};
    va_start(arguments, format);
    message_format(step->description, sizeof(step->description), format, arguments);
    va_end(arguments);
}

void plan_note(struct burn_plan *plan, const char *format, ...)
{
    va_list arguments;

    if (plan->note_count == BURN_MAX_NOTES) {
        snprintf(plan->notes[BURN_MAX_NOTES - 1], sizeof(plan->notes[0]),
                 "there are more notes; 'epdwave compile --otp' prints all of the waveform's");
        return;
    }
    va_start(arguments, format);
    message_format(plan->notes[plan->note_count++], sizeof(plan->notes[0]), format, arguments);
    va_end(arguments);
}

void plan_note_second_burn(struct burn_plan *plan, const char *what)
{
    plan_note(plan,
              "%s is not blank; this adds the missing bits, as after a burn that was cut short",
              what);
}

void plan_add_evidence(struct burn_plan *plan, const char *format, ...)
{
    size_t used = strlen(plan->evidence);
    va_list arguments;

    if (used + sizeof("; ...") >= sizeof(plan->evidence))
        return;
    if (used > 0)
        used += (size_t)sprintf(plan->evidence + used, "; ");
    va_start(arguments, format);
    message_format(plan->evidence + used, sizeof(plan->evidence) - used, format, arguments);
    va_end(arguments);
}

void plan_put_id(const struct burn_plan *plan, uint8_t *area)
{
    memset(area, id_blank_byte(plan_target(plan)), id_capacity(plan_target(plan)));
    memcpy(area, plan->request.id.bytes, plan->request.id.length);
}

bool plan_check_id(struct burn_plan *plan, const uint8_t *present, const uint8_t *wanted,
                   struct error *error)
{
    size_t length = id_capacity(plan_target(plan));
    uint8_t blank = id_blank_byte(plan_target(plan));

    if (first_unreachable(present, wanted, length, blank) < length)
        return FAIL(error, STATUS_REFUSED,
                    "the panel already has the user ID %s, and burned bits cannot be undone to "
                    "make it %s",
                    id_text(present, length).text, id_text(wanted, length).text);
    if (!is_blank(present, length, blank) && memcmp(present, wanted, length) != 0)
        plan_note(plan, "the user ID is %s now; this adds bits to it, and that ID is lost",
                  id_text(present, length).text);
    return true;
}

bool plan_id_in_place(struct burn_plan *plan, uint8_t *area, struct error *error)
{
    uint8_t present[ID_MAX_BYTES];

    if (plan->request.id.length == 0)
        return true;
    memcpy(present, area, id_capacity(plan_target(plan)));
    plan_put_id(plan, area);
    return plan_check_id(plan, present, area, error);
}

void burn_describe(struct buffer *out, const struct burn_plan *plan)
{
    if (plan->step_count > 0)
        buffer_printf(out, "Plan for %s (%s):\n", plan->panel->name, plan->panel->controller->name);
    for (size_t i = 0; i < plan->step_count; i++)
        buffer_printf(out, "  %zu. %s\n", i + 1, plan->steps[i].description);
    for (size_t i = 0; i < plan->note_count; i++)
        buffer_printf(out, "Note: %s.\n", plan->notes[i]);
}
