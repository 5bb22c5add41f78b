/*
 * Seeded shifts on the line: new and reloaded panels, with habits, faults and cuts, under a job
 * that is edited on the way. What the simulated panels hold is the judge, not what the line read.
 * FIRST_SHIFT=N in the environment starts at another seed.
 */
#include <stdio.h>

#include "programmer/ledger/scrap.h"
#include "tests/support/bench.h"
#include "tests/support/shift.h"
#include "tests/support/testing.h"

#define SHIFTS 240
#define LOADS 20 /* in a shift */
#define ROOM_C 25

#define PICK(seed, choices) ((choices)[random_below(seed, ARRAY_SIZE(choices))])

static const struct kind {
    const char *panel;
    bool has_cells;
    bool is_blind;
} kinds[] = {
    {"GDEH0154D67", .has_cells = true},
    {BENCH_DATA "ssd1680.yaml", .has_cells = true},
    {.panel = "GDEW0102I4F"},
    {.panel = BENCH_DATA "uc8151d.yaml"},
    {BENCH_DATA "ssd1608.yaml", .is_blind = true},
    {BENCH_DATA "ssd1673.yaml", .is_blind = true},
};

struct tray_panel {
    struct sim *sim;
    struct sim_holdings as_bought;
    int32_t glass_mv;
    int32_t meant_mv[2 * LOADS]; /* each VCOM that a job set out to give it */
    size_t meant_count;
    int64_t serial; /* that it was last burned under */
    bool has_stuck_bit;
    bool passed;
    bool passed_with_id;
    bool is_gone;
};

struct tally {
    unsigned loads, passed, reloaded, failed_burns, doubts, finished, scrapped, twins;
};

struct campaign {
    unsigned number;
    uint64_t seed;
    const struct kind *kind;
    struct shift *shift;
    struct shift_job job;
    struct sim_options lot;
    struct tray_panel tray[LOADS];
    size_t panel_count;
    bool serial_passed[2 * LOADS + 200];
    struct tally *tally;
};

#define EXPECT(campaign, condition)                                                                \
    ((condition) ? (void)0                                                                         \
                 : test_fail(__FILE__, __LINE__, "shift %u, load %u: not so: %s\n%s",              \
                             (campaign)->number, (campaign)->tally->loads, #condition,             \
                             (campaign)->shift->outcome.record.message))

static bool one_in(struct campaign *campaign, uint32_t odds)
{
    return random_below(&campaign->seed, odds) == 0;
}

/* Short IDs in hex are each other's parts most often. */
static void edit_job(struct campaign *campaign)
{
    static const char *const ids[] = {NULL, "{hex: \"{serial:4x}\"}", "\"L{serial:3}\""};
    static const char *const vcoms[] = {"-1.2V", "-1.5V", "{measure: 1, within: [-2V, -0.6V]}"};
    struct shift_job *job = &campaign->job;

    if (!campaign->shift->loaded.path || one_in(campaign, 6))
        job->id = campaign->kind->is_blind ? NULL : PICK(&campaign->seed, ids);
    job->swings = random_below(&campaign->seed, 3) + campaign->kind->is_blind;
    job->vcom = vcoms[random_below(&campaign->seed, campaign->kind->is_blind ? 2 : 3)];
    if (!campaign->kind->is_blind && (job->swings || job->id) && one_in(campaign, 2))
        job->vcom = job->swings ? "keep" : NULL;
    job->pattern = job->swings && one_in(campaign, 4);
    shift_set_job(campaign->shift, *job);
}

static void choose_lot(struct campaign *campaign)
{
    const struct panel *panel = campaign->shift->loaded.target.panel;
    struct sim_options *lot = &campaign->lot;

    *lot = sim_default_options(panel->controller->name, campaign->kind->panel, panel->width,
                               panel->height);
    lot->round_trip_us = 3000;
    lot->factory = campaign->job.bank_state && strcmp(campaign->job.bank_state, "fresh") != 0;
    lot->habits[SIM_CUT_ANY_ORDER] = one_in(campaign, 2);
    for (int tries = 0; tries < 2; tries++) {
        enum sim_habit habit = random_below(&campaign->seed, SIM_HABIT_COUNT);

        lot->habits[habit] |= sim_habit_applies(lot, habit);
    }
}

