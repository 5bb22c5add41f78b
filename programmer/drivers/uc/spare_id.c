/*
 * A user ID on a chip that has no place for one. The register defaults of bank 1 are read only if
 * their key is A5 (UC8151d p38), so with the key blank they are free, whichever bank is in use.
 */
#include <string.h>

#include "programmer/drivers/uc/uc.h"
#include "programmer/otp/plan.h"

#define ELSEWHERE "give the ID another place, as 'user_id' in the panel file's 'otp_layout'"

static bool has_defaults(const struct otp_map *map, const uint8_t *bank)
{
    return bank && bank[map->defaults.offset] == OTP_CHECK_CODE;
}

bool uc_plan_spare_id(struct burn_plan *plan, struct error *error)
{
    const struct otp_map *map = plan->panel->controller->otp;
    struct otp_area area = otp_spare_id(plan_target(plan));
    uint8_t *id = plan->after.otp + area.offset;

    if (area.length == 0 || plan->request.id.length == 0)
        return true;
    if (!spare_id_is_free(&plan->before, plan_target(plan)))
        return FAIL(error, STATUS_REFUSED,
                    "bank 1 has register defaults at 0x%03x, where the ID would go; " ELSEWHERE,
                    area.offset);
    if (!plan_id_in_place(plan, id, error))
        return false;
    if (memcmp(id, plan->before.otp + area.offset, area.length) == 0)
        return true;
    plan_add_step(plan, STEP_ID, "burn the user ID %s at 0x%03x", id_text(id, area.length).text,
                  area.offset);
    plan_note(plan,
              "the ID takes the place of bank 1's register defaults, so that bank can never hold "
              "any%s",
              has_defaults(map, contents_live_bank(&plan->before, map))
                  ? ". The bank in use has some, so this panel's waveform and VCOM can NEVER BE "
                    "CHANGED afterwards; 'epdprog otp learn' looks for a better place"
                  : "");
    return true;
}

/* A cut in the middle of a bank's burn can leave some of its defaults there without their key. */
static bool is_half_burned(const struct burn_plan *plan, const uint8_t *wanted)
{
    const struct otp_map *map = plan->panel->controller->otp;
    const uint8_t *bank = plan->after.otp + map->bank_size;
    size_t body = map->defaults.offset + map->defaults.length;

    return plan->request.id.length == 0 &&
           !is_blank(bank + body, map->maker.offset - body, UC_BLANK) &&
           first_unreachable(bank, wanted, body, UC_BLANK) == body;
}

bool uc_spare_id_admits(const struct burn_plan *plan, const uint8_t *wanted, struct error *error)
{
    const struct otp_map *map = plan->panel->controller->otp;
    struct otp_summary summary;

    if (otp_spare_id(plan_target(plan)).length == 0 || !has_defaults(map, wanted))
        return true;
    contents_summarise(&plan->after, plan_target(plan), &summary);
    if (!summary.has_id || is_half_burned(plan, wanted))
        return true;
    return FAIL(
        error, STATUS_REFUSED,
        "the new bank needs the factory's register defaults, and the user ID %s takes their "
        "place at 0x%03x; %s",
        id_text(summary.id.bytes, summary.id.length).text, map->spare_id.offset,
        plan->step_count > 0 ? ELSEWHERE : "have the driver send the waveform");
}
