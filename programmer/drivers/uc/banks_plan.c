/* Plans for a UC8175 or UC8151D. The bank in use keeps working until another has verified. */
#include <string.h>

#include "lutlib/otp/kept.h"
#include "programmer/drivers/uc/uc.h"
#include "programmer/otp/plan.h"
#include "programmer/otp/versions.h"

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

/* Whether the bank holds what is wanted, apart from its ID and one more area. */
static bool is_wanted_but_for(const struct banks *banks, const uint8_t *bank, struct otp_area area)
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
    if (!banks->plan->request.payload || present != bank_at(banks, 0) ||
        !otp_has_built_in_vcom(banks->map, present))
        return false;
    return banks->live < 0 || is_wanted_but_for(banks, present, banks->map->reserved);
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

/* What the request leaves out is carried over from the bank in use, or from a half-burned one. */
static bool want_bank(struct banks *banks, struct error *error)
{
    struct burn_plan *plan = banks->plan;
    size_t main = otp_main_bank(banks->map, plan->before.otp, plan->before.otp_length);
    const uint8_t *present = bank_at(banks, (int)main);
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
        keep_idle_defaults(banks->wanted, bank_at(banks, *chosen), plan_target(banks->plan));
        if (*chosen != banks->live &&
            first_unreachable(bank_at(banks, *chosen), banks->wanted, own_bytes(banks), UC_BLANK) ==
                own_bytes(banks))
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

    if (memcmp(bank_at(banks, bank) + start, banks->wanted + start, own_bytes(banks) - start) == 0)
        return;
    memcpy(bank_at(banks, bank) + start, banks->wanted + start, own_bytes(banks) - start);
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
    const uint8_t *spare = bank_at(banks, 1);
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
    if (*bank_at(banks, bank) != OTP_CHECK_CODE) {
        *bank_at(banks, bank) = OTP_CHECK_CODE;
        plan_add_step(plan, STEP_ACTIVATE, "burn the check code that makes bank %d valid%s", bank,
                      buffer_text(&with));
    }
    if (must_retire(banks)) {
        *bank_at(banks, banks->live) = RETIRED;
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
    if (!uc_plan_spare_id(plan, error))
        return false;
    if (!want_bank(&banks, error))
        return false;
    if (is_wanted_but_for(&banks, bank_at(&banks, bank), banks.map->version) &&
        plan_version_in_bank(plan, bank, banks.wanted))
        return plan_id(&banks, bank, error);

    /* A new bank could take any ID, but the panel's record goes by the one that it has. */
    if (banks.id.length > 0 && !plan_check_id(plan, bank_at(&banks, bank) + banks.id.offset,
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
