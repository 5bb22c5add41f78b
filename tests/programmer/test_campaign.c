/*
 * Every burn on every controller, with the link cut at each USB write in turn and under each of the
 * simulator's faults. The simulator's own cells are the judge.
 */
#include <stdio.h>

#include "tests/support/bench.h"
#include "tests/support/testing.h"

/* What happens on the host is tried at fewer places. A prime, to fall on every kind of write. */
#define HOST_STRIDE 11

#define VCOM (-1500)
#define FRESH .bank_state = BANK_STATE_FRESH
#define USED .bank_state = BANK_STATE_DEFAULT_USED

/* How a chip picks what it uses, from its datasheet. */
enum keeping {
    ONE_BANK,
    STATE_BITS,
    LAST_BANK_WINS,
    FIRST_BANK_WINS
};

struct scenario {
    const char *panel;
    enum keeping keeping;
    bool factory;
    struct order order;
};

static const struct scenario scenarios[] = {
    {"GDEH0154D67", ONE_BANK, false, {FIRST_WAVEFORM, VCOM, .id = "LOT7-1"}},
    {"GDEH0154D67", ONE_BANK, true, {.vcom_mv = VCOM}},
    {"GDEH0154D67", ONE_BANK, true, {.id = "LOT7-1"}},
    {BENCH_DATA "ssd1680.yaml", ONE_BANK, false, {FIRST_WAVEFORM, VCOM, .id = "LOT7-1"}},
    {"GDEW0102I4F", LAST_BANK_WINS, false, {FIRST_WAVEFORM, VCOM, .id = "LOT7-1"}},
    {"GDEW0102I4F", LAST_BANK_WINS, true, {.waveform = FIRST_WAVEFORM, VCOM}},
    {"GDEW0102I4F", LAST_BANK_WINS, true, {.vcom_mv = VCOM}},
    {"GDEW0102I4F", LAST_BANK_WINS, true, {.id = "LOT7-1"}},
    {BENCH_DATA "uc8151d.yaml", FIRST_BANK_WINS, false, {FIRST_WAVEFORM, VCOM, .id = "LOT7-1"}},
    {BENCH_DATA "uc8151d.yaml", FIRST_BANK_WINS, true, {.vcom_mv = VCOM}},
    {BENCH_DATA "uc8151d.yaml", FIRST_BANK_WINS, true, {.id = "LOT7-1"}},
    {BENCH_DATA "ssd1673.yaml", STATE_BITS, false, {FIRST_WAVEFORM, VCOM, FRESH}},
    {BENCH_DATA "ssd1673.yaml", STATE_BITS, true, {SECOND_WAVEFORM, USED}},
    {BENCH_DATA "ssd1673.yaml", STATE_BITS, true, {.vcom_mv = VCOM, USED}},
    {BENCH_DATA "ssd1673.yaml", STATE_BITS, false, {.sensed = true, FRESH}},
    {BENCH_DATA "ssd1608.yaml", STATE_BITS, false, {FIRST_WAVEFORM, VCOM, FRESH}},
    {BENCH_DATA "ssd1608.yaml", STATE_BITS, true, {SECOND_WAVEFORM, USED}},
    {BENCH_DATA "ssd1608.yaml", STATE_BITS, true, {.vcom_mv = VCOM, USED}},
    {BENCH_DATA "ssd1608.yaml", STATE_BITS, false, {.sensed = true, FRESH}},
};

struct campaign {
    const struct scenario *scenario;
    struct bench *bench;
    struct sim *start;
    struct sim_otp wanted;
    struct sim_otp last_rerun; /* the state that the last rerun started from */
    char what[64];
};

struct tally {
    unsigned cases;
    unsigned by_status[STATUS_BURN_FAILED + 1];
    unsigned reruns;
    unsigned unseen;
};

