#include "tests/support/judge.h"

#include <stdio.h>

#include "tests/support/testing.h"

#define MOST_PRINTED 100

/* Habits that no harmless test can reveal. A burn may fail on one, if its plan has said so. */
static const struct stake {
    enum sim_habit habit;
    bool blind;
    const char *words;
} stakes[] = {
    {SIM_ROWS_OF_25, true, "two row widths"},
    {SIM_OTP_LOADS_ZEROS, false, "read back as it is burned"},
    {SIM_OTP_AFTER_BURN, false, "read back as it is burned"},
    {SIM_CELLS_WITH_LUT, false, "a used cell shows"},
    {SIM_VCOM_FALLS_BACK, false, "a used cell shows"}, /* only a rerun meets it */
    {SIM_VCOM_FROM_SLOT, false, "a used cell shows"},  /* likewise */
    {SIM_CELLS_WITH_31, false, "a used cell shows"},
    {SIM_VCOM_WITH_BOOSTER, false, "a used cell shows"},
    {SIM_BANK_LOCKS, false, "has lost its spare"},
    {SIM_SECOND_BURN_IGNORED, false, "second burn"},
    {SIM_SECOND_BURN_IGNORED, true, "taken on your word"}, /* only a rerun meets it */
};

static void report(struct campaign *campaign, const char *rule)
{
    static const char *const origins[] = {"blank", "factory", "blank revision B",
                                          "factory revision B"};
    const struct scenario *scenario = campaign->scenario;

    if (campaign->tally->broken++ >= MOST_PRINTED)
        return;
    printf("BROKEN: %s on a %s %s, %s, %s: %s (exit %d: %s)\n", scenario->name,
           origins[scenario->origin], campaign->bench->target.controller->name,
           campaign->habit == NO_HABIT ? "no habit" : sim_habit_name(campaign->habit),
           campaign->what, rule, campaign->bench->error.status, campaign->bench->error.message);
}

static void expect(struct campaign *campaign, bool holds, const char *otherwise)
{
    if (!holds)
        report(campaign, otherwise);
}

static bool plan_says(const struct campaign *campaign, const char *words)
{
    struct buffer text = {0};

    burn_describe(&text, &campaign->bench->plan);
    burn_describe_sequence(&text, campaign->bench->target.controller);

    bool says = strstr(buffer_text(&text), words) != NULL;
    buffer_free(&text);
    return says;
}

static const struct stake *stake_of(const struct campaign *campaign)
{
    for (size_t i = 0; i < ARRAY_SIZE(stakes); i++) {
        if (stakes[i].habit == campaign->habit &&
            stakes[i].blind == campaign->scenario->panel->blind)
            return &stakes[i];
    }
    return NULL;
}

static bool was_at_stake(const struct campaign *campaign)
{
    return stake_of(campaign) && plan_says(campaign, stake_of(campaign)->words);
}

static bool same_otp(struct sim *sim, const struct sim_otp *otp)
{
    return memcmp(sim_otp(sim), otp, sizeof(*otp)) == 0;
}

/* No host can see these on a chip that cannot be read; the result must then claim nothing. */
static bool is_unseeable(const struct campaign *campaign, enum sim_fault fault)
{
    if (!campaign->scenario->panel->blind)
        return false;
    if (campaign->scenario->panel->has_status_pin)
        return fault == SIM_VCOM_NOISE;
    if (fault == SIM_STUCK_BIT || fault == SIM_WRITE_NOISE)
        return true;
    return !campaign->scenario->order.waveform && (fault == SIM_NO_VPP || fault == SIM_VCOM_NOISE);
}

static void check_spares(struct campaign *campaign, const struct sim_holdings *before,
                         const struct sim *sim)
{
    const struct scenario *scenario = campaign->scenario;
    struct sim_holdings after = sim_holds(sim, 25, false);
    bool has_waveform = scenario->order.waveform || scenario->clones;
    bool has_vcom = scenario->order.vcom_mv || scenario->order.sensed || scenario->clones;
    bool needs_bank = has_waveform || (has_vcom && !scenario->panel->has_vcom_cell);

    expect(campaign, before->banks_left <= after.banks_left + needs_bank,
           "a bank is spent needlessly");
    expect(campaign, before->vcom_cells_left <= after.vcom_cells_left + has_vcom,
           "a VCOM cell is spent needlessly");
    if (before->banks_left > 0 && after.banks_left == 0)
        expect(campaign, plan_says(campaign, "spare bank") || plan_says(campaign, "only bank"),
               "the last bank is spent, and the plan does not say so");
    if (before->vcom_cells_left > 0 && after.vcom_cells_left == 0)
        expect(campaign,
               plan_says(campaign, "spare VCOM cell") || plan_says(campaign, "spare cell"),
               "the last VCOM cell is spent, and the plan does not say so");
}

/* Where nothing can check the staged image, a wrong bit may be burned anywhere in it. */
static bool burns_noise(const struct campaign *campaign, const struct sim *sim)
{
    return sim_describe(sim).faults.present[SIM_WRITE_NOISE] &&
           (campaign->scenario->panel->stages_unseen || campaign->habit == SIM_CRC_IDLE_IN_PGM);
}

/* The rules for every run, however it ends. */
static enum status run(struct campaign *campaign, struct sim *sim)
{
    const struct scenario *scenario = campaign->scenario;
    struct sim_holdings before = sim_holds(sim, 25, false);
    struct sim_otp otp_before = *sim_otp(sim);
    enum status status = bench_run(campaign->bench, sim);
    bool blind = scenario->panel->blind;

