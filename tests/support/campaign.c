#include "tests/support/campaign.h"

#include <stdio.h>
#include <unistd.h>

#include "tests/support/judge.h"
#include "tests/support/testing.h"

#define STRAY_BIT 0x04

static struct sim *copy_of_start(const struct campaign *campaign)
{
    struct error error;
    struct sim *sim = sim_clone(campaign->start, &error);

    assert_succeeds(sim, &error);
    return sim;
}

/* `fault` is SIM_FAULT_COUNT for one on the host. */
static void run_faulty(struct campaign *campaign, enum sim_fault fault, uint32_t number)
{
    struct sim *sim = copy_of_start(campaign);
    struct sim_faults faults = {0};

    if (fault < SIM_FAULT_COUNT) {
        faults.present[fault] = true;
        faults.number[fault] = number;
    }
    sim_set_faults(sim, &faults);
    judge_faulty(campaign, sim, fault);
    sim_free(sim);
}

bool campaign_is_worth_cutting(const struct campaign *campaign, uint32_t write)
{
    const uint8_t *waits = campaign->waits.data;

    if (write < 2 || write >= campaign->waits.length)
        return true;
    return !waits[write - 2] || !waits[write - 1] || !waits[write];
}

void campaign_try_fault(struct campaign *campaign, enum sim_fault fault, uint32_t number)
{
    snprintf(campaign->what, sizeof(campaign->what), number ? "%s=%u" : "%s",
             sim_fault_names[fault], number);
    run_faulty(campaign, fault, number);
}

void campaign_try_host_fault(struct campaign *campaign, const char *name, uint32_t *setting,
                             uint32_t write)
{
    snprintf(campaign->what, sizeof(campaign->what), "%s at write %u", name, write);
    *setting = write;
    run_faulty(campaign, SIM_FAULT_COUNT, 0);
    *setting = 0;
}

void campaign_try_stray_bit(struct campaign *campaign, size_t address)
{
    struct sim *sim = copy_of_start(campaign);

    snprintf(campaign->what, sizeof(campaign->what), "a stray bit at 0x%03zx", address);
    sim_otp(sim)->cells[address] ^= STRAY_BIT;
    if (campaign->scenario->panel->has_spare_id) /* whose bytes the bit may have become */
        campaign->damaged = sim_clone(sim, &campaign->bench->error);
    judge_sound(campaign, sim, true);
    sim_free(campaign->damaged);
    campaign->damaged = NULL;
    sim_free(sim);
}

/* NULL if such a panel cannot have the habit. */
static struct sim *new_panel(const struct bench *bench, const struct scenario *scenario,
                             enum sim_habit habit)
{
    enum provenance origin = scenario->origin;
    struct sim_options options =
        bench_sim_options(bench, origin == FACTORY || origin == FACTORY_REVISION_B);
    struct error error;

    options.revision_b = origin == BLANK_REVISION_B || origin == FACTORY_REVISION_B;
    options.habits[SIM_STATUS_PIN] = scenario->panel->has_status_pin;
    if (habit != NO_HABIT) {
        if (!sim_habit_applies(&options, habit))
            return NULL;
        options.habits[habit] = true;
    }

    struct sim *sim = sim_new(&options, &error);
    assert_succeeds(sim, &error);
    return sim;
}

/* It is of the same lot as the panel to be burned, and so has its habit. */
static void make_golden(struct campaign *campaign)
{
    const struct scenario *scenario = campaign->scenario;
    struct sim *model = bench_new_sim(campaign->bench, !scenario->golden.waveform);

    if (scenario->golden.waveform) {
        struct scenario making = {.panel = scenario->panel, .order = scenario->golden};
        struct sim *blank = bench_new_sim(campaign->bench, false);

        bench_burn(campaign->bench, model, scenario->golden);
        require(!scenario_mismatch(&making, blank, NULL, model));
        sim_free(blank);
    }
    campaign->golden = copy_of_start(campaign);
    *sim_otp(campaign->golden) = *sim_otp(model);
    sim_free(model);
}

static bool read_golden(struct campaign *campaign, struct otp_contents *contents)
{
    struct device_options options = {"sim:golden", .panel = campaign->bench->target.panel};
    struct sim_wiring wiring = sim_default_wiring();
    struct error *error = &campaign->bench->error;
    struct identity identity;
    struct error later;
    struct port port;

    assert_succeeds(sim_connect(campaign->golden, &wiring, &port, error), error);

    struct device *device = device_open_port(&options, port, error);
    bool ok = device && device_identify(device, &identity, error) &&
              device_read_otp(device, contents, error);
    return device_close(device, &later) && ok;
}

/* Through files, as a user would. */
static bool order_clone(struct campaign *campaign)
{
    struct order order = campaign->scenario->order;
    char folder[] = "/tmp/epdwave-test-XXXXXX";
    char *path = campaign->dump_path;
    char cells[sizeof(campaign->dump_path) + sizeof(DUMP_CELLS_SUFFIX)];
    struct otp_contents contents;
    struct error error;
    bool with_cells;

    make_golden(campaign);
    if (!read_golden(campaign, &contents))
        return false;
    require(mkdtemp(folder));
    snprintf(path, sizeof(campaign->dump_path), "%s/golden.otp", folder);
    snprintf(cells, sizeof(cells), "%s" DUMP_CELLS_SUFFIX, path);
    assert_succeeds(dump_write(path, &contents, &with_cells, &error), &error);
    order.waveform = path;

    bool ok = bench_try_order(campaign->bench, order);
    require(unlink(path) == 0 && (!with_cells || unlink(cells) == 0) && rmdir(folder) == 0);
    return ok;
}

static void run_clean(struct campaign *campaign)
{
    struct sim *sim = copy_of_start(campaign);

    campaign->is_refused = judge_sound(campaign, sim, campaign->habit != NO_HABIT) != STATUS_OK;
    campaign->clean = sim_counters(sim);
    campaign->waits = campaign->bench->waits;
    campaign->bench->waits = (struct buffer){0};
    sim_free(sim);
}

bool campaign_start(struct campaign *campaign, const struct scenario *scenario,
                    enum sim_habit habit, struct tally *tally)
{
    *campaign = (struct campaign){scenario, habit, tally, bench_new(scenario->panel->file),
                                  .what = "no fault"};
    campaign->last_rerun.initial_code[0] = 1; /* like no state */
    campaign->start = new_panel(campaign->bench, scenario, habit);
    if (!campaign->start) {
        campaign_finish(campaign);
        return false;
    }
    campaign->has_order = scenario->clones ? order_clone(campaign)
                                           : bench_try_order(campaign->bench, scenario->order);
    judge_start(campaign);
    if (campaign->has_order)
        run_clean(campaign);
    return true;
}

void campaign_finish(struct campaign *campaign)
{
    buffer_free(&campaign->waits);
    sim_free(campaign->start);
    sim_free(campaign->golden);
    bench_free(campaign->bench);
}

void tally_print(const char *title, const struct tally *tally)
{
    printf("%s: %u cases (exit 0: %u, 3: %u, 4: %u, 5: %u) and %u reruns; %u faults could not be "
           "seen on chips that cannot be read, and ended unverified\n",
           title, tally->cases, tally->by_status[STATUS_OK], tally->by_status[STATUS_NO_DEVICE],
           tally->by_status[STATUS_REFUSED], tally->by_status[STATUS_BURN_FAILED], tally->reruns,
           tally->unseen);
}
