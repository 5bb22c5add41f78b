#include "programmer/drivers/uc/banks_wanted.h"

#include <string.h>

#include "lutlib/otp/kept.h"
#include "programmer/drivers/uc/uc.h"

static bool want_vcom(struct banks *banks, struct error *error)
{
    size_t offsets[OTP_MAX_SLOTS];
    size_t count = otp_vcom_offsets(plan_target(banks->plan), banks->wanted, offsets);

    if (banks->live < 0 && otp_has_built_in_vcom(banks->map, banks->wanted))
        return FAIL(
            error, STATUS_REFUSED,
            "this panel has only the built-in waveform's settings, whose VCOM is burned "
            "already; to change it, burn a waveform too with 'epdprog otp burn FILE --vcom=VOLTS'");
    if (banks->live < 0)
        return FAIL(error, STATUS_REFUSED,
                    "VCOM lives in the waveform's temperature blocks, and this panel has no "
                    "waveform; burn both with 'epdprog otp burn FILE --vcom=VOLTS'");
    if (count == 0)
        return FAIL(error, STATUS_REFUSED,
                    "the panel file's 'otp_layout' has no place for VCOM; add it");
    if (!otp_require_fit(plan_target(banks->plan), banks->wanted, error))
        return false;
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

bool uc_is_wanted_but_for(const struct banks *banks, const uint8_t *bank, struct otp_area area)
{
    uint8_t wanted[OTP_MAX_BANK_BYTES];

    memcpy(wanted, banks->wanted, own_bytes(banks));
    memcpy(wanted + banks->id.offset, bank + banks->id.offset, banks->id.length);
    memcpy(wanted + area.offset, bank + area.offset, area.length);
    return memcmp(wanted, bank, own_bytes(banks)) == 0;
}

/*
 * A maker may burn the built-in waveform's settings alone (IL0323 p26, p39). A waveform joins them
 * in bank 0 and leaves them as they are, for they are no reason to spend the spare bank.
 */
static bool joins_built_in(const struct banks *banks, const uint8_t *present)
{
    if (!banks->plan->request.payload || present != planned_bank(banks, 0) ||
        !otp_has_built_in_vcom(banks->map, present))
        return false;
    return banks->live < 0 || uc_is_wanted_but_for(banks, present, banks->map->reserved);
}

/* Their VCOM follows one that the request or the waveform states, not one that is kept or copied.
 */
static bool want_built_in(struct banks *banks, const uint8_t *present, struct error *error)
{
    struct burn_plan *plan = banks->plan;
    struct otp_area area = banks->map->reserved;
    uint8_t *vcom = &banks->wanted[banks->map->built_in_vcom];
    uint8_t held = present[banks->map->built_in_vcom];
    uint8_t code = plan->vcom_code;
    bool is_given = plan->request.vcom == VCOM_GIVEN;
    bool is_own = plan->image.vcom == OTP_VCOM_WAVEFORM &&
                  bank_vcom(plan_target(plan), plan->image.bytes, &code);
    bool joins = joins_built_in(banks, present);

    if (joins && is_blank(banks->wanted + area.offset, area.length, UC_BLANK))
        memcpy(banks->wanted + area.offset, present + area.offset, area.length);
    else if (banks->live >= 0)
        keep_header_area(banks, present, area, "settings for the built-in waveform");
    if (!otp_has_built_in_vcom(banks->map, banks->wanted) || !(is_given || is_own))
        return true;
    *vcom = code;
    if (!joins || (banks->live < 0 && first_unreachable(&held, &code, 1, UC_BLANK) == 1) ||
        held == code)
        return true;
    if (is_given) {
        *vcom = held;
        plan_note(
            plan,
            "the built-in waveform keeps its VCOM of %s, which only the spare bank could change",
            plan_vcom_text(plan, held).text);
    } else if (banks->live < 0) {
        return FAIL(
            error, STATUS_REFUSED,
            "this panel's maker set its VCOM to %s, and the file has %s; give the VCOM that "
            "is meant, or have it measured",
            plan_vcom_text(plan, held).text, plan_vcom_text(plan, code).text);
    }
    return true;
}

bool uc_want_bank(struct banks *banks, struct error *error)
{
    struct burn_plan *plan = banks->plan;
    size_t main = otp_main_bank(banks->map, plan->before.otp, plan->before.otp_length);
    const uint8_t *present = planned_bank(banks, (int)main);
    uint8_t *id = banks->wanted + banks->id.offset;

    memcpy(banks->wanted, plan->request.payload ? plan->image.bytes : present, own_bytes(banks));
    keep_idle_defaults(banks->wanted, present, plan_target(plan));
    if (banks->live >= 0 || present[banks->map->defaults.offset] == OTP_CHECK_CODE)
        keep_header_area(banks, present, banks->map->defaults, "register defaults");
    if (!want_built_in(banks, present, error))
        return false;
    if (plan->request.id.length > 0 && banks->id.length > 0)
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
