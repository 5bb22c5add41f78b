/* Plans for a UC8175 or UC8151D. The bank in use keeps working until another has verified. */
#include <string.h>

#include "programmer/drivers/uc/uc.h"
#include "programmer/otp/plan.h"

#define LAST_BOUNDARY 0x7f
#define RETIRED 0x00

struct banks {
    struct burn_plan *plan;
    const struct otp_map *map;
    struct otp_area id;
    int live;                           /* or -1 */
    uint8_t wanted[OTP_MAX_BANK_BYTES]; /* but for the maker's area */
};

static uint8_t *bank_at(const struct banks *banks, int bank)
{
    return banks->plan->after.otp + (size_t)bank * banks->map->bank_size;
}

static size_t own_bytes(const struct banks *banks)
{
    return banks->map->maker.offset;
}

/* A relative keeps register defaults where these chips keep their boundaries. */
static bool check_boundaries(const struct banks *banks, struct error *error)
{
    const uint8_t *boundaries = bank_at(banks, banks->live) + banks->map->selectors;

    for (size_t i = 1; i + 1 < banks->map->slot_count && boundaries[i - 1] != LAST_BOUNDARY; i++)
        if ((int8_t)boundaries[i] < (int8_t)boundaries[i - 1])
            return FAIL(error, STATUS_REFUSED,
                        "the temperature boundaries in bank %d do not rise (%s), so this is "
                        "probably a look-alike with another OTP map; check the panel's chip",
                        banks->live, id_hex(boundaries, banks->map->slot_count - 1U).text);
    return true;
}

static bool want_vcom(struct banks *banks, struct error *error)
{
    size_t offsets[OTP_MAX_SLOTS];
    size_t count = otp_vcom_offsets(plan_target(banks->plan), banks->wanted, offsets);

    if (banks->live < 0)
        return FAIL(error, STATUS_REFUSED,
                    "VCOM lives in the waveform's temperature blocks, and this panel has no "
                    "waveform; burn both with 'epdprog otp burn FILE --vcom=VOLTS'");
    if (count == 0)
        return FAIL(error, STATUS_REFUSED,
                    "the panel file's 'otp_layout' has no place for VCOM; add it");
    for (size_t i = 0; i < count; i++)
        banks->wanted[offsets[i]] = banks->plan->vcom_code;
    return true;
}

/* Firmware may rely on the maker's register defaults, and on a built-in waveform's settings. */
static void keep_header_area(struct banks *banks, const uint8_t *present, struct otp_area area,
                             const char *what)
{
    uint8_t *wanted = banks->wanted + area.offset;

    if (!is_blank(wanted, area.length, UC_BLANK) ||
        is_blank(present + area.offset, area.length, UC_BLANK))
        return;
    if (!banks->plan->image.cloned)
        memcpy(wanted, present + area.offset, area.length);
    plan_note(banks->plan, "the present bank's %s are %s", what,
              banks->plan->image.cloned ? "not in this image, and will be lost" : "kept");
}

/* It follows a VCOM that the request or the waveform states, not one that is kept or copied. */
static void want_built_in_vcom(struct banks *banks)
{
    const struct burn_plan *plan = banks->plan;
    uint8_t code = plan->vcom_code;
    bool is_stated = plan->request.vcom == VCOM_GIVEN ||
                     (plan->image.vcom == OTP_VCOM_WAVEFORM &&
                      bank_vcom(plan_target(plan), plan->image.bytes, &code));

    if (is_stated && otp_has_built_in_vcom(banks->map, banks->wanted))
        banks->wanted[banks->map->built_in_vcom] = code;
}