static struct tray_panel *buy_panel(struct campaign *campaign)
{
    static const int32_t glasses_mv[] = {-1200, -1200, -1500, -1100, -800};
    struct tray_panel *panel = &campaign->tray[campaign->panel_count++];
    struct sim_options options = campaign->lot;
    struct error error;

    if (!campaign->kind->is_blind)
        options.factory = !one_in(campaign, campaign->job.swings ? 2 : 5) &&
                          !(campaign->kind->has_cells && campaign->job.swings);
    options.factory &= !options.habits[SIM_BUILT_IN_ONLY];
    if (one_in(campaign, 8))
        options.habits[SIM_MAKER_ID] |= sim_habit_applies(&options, SIM_MAKER_ID);
    options.vcom_mv = PICK(&campaign->seed, glasses_mv);
    *panel = (struct tray_panel){sim_new(&options, &error), .glass_mv = options.vcom_mv};
    assert_succeeds(panel->sim, &error);
    panel->as_bought = sim_holds(panel->sim, ROOM_C, false);
    return panel;
}

/* A bit that has stuck stays stuck; every other fault is gone by the next load. */
static struct shift_cut choose_trouble(struct campaign *campaign, struct tray_panel *panel)
{
    static const enum sim_fault in_burn[] = {SIM_POWER_LOSS, SIM_POWER_LOSS, SIM_STUCK_BIT,
                                             SIM_BUSY_STUCK};
    static const enum sim_fault any_time[] = {SIM_NO_VPP, SIM_READ_NOISE, SIM_WRITE_NOISE};
    uint32_t burn = one_in(campaign, 2) ? 1 : 1 + random_below(&campaign->seed, 3);
    uint32_t trouble = random_below(&campaign->seed, 12);
    struct shift_cut cut = {.kills = one_in(campaign, 3)};
    struct sim_faults faults = {0};

    if (trouble < 3) {
        enum sim_fault fault = PICK(&campaign->seed, in_burn);

        faults.present[fault] = true;
        faults.number[fault] = burn;
    } else if (trouble < 6) {
        cut.burn = burn;
        cut.writes = random_below(&campaign->seed, one_in(campaign, 4) ? 60 : 3);
    } else if (trouble < 7) {
        faults.present[PICK(&campaign->seed, any_time)] = true;
    }
    panel->has_stuck_bit |= faults.present[SIM_STUCK_BIT];
    faults.present[SIM_STUCK_BIT] = panel->has_stuck_bit;
    sim_set_faults(panel->sim, &faults);
    return cut;
}

static bool was_meant(const struct tray_panel *panel, int32_t vcom_mv, int32_t as_bought_mv)
{
    for (size_t i = 0; i < panel->meant_count; i++)
        if (panel->meant_mv[i] == vcom_mv)
            return true;
    return vcom_mv == as_bought_mv;
}

static void judge_vcom(const struct campaign *campaign, const struct tray_panel *panel,
                       const struct sim_holdings *held, const struct record *record)
{
    const struct job_vcom *vcom = &campaign->shift->loaded.job.vcom;
    bool in_cell = campaign->kind->is_blind || (campaign->kind->has_cells && !campaign->job.swings);
    int32_t held_mv = in_cell ? held->cell_vcom_mv : held->vcom_mv;

    if (record->vcom_mv != RECORD_NO_NUMBER)
        EXPECT(campaign, held_mv == record->vcom_mv);
    if (vcom->source == JOB_VCOM_FIXED)
        EXPECT(campaign, held_mv == vcom->fixed_mv);
    else if (vcom->source == JOB_VCOM_MEASURED)
        EXPECT(campaign, abs(held_mv - panel->glass_mv) <= vcom->spread_mv);
    else
        EXPECT(campaign,
               was_meant(panel, held_mv,
                         in_cell ? panel->as_bought.cell_vcom_mv : panel->as_bought.vcom_mv));
}