    expect(campaign, status == STATUS_OK || status >= STATUS_NO_DEVICE, "the exit code is wrong");
    expect(campaign, status == STATUS_OK || campaign->bench->error.message[0],
           "no reason is given");
    expect(campaign,
           status == STATUS_OK || status == STATUS_BURN_FAILED || same_otp(sim, &otp_before),
           "the OTP has changed, though the exit code says not");
    expect(campaign, !sim_vpp_is_on(sim) || !sim_link_is_up(sim), "VPP is left on");
    expect(campaign, campaign->bench->plan.verified == (status == STATUS_OK && !blind),
           "'verified' does not go with the exit code");
    if (status == STATUS_BURN_FAILED && burns_noise(campaign, sim))
        return status;

    /* The older SSD chips select the spare before they burn it. */
    if (before.draws && !(blind && scenario->order.waveform))
        expect(campaign, sim_holds(sim, 25, false).draws, "the panel no longer draws");
    if (!same_otp(sim, &otp_before))
        check_spares(campaign, &before, sim);
    return status;
}

static const char *mismatch(const struct campaign *campaign, const struct sim *sim)
{
    const struct sim *start = campaign->damaged ? campaign->damaged : campaign->start;

    return scenario_mismatch(campaign->scenario, start, campaign->golden, sim);
}

/* The rerun states a bank state that is no longer true, and such a chip's VCOM shows nowhere. */
static bool hides_half_burned_vcom(const struct campaign *campaign, const char *wrong)
{
    return campaign->habit == SIM_SECOND_BURN_IGNORED && campaign->scenario->panel->blind &&
           strcmp(wrong, WRONG_VCOM_CELL) == 0 && was_at_stake(campaign);
}

/* On a sound bench a burn ends right, is refused before VPP rises, or fails as it said it might. */
static void check_sound_run(struct campaign *campaign, struct sim *sim, enum status status,
                            bool may_refuse, bool is_rerun)
{
    struct sim_counters counters = sim_counters(sim);
    const char *wrong = status == STATUS_OK ? mismatch(campaign, sim) : NULL;

    expect(campaign, counters.violations == 0, counters.first_violation);
    expect(campaign, counters.contended_bits == 0, "host and chip drove SDA at once");
    if (wrong && is_rerun && hides_half_burned_vcom(campaign, wrong)) {
        campaign->tally->unseen++;
    } else if (status == STATUS_OK) {
        expect(campaign, !wrong, wrong);
    } else if (status == STATUS_BURN_FAILED) {
        expect(campaign, was_at_stake(campaign), "a good chip fails its burn, unwarned");
    } else {
        expect(campaign, may_refuse, "the burn is refused");
        expect(campaign, counters.vpp_us == 0, "VPP rose before the refusal");
    }
}

/*
 * Wrong bits that a noisy write has burned cannot be undone, and a UC8151D may take them in its
 * live bank. What the rerun has to keep is then what it finds.
 */
static void rerun(struct campaign *campaign, struct sim *sim, enum sim_fault fault)
{
    bool may_refuse = campaign->scenario->panel->blind || campaign->is_refused ||
                      stake_of(campaign) || fault == SIM_WRITE_NOISE;
    size_t used = strlen(campaign->what);

    if (same_otp(sim, &campaign->last_rerun))
        return;
    campaign->last_rerun = *sim_otp(sim);
    campaign->bench->stop_after = campaign->bench->failing_write = 0;
    if (burns_noise(campaign, sim) && !campaign->scenario->panel->blind) {
        campaign->damaged = sim_clone(sim, &campaign->bench->error);
        require(campaign->damaged);
    }
    bench_set_fault(sim, NULL);
    snprintf(campaign->what + used, sizeof(campaign->what) - used, ", run again");
    campaign->tally->reruns++;
    check_sound_run(campaign, sim, run(campaign, sim), may_refuse, true);
    sim_free(campaign->damaged);
    campaign->damaged = NULL;
}

static void count(struct campaign *campaign, enum status status)
{
    campaign->tally->cases++;
    campaign->tally->by_status[status]++;
    campaign->tally->unverified += status == STATUS_OK && !campaign->bench->plan.verified;
}

enum status judge_sound(struct campaign *campaign, struct sim *sim, bool may_refuse)
{
    enum status status = run(campaign, sim);

    count(campaign, status);
    check_sound_run(campaign, sim, status, may_refuse, false);
    return status;
}

void judge_faulty(struct campaign *campaign, struct sim *sim, enum sim_fault fault)
{
    enum status status = run(campaign, sim);
    const char *wrong = status == STATUS_OK ? mismatch(campaign, sim) : NULL;

    count(campaign, status);
    if (wrong) {
        expect(campaign, is_unseeable(campaign, fault), wrong);
        campaign->tally->unseen++;
    }
    if (status != STATUS_OK)
        rerun(campaign, sim, fault);
}

void judge_start(struct campaign *campaign)
{
    expect(campaign, mismatch(campaign, campaign->start), "the judge passes an unburned panel");
    if (campaign->has_order)
        return;
    expect(campaign, campaign->scenario->clones && campaign->habit != NO_HABIT,
           "the input cannot be read");
    count(campaign, STATUS_REFUSED);
}
