/* Plans for a UC8175 or UC8151D. The bank in use keeps working until another has verified. */
#include <string.h>

#include "lutlib/otp/kept.h"
#include "programmer/drivers/uc/banks_wanted.h"
#include "programmer/drivers/uc/uc.h"
#include "programmer/otp/versions.h"

#define LAST_BOUNDARY 0x7f
#define RETIRED 0x00

/* A relative keeps register defaults where these chips keep their boundaries. */
static bool check_boundaries(const struct banks *banks, struct error *error)
{
    const uint8_t *boundaries = planned_bank(banks, banks->live) + banks->map->selectors;

    for (size_t i = 1; i + 1 < banks->map->slot_count && boundaries[i - 1] != LAST_BOUNDARY; i++)
        if ((int8_t)boundaries[i] < (int8_t)boundaries[i - 1])
            return FAIL(error, STATUS_REFUSED,
                        "the temperature boundaries in bank %d do not rise (%s), so this is "
                        "probably a look-alike with another OTP map; check the panel's chip",
                        banks->live, id_hex(boundaries, banks->map->slot_count - 1U).text);
    return true;
}

/* What is padding in one lot's bank may be a table or a setting in another's. */
static bool check_id_place(const struct banks *banks, struct error *error)
{
    if (banks->live < 0 || banks->id.length == 0 || banks->plan->request.id.length == 0)
        return true;
    return otp_require_fit(plan_target(banks->plan), planned_bank(banks, banks->live), error);
}

static bool plan_id(struct banks *banks, int bank, struct error *error)
{
    uint8_t *present = planned_bank(banks, bank) + banks->id.offset;
    const uint8_t *wanted = banks->wanted + banks->id.offset;

    if (memcmp(present, wanted, banks->id.length) == 0)
        return true;
    if (!plan_check_id(banks->plan, present, wanted, error))
        return false;
    memcpy(present, wanted, banks->id.length);
    plan_add_step(banks->plan, STEP_ID, "burn the user ID %s into bank %d",
                  id_text(wanted, banks->id.length).text, bank);
    return true;
}

static bool must_retire(const struct banks *banks)
{
    return banks->live == banks->map->first_bank;
}

static bool choose_bank(struct banks *banks, int *chosen, struct error *error)
{
    const struct uc_traits *traits = driver_of(banks->plan->panel->controller)->traits;

    if (must_retire(banks) && !traits->can_retire)
        return FAIL(error, STATUS_REFUSED,
                    "bank %d is in use and takes precedence, so the OTP is already programmed for "
                    "the last time; use another panel, or have the driver send the waveform",
                    banks->live);

    /* Bits that are in the way may be a read that starts at the wrong byte. */
    int count = banks->plan->before.is_unproved ? 1 : banks->map->bank_count;
    for (*chosen = 0; *chosen < count; ++*chosen) {
        keep_idle_defaults(banks->wanted, planned_bank(banks, *chosen), plan_target(banks->plan));
        if (*chosen != banks->live &&
            first_unreachable(planned_bank(banks, *chosen), banks->wanted, own_bytes(banks),
                              UC_BLANK) == own_bytes(banks))
            return true;
    }
    if (banks->plan->before.is_unproved)
        return FAIL(error, STATUS_REFUSED,
                    "bank 0 does not read as blank, and nothing shows that it is read rightly; "
                    "'epdprog qualify' writes a report to send back");
    return FAIL(error, STATUS_REFUSED,
                "both banks are already programmed with something else; use another panel, or, if "
                "a burn was cut short, repeat that one with the same files, VCOM and ID");
}