#define EXPECT(campaign, condition)                                                                \
    ((condition) ? (void)0                                                                         \
                 : test_fail(__FILE__, __LINE__, "scenario %d, %s: not so: %s\n%s",                \
                             (int)((campaign)->scenario - scenarios), (campaign)->what,            \
                             #condition, (campaign)->bench->error.message))

/* What the chip would use, whichever bank or cell it is in. */
static struct sim_otp in_effect(struct sim *sim, enum keeping keeping)
{
    const struct sim_otp *otp = sim_otp(sim);
    size_t bank = sim_otp_size(sim) / 2;
    struct sim_otp view = {0};

    if (keeping == ONE_BANK) {
        view = *otp;
        view.vcom[0] = otp->vcom[otp->option[0] >> 7];
        view.vcom[1] = view.option[0] = 0;
    } else if (keeping == STATE_BITS) {
        memcpy(view.cells, otp->cells + ((otp->option[0] & 0x30) == 0x30 ? 256 : 0), 256);
        view.vcom[0] = otp->vcom[(otp->option[0] & 0xc0) == 0xc0];
    } else {
        bool second = keeping == LAST_BANK_WINS ? otp->cells[bank] == 0xa5 : otp->cells[0] != 0xa5;

        memcpy(view.cells, otp->cells + (second ? bank : 0), bank - 16);
    }
    return view;
}

static bool is_as_wanted(const struct campaign *campaign, struct sim *sim)
{
    struct sim_otp view = in_effect(sim, campaign->scenario->keeping);

    return memcmp(&view, &campaign->wanted, sizeof(view)) == 0;
}

static bool is_blind(const struct campaign *campaign)
{
    return campaign->scenario->keeping == STATE_BITS;
}

/* No host can see these on a chip that cannot be read; the result must then claim nothing. */
static bool is_unseeable(const struct campaign *campaign, const char *fault)
{
    if (!fault || !is_blind(campaign))
        return false;
    return strstr(fault, "stuck-bit") || (!campaign->scenario->order.waveform &&
                                          (strstr(fault, "no-vpp") || strstr(fault, "vcom-noise")));
}

static void rerun(struct campaign *campaign, struct sim *sim, struct tally *tally)
{
    if (memcmp(sim_otp(sim), &campaign->last_rerun, sizeof(campaign->last_rerun)) == 0)
        return;
    campaign->last_rerun = *sim_otp(sim);
    campaign->bench->stop_after = campaign->bench->failing_write = 0;
    bench_set_fault(sim, NULL);
    tally->reruns++;

    enum status status = bench_run(campaign->bench, sim);
    EXPECT(campaign, sim_counters(sim).violations == 0 && !sim_vpp_is_on(sim));
    if (status == STATUS_OK) {
        EXPECT(campaign, is_as_wanted(campaign, sim));
        return;
    }
    EXPECT(campaign, is_blind(campaign) && status == STATUS_REFUSED);
    EXPECT(campaign, campaign->bench->error.message[0]);
    EXPECT(campaign,
           memcmp(sim_otp(sim), &campaign->last_rerun, sizeof(campaign->last_rerun)) == 0);
}

static void run_case(struct campaign *campaign, const char *fault, struct tally *tally)
{
    struct bench *bench = campaign->bench;
    struct sim *sim = sim_clone(campaign->start, &bench->error);

    assert_succeeds(sim, &bench->error);
    bench_set_fault(sim, fault);

    enum status status = bench_run(bench, sim);
    bool changed = memcmp(sim_otp(sim), sim_otp(campaign->start), sizeof(struct sim_otp)) != 0;
    tally->cases++;
    tally->by_status[status]++;

    EXPECT(campaign, status == STATUS_OK || status >= STATUS_NO_DEVICE);
    EXPECT(campaign, status == STATUS_OK || status == STATUS_BURN_FAILED || !changed);
    EXPECT(campaign, !sim_vpp_is_on(sim) || !sim_link_is_up(sim));
    EXPECT(campaign, bench->plan.verified == (status == STATUS_OK && !is_blind(campaign)));

    /* The older SSD chips select the spare before they burn it. */
    if (sim_otp_draws(campaign->start) && !(is_blind(campaign) && bench->request.payload))
        EXPECT(campaign, sim_otp_draws(sim));
    if (status == STATUS_OK && !is_as_wanted(campaign, sim)) {
        EXPECT(campaign, is_unseeable(campaign, fault));
        tally->unseen++;
    } else if (status != STATUS_OK) {
        rerun(campaign, sim, tally);
    }
    sim_free(sim);
}

static void run_fault(struct campaign *campaign, const char *name, uint32_t number,
                      struct tally *tally)
{
    snprintf(campaign->what, sizeof(campaign->what), number ? "%s=%u" : "%s", name, number);
    run_case(campaign, campaign->what, tally);
}

static void run_host_fault(struct campaign *campaign, const char *name, uint32_t *setting,
                           uint32_t write, struct tally *tally)
{
    snprintf(campaign->what, sizeof(campaign->what), "%s at write %u", name, write);
    *setting = write;
    run_case(campaign, NULL, tally);
    *setting = 0;
}

static struct sim_counters run_without_fault(struct campaign *campaign)
{
    struct sim *sim = sim_clone(campaign->start, &campaign->bench->error);
    struct sim_otp before = in_effect(sim, campaign->scenario->keeping);

    bench_burn(campaign->bench, sim, campaign->scenario->order);
    campaign->wanted = in_effect(sim, campaign->scenario->keeping);

    struct sim_counters counters = sim_counters(sim);
    EXPECT(campaign, memcmp(&before, &campaign->wanted, sizeof(before)) != 0);
    EXPECT(campaign, sim_otp_draws(sim) || campaign->scenario->order.sensed);
    EXPECT(campaign, counters.violations == 0 && counters.contended_bits == 0);
    sim_free(sim);
    return counters;
}

static void run_scenario(const struct scenario *scenario, struct tally *tally)
{
    struct campaign campaign = {scenario, bench_new(scenario->panel), .what = "no fault"};

    campaign.start = bench_new_sim(campaign.bench, scenario->factory);
    campaign.last_rerun.initial_code[0] = 1; /* like no state */

    struct sim_counters clean = run_without_fault(&campaign);
    for (uint32_t write = 1; write <= clean.usb_writes; write++)
        run_fault(&campaign, "unplug", write, tally);
    for (uint32_t write = 1; write + 2 <= clean.usb_writes; write += HOST_STRIDE) {
        run_fault(&campaign, "hang", write, tally);
        run_host_fault(&campaign, "signal", &campaign.bench->stop_after, write + 1, tally);
        run_host_fault(&campaign, "USB error", &campaign.bench->failing_write, write + 2, tally);
    }
    for (enum sim_fault fault = 0; fault < SIM_WRITE_NOISE; fault++)
        if (fault != SIM_UNPLUG && fault != SIM_HANG)
            run_fault(&campaign, sim_fault_names[fault], 0, tally);
    for (uint32_t burn = 1; burn <= clean.burns; burn++) {
        run_fault(&campaign, "stuck-bit", burn, tally);
        run_fault(&campaign, "busy-stuck", burn, tally);
        run_fault(&campaign, "power-loss", burn, tally);
    }
    for (uint32_t rarity = 1000; rarity <= 64000; rarity *= 2)
        run_fault(&campaign, "read-noise", rarity, tally);
    sim_free(campaign.start);
    bench_free(campaign.bench);
}

TEST(no_fault_gives_a_false_result_or_leaves_vpp_on)
{
    struct tally tally = {0};

    for (size_t i = 0; i < ARRAY_SIZE(scenarios); i++)
        run_scenario(&scenarios[i], &tally);
    printf("fault campaign: %u cases in %zu burns (exit 0: %u, 3: %u, 4: %u, 5: %u), %u reruns; "
           "%u faults could not be seen on chips that cannot be read, and ended unverified\n",
           tally.cases, ARRAY_SIZE(scenarios), tally.by_status[STATUS_OK],
           tally.by_status[STATUS_NO_DEVICE], tally.by_status[STATUS_REFUSED],
           tally.by_status[STATUS_BURN_FAILED], tally.reruns, tally.unseen);
    require(tally.by_status[STATUS_NO_DEVICE] > 0 && tally.by_status[STATUS_BURN_FAILED] > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_fault_gives_a_false_result_or_leaves_vpp_on),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