static void judge_waveform(const struct campaign *campaign, const struct tray_panel *panel,
                           const struct sim_holdings *held)
{
    const struct sim_drive *to_black = &held->drives[2];

    if (!campaign->job.swings && held->has_waveform == panel->as_bought.has_waveform &&
        memcmp(held->lut, panel->as_bought.lut, sizeof(held->lut)) == 0)
        return;
    EXPECT(campaign, held->draws && to_black->dark_us == to_black->light_us);
    EXPECT(campaign, !campaign->job.swings || to_black->pushes == 2 * campaign->job.swings);
}

static void judge_identity(struct campaign *campaign, const struct tray_panel *panel,
                           const struct sim_holdings *held, const struct record *record)
{
    bool has_twin = false;

    for (const struct tray_panel *other = campaign->tray;
         other < campaign->tray + campaign->panel_count; other++) {
        if (other == panel || !(campaign->job.id ? other->passed_with_id : other->passed))
            continue;

        struct sim_holdings others = sim_holds(other->sim, ROOM_C, false);
        if (campaign->job.id)
            has_twin |= memcmp(others.id, held->id, sizeof(held->id)) == 0;
        else
            has_twin |=
                memcmp(sim_otp(other->sim), sim_otp(panel->sim), sizeof(struct sim_otp)) == 0;
    }
    if (campaign->job.id) {
        EXPECT(campaign, !has_twin && !panel->as_bought.has_id);
        EXPECT(campaign, strcmp(id_hex(held->id, held->id_size).text, record->id_hex) == 0);
    }
    if (strcmp(record->result, RESULT_PASS) == 0) {
        EXPECT(campaign,
               record->serial > 0 && (size_t)record->serial < ARRAY_SIZE(campaign->serial_passed));
        EXPECT(campaign, !campaign->serial_passed[record->serial]);
        campaign->serial_passed[record->serial] = true;
    } else if (!panel->passed) {
        /* Nothing tells a panel without an ID from one that was given just what it holds. */
        EXPECT(campaign, !campaign->job.id && has_twin);
        campaign->tally->twins++;
    }
}

static void judge_pass(struct campaign *campaign, struct tray_panel *panel,
                       const struct record *record)
{
    struct sim_holdings held = sim_holds(panel->sim, ROOM_C, false);
    bool had_noise = sim_describe(panel->sim).faults.present[SIM_WRITE_NOISE];
    bool is_unseeable = campaign->kind->is_blind && (panel->has_stuck_bit || had_noise);

    EXPECT(campaign,
           strcmp(record->verification, campaign->kind->is_blind ? "unverified" : "verified") == 0);
    judge_identity(campaign, panel, &held, record);
    if (!is_unseeable) {
        judge_vcom(campaign, panel, &held, record);
        judge_waveform(campaign, panel, &held);
    }
    panel->passed = true;
    panel->passed_with_id |= campaign->job.id != NULL;
    campaign->tally->passed += strcmp(record->result, RESULT_PASS) == 0;
    campaign->tally->reloaded += strcmp(record->result, RESULT_ALREADY_DONE) == 0;
}

static const struct record *load_panel(struct campaign *campaign, struct tray_panel *panel,
                                       const int64_t *finishes)
{
    struct sim_holdings before = sim_holds(panel->sim, ROOM_C, false);
    struct sim_otp cells = *sim_otp(panel->sim);
    struct shift_cut cut = choose_trouble(campaign, panel);
    const struct record *record = shift_run(campaign->shift, panel->sim, cut, finishes);
    struct sim_holdings after = sim_holds(panel->sim, ROOM_C, false);
    bool changed = memcmp(&cells, sim_otp(panel->sim), sizeof(cells)) != 0;

    campaign->tally->loads++;
    EXPECT(campaign, !sim_vpp_is_on(panel->sim) || !sim_link_is_up(panel->sim));
    EXPECT(campaign, record->burned || !changed);
    EXPECT(campaign, !(campaign->kind->is_blind && panel->passed && changed));
    if (panel->as_bought.has_id || panel->passed_with_id)
        EXPECT(campaign, memcmp(before.id, after.id, sizeof(after.id)) == 0);
    if (record->burned && campaign->shift->loaded.job.vcom.burns)
        panel->meant_mv[panel->meant_count++] = (int32_t)record->vcom_mv;
    if (record->burned)
        panel->serial = record->serial;
    if (record_passed(record)) {
        judge_pass(campaign, panel, record);
    } else if (record->burned) {
        campaign->tally->failed_burns++;
        panel->is_gone = campaign->kind->is_blind; /* nothing can finish it safely */
    }
    return record;
}