static void add_body_step(struct banks *banks, int bank)
{
    struct burn_plan *plan = banks->plan;
    size_t start = banks->map->check_code.length;
    const uint8_t *id = banks->wanted + banks->id.offset;
    struct buffer with = {0};

    if (memcmp(planned_bank(banks, bank) + start, banks->wanted + start,
               own_bytes(banks) - start) == 0)
        return;
    memcpy(planned_bank(banks, bank) + start, banks->wanted + start, own_bytes(banks) - start);
    plan_put_vcom(&with, plan, banks->wanted);
    if (!is_blank(id, banks->id.length, UC_BLANK))
        buffer_printf(&with, ", with the user ID %s", id_text(id, banks->id.length).text);
    plan_put_version(&with, otp_bank_version(banks->map, banks->wanted));
    plan_add_step(plan, STEP_WAVEFORM, "%s into bank %d%s",
                  plan->request.payload ? "burn the waveform" : "copy the present waveform", bank,
                  buffer_text(&with));
    buffer_free(&with);
}

static bool spare_is_marked(const struct banks *banks)
{
    const uint8_t *spare = planned_bank(banks, 1);
    size_t body = (size_t)banks->map->defaults.offset + banks->map->defaults.length;

    return !is_blank(spare, banks->map->defaults.offset, UC_BLANK) ||
           !is_blank(spare + body, own_bytes(banks) - body, UC_BLANK);
}

static void add_bank_steps(struct banks *banks, int bank)
{
    struct burn_plan *plan = banks->plan;
    struct buffer with = {0};

    add_body_step(banks, bank);
    if (plan->step_count == 0)
        plan_put_vcom(&with, plan, banks->wanted);
    if (*planned_bank(banks, bank) != OTP_CHECK_CODE) {
        *planned_bank(banks, bank) = OTP_CHECK_CODE;
        plan_add_step(plan, STEP_ACTIVATE, "burn the check code that makes bank %d valid%s", bank,
                      buffer_text(&with));
    }
    if (must_retire(banks)) {
        *planned_bank(banks, banks->live) = RETIRED;
        plan_add_step(plan, STEP_RETIRE, "retire bank %d for good, so that bank %d takes over%s",
                      banks->live, bank, plan->step_count == 0 ? buffer_text(&with) : "");
    }
    if (banks->live >= 0)
        plan_note(plan, "this replaces the waveform in bank %d and uses up the spare bank",
                  banks->live);
    else if (bank > 0)
        plan_note(plan,
                  "bank 0 holds bits that this waveform lacks, so this uses up the spare bank");
    else if (spare_is_marked(banks))
        plan_note(plan, "bank 1 holds stray bits, so there is no spare bank after this");
    buffer_free(&with);
}

bool uc_plan(struct burn_plan *plan, struct error *error)
{
    const struct otp_layout *layout = otp_layout_of(plan_target(plan));
    struct banks banks = {plan, plan->panel->controller->otp, .live = -1};
    const struct otp_contents *before = &plan->before;
    int bank = (int)otp_main_bank(banks.map, before->otp, before->otp_length);

    banks.live = otp_live_bank(banks.map, before->otp, before->otp_length);
    if (layout)
        banks.id = layout->user_id;
    if (banks.live >= 0 && !check_boundaries(&banks, error))
        return false;
    if (!check_id_place(&banks, error))
        return false;
    if (!uc_plan_spare_id(plan, error))
        return false;
    if (!uc_want_bank(&banks, error))
        return false;
    if (uc_is_wanted_but_for(&banks, planned_bank(&banks, bank), banks.map->version) &&
        plan_version_in_bank(plan, bank, banks.wanted))
        return plan_id(&banks, bank, error);

    /* A new bank could take any ID, but the panel's record goes by the one that it has. */
    if (banks.id.length > 0 && !plan_check_id(plan, planned_bank(&banks, bank) + banks.id.offset,
                                              banks.wanted + banks.id.offset, error))
        return false;
    if (banks.live == 0 && !uc_spare_id_admits(plan, banks.wanted, error))
        return false;
    if (!choose_bank(&banks, &bank, error))
        return false;
    if (banks.live < 0 && bank > 0 && !uc_spare_id_admits(plan, banks.wanted, error))
        return false;
    add_bank_steps(&banks, bank);
    return true;
}