/* What the request leaves out is carried over from the bank in use, or from a half-burned one. */
static bool want_bank(struct banks *banks, struct error *error)
{
    struct burn_plan *plan = banks->plan;
    size_t main = otp_main_bank(banks->map, plan->before.otp, plan->before.otp_length);
    const uint8_t *present = bank_at(banks, (int)main);
    uint8_t *id = banks->wanted + banks->id.offset;

    memcpy(banks->wanted, plan->request.payload ? plan->image.bytes : present, own_bytes(banks));
    if (banks->live >= 0) {
        keep_header_area(banks, present, banks->map->defaults, "register defaults");
        keep_header_area(banks, present, banks->map->reserved,
                         "settings for the built-in waveform");
    }
    want_built_in_vcom(banks);
    if (plan->request.id.length > 0)
        plan_put_id(plan, id);
    else if (is_blank(id, banks->id.length, UC_BLANK))
        memcpy(id, present + banks->id.offset, banks->id.length);
    else if (memcmp(id, present + banks->id.offset, banks->id.length) != 0)
        plan_note(plan, "the image's user ID, %s, is copied too; give another to replace it",
                  id_text(id, banks->id.length).text);
    if (!plan->request.payload && plan->request.vcom == VCOM_GIVEN)
        return want_vcom(banks, error);
    return true;
}

static bool differs_only_in_id(const struct banks *banks, int bank)
{
    size_t end = (size_t)banks->id.offset + banks->id.length;

    return memcmp(bank_at(banks, bank), banks->wanted, banks->id.offset) == 0 &&
           memcmp(bank_at(banks, bank) + end, banks->wanted + end, own_bytes(banks) - end) == 0;
}

static bool plan_id(struct banks *banks, int bank, struct error *error)
{
    uint8_t *present = bank_at(banks, bank) + banks->id.offset;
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

static bool choose_bank(const struct banks *banks, int *chosen, struct error *error)
{
    const struct uc_traits *traits = driver_of(banks->plan->panel->controller)->traits;

    if (must_retire(banks) && !traits->can_retire)
        return FAIL(error, STATUS_REFUSED,
                    "bank %d is in use and takes precedence, so the OTP is already programmed for "
                    "the last time; use another panel, or have the driver send the waveform",
                    banks->live);
    for (*chosen = 0; *chosen < banks->map->bank_count; ++*chosen)
        if (*chosen != banks->live &&
            first_unreachable(bank_at(banks, *chosen), banks->wanted, own_bytes(banks), UC_BLANK) ==
                own_bytes(banks))
            return true;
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
    uint8_t vcom;

    if (memcmp(bank_at(banks, bank) + start, banks->wanted + start, own_bytes(banks) - start) == 0)
        return;
    memcpy(bank_at(banks, bank) + start, banks->wanted + start, own_bytes(banks) - start);
    if (bank_vcom(plan_target(plan), banks->wanted, &vcom))
        buffer_printf(&with, ", with VCOM %s", plan_vcom_text(plan, vcom).text);
    if (!is_blank(id, banks->id.length, UC_BLANK))
        buffer_printf(&with, ", with the user ID %s", id_text(id, banks->id.length).text);
    plan_add_step(plan, STEP_WAVEFORM, "%s into bank %d%s",
                  plan->request.payload ? "burn the waveform" : "copy the present waveform", bank,
                  buffer_text(&with));
    buffer_free(&with);
}

static void add_bank_steps(struct banks *banks, int bank)
{
    struct burn_plan *plan = banks->plan;

    add_body_step(banks, bank);
    if (*bank_at(banks, bank) != OTP_CHECK_CODE) {
        *bank_at(banks, bank) = OTP_CHECK_CODE;
        plan_add_step(plan, STEP_ACTIVATE, "burn the check code that makes bank %d valid", bank);
    }
    if (must_retire(banks)) {
        *bank_at(banks, banks->live) = RETIRED;
        plan_add_step(plan, STEP_RETIRE, "retire bank %d for good, so that bank %d takes over",
                      banks->live, bank);
    }
    if (banks->live >= 0)
        plan_note(plan, "this replaces the waveform in bank %d and uses up the spare bank",
                  banks->live);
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
    if (!want_bank(&banks, error))
        return false;
    if (differs_only_in_id(&banks, bank))
        return plan_id(&banks, bank, error);

    /* A new bank could take any ID, but the panel's record goes by the one that it has. */
    if (!plan_check_id(plan, bank_at(&banks, bank) + banks.id.offset,
                       banks.wanted + banks.id.offset, error))
        return false;
    if (!choose_bank(&banks, &bank, error))
        return false;
    add_bank_steps(&banks, bank);
    return true;
}