static void scrap(struct campaign *campaign, struct tray_panel *panel)
{
    char serial[24];
    struct ledger_query query = {LEDGER_WITH_SERIAL, .value = serial};
    struct record record;
    struct error error;

    snprintf(serial, sizeof(serial), "%lld", (long long)panel->serial);
    assert_succeeds(record_start(&record, &error), &error);
    campaign->tally->scrapped += ledger_scrap(campaign->shift->ledger, query, &record, &error);
    panel->is_gone = true;
}

/* The engineer knows which panel is which, and does not always come. */
static void settle_doubt(struct campaign *campaign, struct tray_panel *panel)
{
    int64_t serial = panel->serial;

    campaign->tally->doubts++;
    if (panel->passed || serial == 0 || one_in(campaign, 3))
        return;
    if (one_in(campaign, 3))
        scrap(campaign, panel);
    else
        campaign->tally->finished += record_passed(load_panel(campaign, panel, &serial));
}

static struct tray_panel *next_panel(struct campaign *campaign)
{
    for (int tries = 0; campaign->panel_count > 0 && tries < 3 && !one_in(campaign, 3); tries++) {
        size_t back = random_below(&campaign->seed, (uint32_t)campaign->panel_count);
        struct tray_panel *panel =
            &campaign->tray[campaign->panel_count - 1 - (one_in(campaign, 3) ? 0 : back)];

        if (!panel->is_gone)
            return panel;
    }
    return buy_panel(campaign);
}

static void run_shift(unsigned number, struct tally *tally)
{
    static const char *const bank_states[] = {"fresh", "default-used"};
    struct campaign campaign = {number, number + 1, &kinds[number % ARRAY_SIZE(kinds)],
                                .tally = tally};

    campaign.shift = shift_new(campaign.kind->panel);
    campaign.job.bank_state = campaign.kind->is_blind ? PICK(&campaign.seed, bank_states) : NULL;
    edit_job(&campaign);
    choose_lot(&campaign);
    for (int load = 0; load < LOADS; load++) {
        if (one_in(&campaign, 7))
            edit_job(&campaign);

        struct tray_panel *panel = next_panel(&campaign);
        if (strstr(load_panel(&campaign, panel, NULL)->message, "--finish"))
            settle_doubt(&campaign, panel);
    }
    for (size_t i = 0; i < campaign.panel_count; i++)
        sim_free(campaign.tray[i].sim);
    shift_free(campaign.shift);
}

TEST(no_two_passed_panels_share_an_id_and_every_pass_holds_what_its_record_says)
{
    const char *first_text = getenv("FIRST_SHIFT");
    unsigned first = first_text ? (unsigned)strtoul(first_text, NULL, 10) : 0;
    struct tally tally = {0};

    for (unsigned number = first; number < first + SHIFTS; number++)
        run_shift(number, &tally);
    printf(
        "line campaign: %u cases in %d shifts (%u passed, %u already done, %u failed burns); "
        "%u were refused as either of two units, of which %u were then finished and %u scrapped; "
        "%u without an ID held just what an earlier unit did, and were not counted\n",
        tally.loads, SHIFTS, tally.passed, tally.reloaded, tally.failed_burns, tally.doubts,
        tally.finished, tally.scrapped, tally.twins);
    require(tally.passed > 0 && tally.reloaded > 0 && tally.finished > 0 && tally.scrapped > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            no_two_passed_panels_share_an_id_and_every_pass_holds_what_its_record_says),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
